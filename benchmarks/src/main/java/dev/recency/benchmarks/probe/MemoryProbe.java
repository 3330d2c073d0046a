package dev.recency.benchmarks.probe;

import static dev.recency.benchmarks.CacheSpec.Feature.EVICT_ON_CALLER;

import dev.recency.benchmarks.CacheSpec;
import dev.recency.benchmarks.Contender;
import dev.recency.benchmarks.KeyType;
import dev.recency.benchmarks.Product;
import dev.recency.benchmarks.Subject;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;

/** Measures how much the live heap grows when a cache takes in keys and values that exist. */
public final class MemoryProbe {
  /** A collector that leaves no dead object behind and does not count in whole regions. */
  public static final List<String> JVM_OPTIONS =
      List.of("-XX:+UseSerialGC", "-XX:MarkSweepDeadRatio=0");

  private MemoryProbe() {}

  /** Takes the contender, the entries and whether they have a lifetime. Replies bytes an entry. */
  public static void main(String[] args) {
    Contender contender = Contender.valueOf(args[0]);
    int entries = Integer.parseInt(args[1]);
    CacheSpec spec = CacheSpec.of(entries, KeyType.LONG, EVICT_ON_CALLER);
    if (Boolean.parseBoolean(args[2])) {
      spec = spec.withLifetime(Duration.ofHours(1));
    }
    List<Object> keys =
        IntStream.range(0, contender == Contender.MAP ? entries : 2 * entries)
            .mapToObj(KeyType.LONG::key)
            .toList();
    Product value = new Product(0);
    // What the contender allocates once, for its classes and its manager, is not the entries'.
    try (Subject first = contender.create(spec)) {
      first.put(keys.get(0), value);
    }

    long before = liveBytes();
    Subject cache = contender.create(spec);
    keys.forEach(key -> cache.put(key, value));
    long after = liveBytes();
    long held = keys.stream().filter(key -> cache.get(key) == value).count();
    if (held < entries * 0.98) {
      throw new IllegalStateException(
          contender.label + " holds only " + held + " of " + entries + " values by reference");
    }
    Reply.send((double) (after - before) / held);
  }

  static long liveBytes() {
    List<MemoryPoolMXBean> pools = ManagementFactory.getMemoryPoolMXBeans();
    // Twice, for what only a reference queue was keeping.
    System.gc();
    System.gc();
    return pools.stream()
        .filter(pool -> pool.getType() == MemoryType.HEAP)
        .mapToLong(pool -> pool.getCollectionUsage().getUsed())
        .sum();
  }
}
