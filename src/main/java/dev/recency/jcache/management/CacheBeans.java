package dev.recency.jcache.management;

import dev.recency.core.Counters;
import dev.recency.jcache.operations.Timings;
import java.net.URI;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import javax.cache.configuration.CompleteConfiguration;

/**
 * Switches one cache's statistics and management, and their beans with them. Any thread may call.
 */
public final class CacheBeans {
  private final ReentrantLock lock = new ReentrantLock();
  private final Counters counters;
  private final Registration statistics;
  private final Registration configuration;
  private final Registration control;
  private volatile boolean isManagementEnabled;
  private boolean isClosed;

  /** Starts with both off. */
  public CacheBeans(
      URI manager,
      String cache,
      Supplier<? extends CompleteConfiguration<?, ?>> settings,
      Counters counters,
      Timings timings,
      CacheControl control) {
    this.counters = counters;
    this.statistics =
        new Registration(
            "javax.cache:type=CacheStatistics",
            manager,
            cache,
            new StatisticsBean(counters, timings));
    this.configuration =
        new Registration(
            "javax.cache:type=CacheConfiguration", manager, cache, new ConfigurationBean(settings));
    this.control =
        new Registration("dev.recency:type=CacheControl", manager, cache, new ControlBean(control));
  }

  /** Starts or stops counting, and shows or hides the statistics bean. */
  public void enableStatistics(boolean enabled) {
    whileOpen(
        () -> {
          counters.setEnabled(enabled);
          statistics.set(enabled);
        });
  }

  /** Shows or hides the configuration and control beans. */
  public void enableManagement(boolean enabled) {
    whileOpen(
        () -> {
          isManagementEnabled = enabled;
          configuration.set(enabled);
          control.set(enabled);
        });
  }

  /** Returns whether management is on, even if another cache has the bean's name. */
  public boolean isManagementEnabled() {
    return isManagementEnabled;
  }

  /** Hides the beans for good. */
  public void close() {
    whileOpen(
        () -> {
          isClosed = true;
          statistics.set(false);
          configuration.set(false);
          control.set(false);
        });
  }

  private void whileOpen(Runnable change) {
    lock.lock();
    try {
      if (!isClosed) {
        change.run();
      }
    } finally {
      lock.unlock();
    }
  }
}
