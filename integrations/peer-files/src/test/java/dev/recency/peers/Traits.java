package dev.recency.peers;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.github.benmanes.caffeine.cache.Policy;
import dev.recency.jcache.LruConfiguration;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import java.util.Optional;
import javax.cache.Cache;
import javax.cache.configuration.CompleteConfiguration;
import javax.cache.configuration.Configuration;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.expiry.ExpiryPolicy;

/** What a running cache says about itself, in terms that all three providers share. */
record Traits(Limits limits, Jsr107 jsr107) {
  private static final long NO_BOUND = Long.MAX_VALUE;
  private static final String NO_POLICY = "eternal, unchanged, unchanged";

  /** A null duration is one that is off. */
  record Limits(
      long entries,
      long weight,
      Duration afterWrite,
      Duration afterAccess,
      Duration refresh,
      String policy) {}

  record Jsr107(
      Class<?> keyType,
      Class<?> valueType,
      boolean byValue,
      boolean statistics,
      boolean management,
      boolean readThrough,
      boolean writeThrough,
      List<String> listeners) {}

  @SuppressWarnings("unchecked")
  static Traits ofRecency(Cache<Object, Object> cache) {
    LruConfiguration<?, ?> configuration = cache.getConfiguration(LruConfiguration.class);
    return new Traits(
        new Limits(
            configuration.getCapacity(),
            configuration.getMaxWeight(),
            configuration.getExpireAfterWrite(),
            configuration.getExpireAfterAccess(),
            configuration.getRefreshAfter(),
            policy(configuration)),
        jsr107(cache));
  }

  @SuppressWarnings("unchecked")
  static Traits ofCaffeine(Cache<Object, Object> cache) {
    CompleteConfiguration<?, ?> configuration = cache.getConfiguration(CompleteConfiguration.class);
    Policy<?, ?> policy = cache.unwrap(com.github.benmanes.caffeine.cache.Cache.class).policy();
    long maximum = policy.eviction().map(Policy.Eviction::getMaximum).orElse(NO_BOUND);
    boolean isWeighted = policy.eviction().filter(Policy.Eviction::isWeighted).isPresent();
    return new Traits(
        new Limits(
            isWeighted ? NO_BOUND : maximum,
            isWeighted ? maximum : NO_BOUND,
            policy.expireAfterWrite().map(Policy.FixedExpiration::getExpiresAfter).orElse(null),
            policy.expireAfterAccess().map(Policy.FixedExpiration::getExpiresAfter).orElse(null),
            policy.refreshAfterWrite().map(Policy.FixedRefresh::getRefreshesAfter).orElse(null),
            policy(configuration)),
        jsr107(cache));
  }

  @SuppressWarnings("unchecked")
  static Traits ofEhcache(Cache<Object, Object> cache) {
    org.ehcache.Cache<Object, Object> inner = cache.unwrap(org.ehcache.Cache.class);
    var runtime = inner.getRuntimeConfiguration();
    var heap =
        runtime.getResourcePools().getPoolForResource(org.ehcache.config.ResourceType.Core.HEAP);
    var expiry = runtime.getExpiryPolicy();
    Duration creation = finite(expiry.getExpiryForCreation("k", "v"));
    Duration update = finite(expiry.getExpiryForUpdate("k", () -> "v", "w"));
    Duration access = finite(expiry.getExpiryForAccess("k", () -> "v"));
    // Our lifetimes restart on update. Any other expiry shows as the policy that it is.
    boolean isLifetime = creation == null || creation.equals(update);
    Limits limits =
        isLifetime
            ? new Limits(
                heap.getSize(), NO_BOUND, access == null ? creation : null, access, null, NO_POLICY)
            : new Limits(
                heap.getSize(), NO_BOUND, null, null, null, policy(creation, update, access));
    return new Traits(limits, jsr107(cache));
  }

  private static Duration finite(Duration duration) {
    return org.ehcache.expiry.ExpiryPolicy.INFINITE.equals(duration) ? null : duration;
  }

  @SuppressWarnings("unchecked")
  private static Jsr107 jsr107(Cache<Object, Object> cache) {
    Configuration<?, ?> basic = cache.getConfiguration(Configuration.class);
    // For the caches in its file, Ehcache has only the basic configuration.
    CompleteConfiguration<?, ?> complete =
        basic instanceof CompleteConfiguration<?, ?> it ? it : new MutableConfiguration<>();
    List<String> listeners = new ArrayList<>();
    for (var listener : complete.getCacheEntryListenerConfigurations()) {
      listeners.add(
          "%s, synchronous %s, old value %s"
              .formatted(
                  listener.getCacheEntryListenerFactory().create().getClass(),
                  listener.isSynchronous(),
                  listener.isOldValueRequired()));
    }
    return new Jsr107(
        basic.getKeyType(),
        basic.getValueType(),
        basic.getValueType() == Date.class ? copiesDates(cache) : basic.isStoreByValue(),
        hasBean("CacheStatistics", cache),
        hasBean("CacheConfiguration", cache),
        complete.isReadThrough(),
        complete.isWriteThrough(),
        listeners);
  }

  /** Ehcache reports a cache as by reference even where a default copier copies its values. */
  @SuppressWarnings("ReferenceEquality")
  private static boolean copiesDates(Cache<Object, Object> cache) {
    Object date = Date.from(Instant.EPOCH);
    cache.put("key", date);
    return requireNonNull(cache.get("key")) != date;
  }

  private static boolean hasBean(String type, Cache<?, ?> cache) {
    return ManagementFactory.getPlatformMBeanServer().queryNames(null, null).stream()
        .anyMatch(
            name ->
                type.equals(name.getKeyProperty("type"))
                    && cache.getName().equals(name.getKeyProperty("Cache")));
  }

  private static String policy(CompleteConfiguration<?, ?> configuration) {
    ExpiryPolicy policy = configuration.getExpiryPolicyFactory().create();
    return String.join(
        ", ",
        text(policy.getExpiryForCreation()),
        text(policy.getExpiryForUpdate()),
        text(policy.getExpiryForAccess()));
  }

  private static String policy(Duration creation, Duration update, Duration access) {
    return creation
        + ", "
        + requireNonNullElse(update, "unchanged")
        + ", "
        + requireNonNullElse(access, "unchanged");
  }

  private static String text(javax.cache.expiry.Duration duration) {
    return Optional.ofNullable(duration)
        .map(
            it ->
                it.isEternal()
                    ? "eternal"
                    : Duration.of(it.getDurationAmount(), it.getTimeUnit().toChronoUnit())
                        .toString())
        .orElse("unchanged");
  }
}
