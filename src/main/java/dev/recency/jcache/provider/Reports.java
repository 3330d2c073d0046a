package dev.recency.jcache.provider;

import dev.recency.LruOperations;
import dev.recency.jcache.LruConfiguration;
import dev.recency.jcache.report.CacheSummary;
import dev.recency.jcache.report.Curve;
import dev.recency.jcache.report.HtmlReport;
import dev.recency.jcache.settings.FixedExpiry;
import dev.recency.jcache.settings.Setting;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javax.cache.CacheManager;
import javax.cache.configuration.Factory;
import javax.cache.configuration.FactoryBuilder.SingletonFactory;
import javax.cache.expiry.EternalExpiryPolicy;
import javax.cache.expiry.ExpiryPolicy;
import org.jspecify.annotations.Nullable;

/**
 * Gathers a manager's report. It builds no declared cache, and asks no loader, writer or factory to
 * describe itself, since the answer could hold a password.
 */
public final class Reports {
  private static final List<Setting<?>> ALWAYS_SHOWN =
      List.of(
          Setting.EVICTION,
          Setting.EVICTION_EVENT,
          Setting.STORE_BY_VALUE,
          Setting.READ_THROUGH,
          Setting.WRITE_THROUGH,
          Setting.STATISTICS,
          Setting.MANAGEMENT,
          Setting.HIT_RATE_CURVE,
          Setting.KEY_TYPE,
          Setting.VALUE_TYPE);

  private static final String NEVER = "never";

  private Reports() {}

  /** Returns the report of a manager of ours, or of a wrapper that unwraps to one. */
  public static String of(CacheManager given) {
    Manager manager = unwrap(given);
    List<CacheSummary> summaries = new ArrayList<>();
    List<String> unused = new ArrayList<>();
    for (String name : manager.getCacheNames()) {
      JCache<?, ?> cache = manager.open(name);
      try {
        if (cache == null) {
          unused.add(name);
        } else {
          summaries.add(summarize(cache));
        }
      } catch (IllegalStateException failure) {
        // A cache that closes meanwhile is just left out.
        if (cache == null || !cache.isClosed()) {
          throw failure;
        }
      }
    }
    return HtmlReport.render(manager.getURI().toString(), Instant.now(), summaries, unused);
  }

  /** Returns a cache's curve, if it keeps one. */
  static Optional<Curve> curve(JCache<?, ?> cache) {
    LruConfiguration<?, ?> configuration = cache.configuration();
    return configuration.isHitRateCurve()
        ? Optional.of(
            Curve.of(
                cache,
                configuration.getEviction(),
                Math.min(configuration.getMaxWeight(), configuration.getMaxMemory())
                    != LruOperations.UNBOUNDED))
        : Optional.empty();
  }

  private static Manager unwrap(CacheManager manager) {
    try {
      return manager.unwrap(Manager.class);
    } catch (IllegalArgumentException foreign) {
      throw new IllegalArgumentException(
          "The manager is a "
              + manager.getClass().getName()
              + ", and only Recency's have a report. Get it from LruCachingProvider.",
          foreign);
    }
  }

  private static CacheSummary summarize(JCache<?, ?> cache) {
    LruConfiguration<?, ?> configuration = cache.configuration();
    return new CacheSummary(
        cache.getName(),
        settings(configuration),
        cache.size(),
        cache.weight(),
        cache.stats(),
        configuration.isStatisticsEnabled(),
        curve(cache));
  }

  private static Map<String, String> settings(LruConfiguration<?, ?> it) {
    Map<Setting<?>, @Nullable String> values = new LinkedHashMap<>();
    values.put(Setting.CAPACITY, SettingValues.text(Setting.CAPACITY, it));
    if (it.getMaxMemory() != LruOperations.UNBOUNDED) {
      values.put(Setting.MAX_MEMORY, SettingValues.text(Setting.MAX_MEMORY, it));
    } else if (it.getWeigher() != null) {
      values.put(Setting.MAX_WEIGHT, SettingValues.text(Setting.MAX_WEIGHT, it));
    }
    values.put(Setting.EXPIRE_AFTER_WRITE, text(it.getExpireAfterWrite()));
    values.put(Setting.EXPIRE_AFTER_ACCESS, text(it.getExpireAfterAccess()));
    if (ConfigurationField.keepsPolicy(it)
        || (it.getExpireAfterWrite() == null && it.getExpireAfterAccess() == null)) {
      values.put(Setting.EXPIRY_POLICY, text(it.getExpiryPolicyFactory()));
    }
    values.put(Setting.REFRESH_AFTER, text(it.getRefreshAfter()));
    ALWAYS_SHOWN.forEach(setting -> values.put(setting, SettingValues.text(setting, it)));
    values.put(Setting.LOADER, it.getCacheLoaderFactory() == null ? null : "set");
    values.put(Setting.WRITER, it.getCacheWriterFactory() == null ? null : "set");
    long listeners = it.getCacheEntryListenerConfigurations().spliterator().estimateSize();
    values.put(Setting.LISTENERS, listeners == 0 ? null : Long.toString(listeners));
    values.put(Setting.WARM_START, it.isWarmStart() ? "true" : null);
    if (it.isShared()) {
      values.put(Setting.SHARED, "true");
      values.put(Setting.MAX_STALENESS, text(it.getMaxStaleness()));
    }

    Map<String, String> shown = new LinkedHashMap<>();
    values.forEach(
        (setting, value) -> {
          if (value != null) {
            shown.put(setting.toString(), value);
          }
        });
    return shown;
  }

  /** Only the standard's policies and those from files are known to be safe to ask. */
  private static String text(Factory<ExpiryPolicy> factory) {
    ExpiryPolicy policy = factory instanceof SingletonFactory ? factory.create() : null;
    if (policy instanceof EternalExpiryPolicy
        || (policy instanceof FixedExpiry fixed && fixed.isEternal())) {
      return NEVER;
    } else if (policy == null
        || !(policy instanceof FixedExpiry
            || policy.getClass().getPackageName().equals(ExpiryPolicy.class.getPackageName()))) {
      return "custom";
    }
    return String.join(
        ", ",
        Stream.of(
                after(policy.getExpiryForCreation(), "creation"),
                after(policy.getExpiryForUpdate(), "update"),
                after(policy.getExpiryForAccess(), "access"))
            .flatMap(Optional::stream)
            .toList());
  }

  private static Optional<String> after(javax.cache.expiry.@Nullable Duration time, String event) {
    if (time == null) {
      return Optional.empty();
    }
    long nanos =
        time.isEternal() ? Long.MAX_VALUE : time.getTimeUnit().toNanos(time.getDurationAmount());
    return Optional.of(text(Duration.ofNanos(nanos)) + " after " + event);
  }

  /** Writes {@code 1h 30m} and the like. */
  private static @Nullable String text(@Nullable Duration duration) {
    if (duration == null) {
      return null;
    } else if (duration.compareTo(Duration.ofNanos(Long.MAX_VALUE)) >= 0) {
      return NEVER;
    }
    return duration
        .toString()
        .substring(2)
        .toLowerCase(Locale.ROOT)
        .replaceAll("(?<=[hm])\\B", " ");
  }
}
