package dev.recency.benchmarks.probe;

import static dev.recency.benchmarks.CacheSpec.Feature.EVICT_ON_CALLER;

import dev.recency.benchmarks.CacheSpec;
import dev.recency.benchmarks.Contender;
import dev.recency.benchmarks.KeyType;
import dev.recency.benchmarks.Product;
import dev.recency.benchmarks.Recipes;
import dev.recency.benchmarks.Subject;
import dev.recency.benchmarks.Trace;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** Replays traces as a get, and a put on a miss, and counts the hits. */
public final class ReplayProbe {
  private ReplayProbe() {}

  /**
   * Takes the contender, the threads, the cases ({@code web07=1200,2500 gli=500}) and the trace
   * files. Replies, for each case, the hits at each capacity.
   */
  public static void main(String[] args) throws IOException {
    Contender contender = Contender.valueOf(args[0]);
    int threads = Integer.parseInt(args[1]);
    Recipes recipes = new Recipes(Stream.of(args).skip(3).map(Path::of).toList());
    for (String each : args[2].split(" ", -1)) {
      int equals = each.lastIndexOf('=');
      Trace trace = recipes.make(each.substring(0, equals));
      Reply.send(
          Stream.of(each.substring(equals + 1).split(",", -1))
              .mapToDouble(size -> (double) hits(contender, trace, Integer.parseInt(size), threads))
              .toArray());
    }
  }

  /** The threads share one cursor, so that together they keep the trace's order. */
  static long hits(Contender contender, Trace trace, int capacity, int threads) {
    AtomicInteger cursor = new AtomicInteger();
    CacheSpec spec = CacheSpec.of(capacity, KeyType.LONG, EVICT_ON_CALLER);
    try (Subject cache = contender.create(spec)) {
      List<Long> hits = Together.run(threads, thread -> replay(cache, trace, cursor));
      return hits.stream().mapToLong(Long::longValue).sum();
    }
  }

  private static long replay(Subject cache, Trace trace, AtomicInteger cursor) {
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
