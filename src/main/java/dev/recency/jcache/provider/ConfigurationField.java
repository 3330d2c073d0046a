package dev.recency.jcache.provider;

import dev.recency.Eviction;
import dev.recency.jcache.LruConfiguration;
import dev.recency.jcache.LruConfiguration.EvictionEvent;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A private field of {@link LruConfiguration}, for what its public methods do not offer: telling a
 * setting that is not set (null) from one at its default, and unsetting one. The names are safe to
 * rely on, because they are part of that class's serialized form.
 */
final class ConfigurationField<T> {
  static final ConfigurationField<Long> CAPACITY = of("capacity", Long.class);
  static final ConfigurationField<Eviction> EVICTION = of("eviction", Eviction.class);
  static final ConfigurationField<Long> MAX_WEIGHT = of("maxWeight", Long.class);
  static final ConfigurationField<Duration> EXPIRE_AFTER_WRITE =
      of("expireAfterWrite", Duration.class);
  static final ConfigurationField<Duration> EXPIRE_AFTER_ACCESS =
      of("expireAfterAccess", Duration.class);
  static final ConfigurationField<Duration> REFRESH_AFTER = of("refreshAfter", Duration.class);
  static final ConfigurationField<EvictionEvent> EVICTION_EVENT =
      of("evictionEvent", EvictionEvent.class);
  static final ConfigurationField<Boolean> HIT_RATE_CURVE = of("hitRateCurve", Boolean.class);
  static final ConfigurationField<Boolean> SHARED = of("shared", Boolean.class);
  static final ConfigurationField<Duration> MAX_STALENESS = of("maxStaleness", Duration.class);

  private static final VarHandle KEEPS_POLICY = find("keepsPolicy", boolean.class);

  private final VarHandle field;

  private ConfigurationField(VarHandle field) {
    this.field = field;
  }

  boolean isSet(LruConfiguration<?, ?> configuration) {
    return field.get(configuration) != null;
  }

  /** Sets the field, or with null unsets it. */
  void set(LruConfiguration<?, ?> configuration, @Nullable T value) {
    field.set(configuration, value);
  }

  /** Returns whether the expiry policy applies beside the lifetimes, not replaced by them. */
  static boolean keepsPolicy(LruConfiguration<?, ?> configuration) {
    return (boolean) KEEPS_POLICY.get(configuration);
  }

  static void keepPolicy(LruConfiguration<?, ?> configuration) {
    KEEPS_POLICY.set(configuration, true);
  }

  private static <T> ConfigurationField<T> of(String name, Class<T> type) {
    return new ConfigurationField<>(find(name, type));
  }

  private static VarHandle find(String name, Class<?> type) {
    try {
      return MethodHandles.privateLookupIn(LruConfiguration.class, MethodHandles.lookup())
          .findVarHandle(LruConfiguration.class, name, type);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("LruConfiguration." + name + " cannot be reached", e);
    }
  }
}
