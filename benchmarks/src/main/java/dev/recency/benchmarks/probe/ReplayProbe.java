package dev.recency.benchmarks.probe;

import static dev.recency.benchmarks.CacheSpec.Feature.EVICT_ON_CALLER;

import dev.recency.benchmarks.CacheSpec;
import dev.recency.benchmarks.KeyType;
import dev.recency.benchmarks.Product;
import dev.recency.benchmarks.Provider;
import dev.recency.benchmarks.Trace;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import javax.cache.Cache;

/** Replays traces as a get, and a put on a miss, and counts the hits. */
public final class ReplayProbe {
  /** Stands in a provider's place for textbook LRU. */
  public static final String TEXTBOOK = "LRU";

  private ReplayProbe() {}

  /**
   * Takes the provider, the threads, the capacities ({@code 1200,2500}) and the trace files. Prints
   * TRACE/CAPACITY, the hit rate in percent.
   */
  public static void main(String[] args) throws IOException {
    int threads = Integer.parseInt(args[1]);
    for (String file : List.of(args).subList(3, args.length)) {
      Trace trace = Trace.read(Path.of(file));
      for (String entries : args[2].split(",", -1)) {
        int capacity = Integer.parseInt(entries);
        long hits =
            args[0].equals(TEXTBOOK)
                ? trace.lruHits(capacity)
                : hits(Provider.valueOf(args[0]), trace, capacity, threads);
        Figure.print(100.0 * hits / trace.length(), trace.name(), capacity);
      }
    }
  }

  /** The threads share one cursor, so that together they keep the trace's order. */
  static long hits(Provider provider, Trace trace, int capacity, int threads) {
    AtomicInteger cursor = new AtomicInteger();
    CacheSpec spec = CacheSpec.of(capacity, KeyType.LONG, EVICT_ON_CALLER);
    try (Cache<Object, Object> cache = provider.create(spec)) {
      List<Long> hits = Together.run(threads, thread -> replay(cache, trace, cursor));
      return hits.stream().mapToLong(Long::longValue).sum();
    }
  }

  private static long replay(Cache<Object, Object> cache, Trace trace, AtomicInteger cursor) {
    Product value = new Product(0);
    long hits = 0;
    for (int i = cursor.getAndIncrement(); i < trace.length(); i = cursor.getAndIncrement()) {
      Long key = (long) trace.key(i);
      if (cache.get(key) == null) {
        cache.put(key, value);
      } else {
        hits++;
      }
    }
    return hits;
  }
}
