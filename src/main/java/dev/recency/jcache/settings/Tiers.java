package dev.recency.jcache.settings;

/**
 * Ehcache's bounds on one cache. It holds what the largest tier would.
 *
 * @param heapEntries the count of the heap tier, or 0 if that has none
 * @param heapBytes its size, or 0 if it has none
 * @param entries the count of the off-heap and disk tiers, which may be unbounded
 * @param bytes the size of the larger of them, which may be unbounded, or 0 if there is neither
 */
public record Tiers(long heapEntries, long heapBytes, long entries, long bytes) {
  /** Puts the heap's bound into a layer, and the others beside it for {@link CacheSettings}. */
  public void into(Layer layer, String origin) {
    layer.put(Setting.CAPACITY, heapEntries > 0 ? heapEntries : Setting.UNBOUNDED, origin);
    if (bytes > 0 && heapEntries != Setting.UNBOUNDED) {
      layer.put(Setting.TIERS, this, origin);
    } else if (heapBytes > 0) {
      layer.put(Setting.MAX_MEMORY, heapBytes, origin);
    }
  }
}
