package dev.recency.benchmarks;

import java.time.Duration;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A cache of {@link Product}s, described in no provider's terms.
 *
 * @param capacity the bound on its entries
 * @param keys the class of its keys
 * @param lifetime how long an entry lasts from its creation, or null for ever
 * @param features what is switched on
 */
public record CacheSpec(
    int capacity, KeyType keys, @Nullable Duration lifetime, Set<Feature> features) {

  /** What a cache does beyond holding references. */
  public enum Feature {
    BY_VALUE,
    STATISTICS,
    /** Keeps Caffeine from evicting in the background, where it may run over its bound. */
    EVICT_ON_CALLER
  }

  /** Describes a cache whose entries never expire. */
  public static CacheSpec of(int capacity, KeyType keys, Feature... features) {
    return new CacheSpec(capacity, keys, null, Set.of(features));
  }

  /** Describes the same cache with a lifetime. */
  public CacheSpec withLifetime(Duration lifetime) {
    return new CacheSpec(capacity, keys, lifetime, features);
  }

  boolean has(Feature feature) {
    return features.contains(feature);
  }
}
