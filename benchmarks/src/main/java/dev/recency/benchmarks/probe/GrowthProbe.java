package dev.recency.benchmarks.probe;

import dev.recency.benchmarks.CacheSpec;
import dev.recency.benchmarks.KeyType;
import dev.recency.benchmarks.Product;
import dev.recency.benchmarks.Provider;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import javax.cache.Cache;

/** Times every put while a cache grows from empty, and takes the collector's pauses out of each. */
public final class GrowthProbe {
  private static final List<GarbageCollectorMXBean> COLLECTORS =
      ManagementFactory.getGarbageCollectorMXBeans();

  private GrowthProbe() {}

  /**
   * Takes the provider and the final size. Prints put, the longest put less any collection within
   * it; size, the entries at that put; and collector, the longest collection. Times are in
   * milliseconds.
   */
  public static void main(String[] args) {
    Provider provider = Provider.valueOf(args[0]);
    int entries = Integer.parseInt(args[1]);
    Cache<Object, Object> cache = provider.create(CacheSpec.of(entries, KeyType.LONG));
    Product value = new Product(0);
    // The first put loads classes, which is not growth.
    cache.put(KeyType.LONG.key(0), value);

    double longestPut = 0;
    int sizeThen = 0;
    long longestCollection = 0;
    long collected = collectorMillis();
    long before = System.nanoTime();
    for (int size = 1; size < entries; size++) {
      cache.put(KeyType.LONG.key(size), value);
      long after = System.nanoTime();
      double millis = (after - before) / 1e6;
      before = after;
      // The timed spans touch, so every collection falls in one, and makes it longer than this.
      if (millis > 0.01) {
        long collection = collectorMillis() - collected;
        collected += collection;
        longestCollection = Math.max(longestCollection, collection);
        if (millis - collection > longestPut) {
          longestPut = millis - collection;
          sizeThen = size;
        }
      }
    }
    Figure.print(longestPut, "put");
    Figure.print(sizeThen, "size");
    Figure.print((double) longestCollection, "collector");
  }

  private static long collectorMillis() {
    long millis = 0;
    for (GarbageCollectorMXBean collector : COLLECTORS) {
      millis += collector.getCollectionTime();
    }
    return millis;
  }
}
