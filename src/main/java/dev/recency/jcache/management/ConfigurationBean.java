package dev.recency.jcache.management;

import java.util.function.Supplier;
import javax.cache.configuration.CompleteConfiguration;
import javax.cache.management.CacheMXBean;

/** The view of a cache's configuration that JSR-107 defines. */
final class ConfigurationBean implements CacheMXBean {
  private final Supplier<? extends CompleteConfiguration<?, ?>> settings;

  ConfigurationBean(Supplier<? extends CompleteConfiguration<?, ?>> settings) {
    this.settings = settings;
  }

  @Override
  public String getKeyType() {
    return settings.get().getKeyType().getName();
  }

  @Override
  public String getValueType() {
    return settings.get().getValueType().getName();
  }

  @Override
  public boolean isReadThrough() {
    return settings.get().isReadThrough();
  }

  @Override
  public boolean isWriteThrough() {
    return settings.get().isWriteThrough();
  }

  @Override
  public boolean isStoreByValue() {
    return settings.get().isStoreByValue();
  }

  @Override
  public boolean isStatisticsEnabled() {
    return settings.get().isStatisticsEnabled();
  }

  @Override
  public boolean isManagementEnabled() {
    return settings.get().isManagementEnabled();
  }
}
