package dev.recency.peers;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Policy;
import dev.recency.jcache.LruConfiguration;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Date;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import javax.cache.Cache;
import javax.cache.configuration.CompleteConfiguration;
import javax.cache.configuration.Configuration;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.expiry.ExpiryPolicy;
import net.sf.ehcache.config.CacheConfiguration;
import org.ehcache.config.ResourceType;
import org.ehcache.config.SizedResourcePool;
import org.ehcache.config.units.MemoryUnit;

/** What a running cache says about itself, in terms that all three providers share. */
record Traits(Limits limits, Jsr107 jsr107) {
  private static final long NO_BOUND = Long.MAX_VALUE;
  private static final Duration ETERNAL = ChronoUnit.FOREVER.getDuration();
  private static final Expiry NO_POLICY = new Expiry(ETERNAL, null, null);

  /** A null duration is one that is off. */
  record Limits(
      long entries,
      long weight,
      long bytes,
      Duration afterWrite,
      Duration afterAccess,
      Duration refresh,
      Expiry policy) {
    /** Recency shows fixed lifetimes in the policy too, so there only a new entry's is compared. */
    Limits {
      if (afterWrite != null || afterAccess != null) {
        policy =
            new Expiry(
                Stream.of(afterWrite, afterAccess, policy.creation())
                    .filter(Objects::nonNull)
                    .min(Comparator.naturalOrder())
                    .orElseThrow(),
                null,
                null);
      }
    }
  }

  /** A null duration leaves the deadline as it is. */
  record Expiry(Duration creation, Duration update, Duration access) {}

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
            // A disk of any size is capped here, at far more than these files name.
            configuration.getMaxMemory() > Runtime.getRuntime().maxMemory() / 64
                ? NO_BOUND
                : configuration.getMaxMemory(),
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
            NO_BOUND,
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
    long entries = NO_BOUND;
    long bytes = NO_BOUND;
    // Each tier is larger than the one above it.
    for (ResourceType.Core tier :
        List.of(ResourceType.Core.HEAP, ResourceType.Core.OFFHEAP, ResourceType.Core.DISK)) {
      SizedResourcePool pool = runtime.getResourcePools().getPoolForResource(tier);
      if (pool != null) {
        entries = pool.getUnit() instanceof MemoryUnit ? NO_BOUND : pool.getSize();
        bytes = pool.getUnit() instanceof MemoryUnit unit ? unit.toBytes(pool.getSize()) : NO_BOUND;
      }
    }
    var expiry = runtime.getExpiryPolicy();
    Duration creation = finite(expiry.getExpiryForCreation("k", "v"));
    Duration update = finite(expiry.getExpiryForUpdate("k", () -> "v", "w"));
    Duration access = finite(expiry.getExpiryForAccess("k", () -> "v"));
    // Our lifetimes restart on update. Any other expiry shows as the policy that it is.
    boolean isLifetime = creation == null || creation.equals(update);
    Limits limits =
        isLifetime
            ? new Limits(
                entries, NO_BOUND, bytes, access == null ? creation : null, access, null, NO_POLICY)
            : new Limits(
                entries, NO_BOUND, bytes, null, null, null, new Expiry(creation, update, access));
    return new Traits(limits, jsr107(cache));
  }

  /** Ehcache 2 has no JCache of its own, and so only the limits to compare. */
  static Limits ofEhcache2(net.sf.ehcache.Ehcache cache) {
    CacheConfiguration configuration = cache.getCacheConfiguration();
    boolean overflows = configuration.isOverflowToDisk();
    long entries =
        overflows ? configuration.getMaxEntriesLocalDisk() : configuration.getMaxEntriesLocalHeap();
    long bytes =
        overflows ? configuration.getMaxBytesLocalDisk() : configuration.getMaxBytesLocalHeap();
    long lifetimes = configuration.isEternal() ? 0 : 1;
    return new Limits(
        entries == 0 ? NO_BOUND : entries,
        NO_BOUND,
        bytes == 0 ? NO_BOUND : bytes,
        seconds(lifetimes * configuration.getTimeToLiveSeconds()),
        seconds(lifetimes * configuration.getTimeToIdleSeconds()),
        null,
        NO_POLICY);
  }

  private static Duration seconds(long seconds) {
    return seconds == 0 ? null : Duration.ofSeconds(seconds);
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
        basic.getValueType() == Date.class
            ? copiesDates(cache)
            : basic.isStoreByValue() || serializes(cache),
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

  private static boolean serializes(Cache<Object, Object> cache) {
    return cache.getClass().getName().startsWith("org.ehcache.")
        && !Set.of(ResourceType.Core.HEAP)
            .containsAll(
                cache
                    .unwrap(org.ehcache.Cache.class)
                    .getRuntimeConfiguration()
                    .getResourcePools()
                    .getResourceTypeSet());
  }

  private static boolean hasBean(String type, Cache<?, ?> cache) {
    return ManagementFactory.getPlatformMBeanServer().queryNames(null, null).stream()
        .anyMatch(
            name ->
                type.equals(name.getKeyProperty("type"))
                    && cache.getName().equals(name.getKeyProperty("Cache")));
  }

  private static Expiry policy(CompleteConfiguration<?, ?> configuration) {
    ExpiryPolicy policy = configuration.getExpiryPolicyFactory().create();
    return new Expiry(
        duration(policy.getExpiryForCreation()),
        duration(policy.getExpiryForUpdate()),
        duration(policy.getExpiryForAccess()));
  }

  private static Duration duration(javax.cache.expiry.Duration duration) {
    if (duration == null) {
      return null;
    }
    return duration.isEternal()
        ? ETERNAL
        : Duration.of(duration.getDurationAmount(), duration.getTimeUnit().toChronoUnit());
  }
}
