package dev.recency.benchmarks.probe;

import static dev.recency.benchmarks.KeyType.LONG;

import dev.recency.benchmarks.Batch;
import dev.recency.benchmarks.CacheSpec;
import dev.recency.benchmarks.Contender;
import dev.recency.benchmarks.Product;
import dev.recency.benchmarks.Subject;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Finds the longest put, apart from the collector, while a cache fills and then while it evicts.
 */
public final class PauseProbe {
  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();
  private static final List<GarbageCollectorMXBean> COLLECTORS =
      ManagementFactory.getGarbageCollectorMXBeans();
  private static final Product VALUE = new Product(0);

  /** The processor's clock is too slow to read for each put, so it is read this often. */
  private static final long CHECK_NANOS = 20_000;

  private final Subject cache;
  private long checkedAt = System.nanoTime();
  private long processorAtCheck = THREADS.getCurrentThreadCpuTime();
  private long collectionsAtCheck = collections();
  private long longestOnProcessor;
  private long longestByClock;

  private PauseProbe(Subject cache) {
    this.cache = cache;
  }

  /**
   * Takes the contender and the entries. Replies milliseconds: the longest put while filling and
   * while evicting, by the thread's processor time, and the longest evicting put by the clock among
   * those that met no collection. The map, which cannot evict, is only filled.
   */
  public static void main(String[] args) {
    Contender contender = Contender.valueOf(args[0]);
    int entries = Integer.parseInt(args[1]);
    // A first, small cache loads the classes and compiles the code.
    measure(contender, 1 + entries / 100);
    Reply.send(measure(contender, entries));
  }

  private static double[] measure(Contender contender, int entries) {
    try (Subject cache = contender.create(CacheSpec.of(entries, LONG))) {
      var filling = new PauseProbe(cache);
      for (int rank = 0; rank < entries; rank++) {
        filling.put(rank);
      }
      if (contender == Contender.MAP) {
        return new double[] {filling.longestOnProcessor / 1e6, Double.NaN, Double.NaN};
      }
      var evicting = new PauseProbe(cache);
      var random = new SplittableRandom(0);
      for (int rank = entries; rank < 2 * entries; rank++) {
        if (rank == entries + entries / 2) {
          // Outdates at a stroke whatever the cache has worked out about its next victims.
          for (int read = 0; read < rank; read++) {
            Batch.consume(cache.get(LONG.key(read)));
          }
        }
        Batch.consume(cache.get(LONG.key(rank - 1L - random.nextInt(entries))));
        evicting.put(rank);
      }
      return new double[] {
        filling.longestOnProcessor / 1e6,
        evicting.longestOnProcessor / 1e6,
        evicting.longestByClock / 1e6
      };
    }
  }

  /** The processor time includes what ran since the last check, so it errs upwards by that. */
  private void put(int rank) {
    Object key = LONG.key(rank);
    long start = System.nanoTime();
    if (start - checkedAt > CHECK_NANOS) {
      check();
      start = checkedAt;
    }
    cache.put(key, VALUE);
    long nanos = System.nanoTime() - start;
    if (nanos > Math.min(longestOnProcessor, longestByClock)) {
      long processorBefore = processorAtCheck;
      long collectionsBefore = collectionsAtCheck;
      check();
      longestOnProcessor =
          Math.max(longestOnProcessor, Math.min(nanos, processorAtCheck - processorBefore));
      if (collectionsAtCheck == collectionsBefore) {
        longestByClock = Math.max(longestByClock, nanos);
      }
    }
  }

  private void check() {
    processorAtCheck = THREADS.getCurrentThreadCpuTime();
    collectionsAtCheck = collections();
    checkedAt = System.nanoTime();
  }

  private static long collections() {
    long count = 0;
    for (GarbageCollectorMXBean collector : COLLECTORS) {
      count += collector.getCollectionCount();
    }
    return count;
  }
}
