package dev.recency.benchmarks.probe;

import static dev.recency.benchmarks.KeyType.LONG;

import dev.recency.benchmarks.Batch;
import dev.recency.benchmarks.CacheSpec;
import dev.recency.benchmarks.Contender;
import dev.recency.benchmarks.Product;
import dev.recency.benchmarks.Subject;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Finds the longest put while a cache fills, and then while it evicts.
 *
 * <p>The same calls are made on two caches in turn, and each put counts with its shorter time. Work
 * that the cache does recurs at the same put; a collection or a lost core does not.
 */
public final class PauseProbe {
  private static final Product VALUE = new Product(0);

  private PauseProbe() {}

  /**
   * Takes the contender and the entries, and replies the two times in milliseconds. The map, which
   * cannot evict, is only filled.
   */
  public static void main(String[] args) {
    Contender contender = Contender.valueOf(args[0]);
    int entries = Integer.parseInt(args[1]);
    float[] millis = new float[contender == Contender.MAP ? entries : 2 * entries];
    Arrays.fill(millis, Float.MAX_VALUE);
    measure(contender, entries, millis);
    measure(contender, entries, millis);
    Reply.send(longest(millis, 0, entries), longest(millis, entries, millis.length));
  }

  private static void measure(Contender contender, int entries, float[] millis) {
    var random = new SplittableRandom(0);
    try (Subject cache = contender.create(CacheSpec.of(entries, LONG))) {
      for (int rank = 0; rank < millis.length; rank++) {
        if (rank == entries + entries / 2) {
          // Outdates at a stroke whatever the cache has worked out about its next victims.
          for (int read = 0; read < rank; read++) {
            Batch.consume(cache.get(LONG.key(read)));
          }
        } else if (rank >= entries) {
          Batch.consume(cache.get(LONG.key(rank - 1L - random.nextInt(entries))));
        }
        Object key = LONG.key(rank);
        long start = System.nanoTime();
        cache.put(key, VALUE);
        millis[rank] = Math.min(millis[rank], (System.nanoTime() - start) / 1e6f);
      }
    }
  }

  private static double longest(float[] millis, int from, int to) {
    return IntStream.range(from, to).mapToDouble(rank -> millis[rank]).max().orElse(Double.NaN);
  }
}
