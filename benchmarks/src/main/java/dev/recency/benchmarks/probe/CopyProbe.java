package dev.recency.benchmarks.probe;

import dev.recency.benchmarks.Batch;
import dev.recency.benchmarks.corpus.Corpus;
import dev.recency.jcache.LruCachingProvider;
import java.util.Arrays;
import java.util.Collection;
import java.util.concurrent.Callable;
import javax.cache.Cache;
import javax.cache.configuration.MutableConfiguration;

/** Times a by-value cache against Java serialization, for each value of the corpus. */
public final class CopyProbe {
  private static final int ROUNDS = 9;
  private static final int CALLS_PER_READING = 32;

  private CopyProbe() {}

  /**
   * Takes the milliseconds of a slice. Replies for each value the nanoseconds of a get, how many
   * times longer deserializing takes, and the same for a put and serializing. All the values are
   * gone through once unmeasured, so that the compiled code knows them all, as an application's
   * does.
   */
  public static void main(String[] args) throws Exception {
    long slice = Long.parseLong(args[0]) * 1_000_000;
    Collection<Object> values = Corpus.values().values();
    try (var provider = new LruCachingProvider()) {
      Cache<Integer, Object> cache =
          provider.getCacheManager().createCache("corpus", new MutableConfiguration<>());
      for (boolean isMeasured : new boolean[] {false, true}) {
        for (Object value : values) {
          byte[] bytes = Corpus.serialize(value);
          double[] writes = compare(() -> put(cache, value), () -> Corpus.serialize(value), slice);
          double[] reads = compare(() -> cache.get(0), () -> Corpus.deserialize(bytes), slice);
          if (isMeasured) {
            Reply.send(reads[0], reads[1], writes[0], writes[1]);
          }
        }
      }
    }
  }

  private static Object put(Cache<Integer, Object> cache, Object value) {
    cache.put(0, value);
    return value;
  }

  /** Returns the medians, over alternating slices, of our time and of the ratio. */
  private static double[] compare(Callable<Object> ours, Callable<Object> plain, long slice)
      throws Exception {
    double[] times = new double[ROUNDS];
    double[] ratios = new double[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
      times[round] = nanosPerCall(ours, slice);
      ratios[round] = nanosPerCall(plain, slice) / times[round];
    }
    Arrays.sort(times);
    Arrays.sort(ratios);
    return new double[] {times[ROUNDS / 2], ratios[ROUNDS / 2]};
  }

  private static double nanosPerCall(Callable<Object> work, long slice) throws Exception {
    long start = System.nanoTime();
    for (long calls = CALLS_PER_READING; ; calls += CALLS_PER_READING) {
      for (int call = 0; call < CALLS_PER_READING; call++) {
        Batch.consume(work.call());
      }
      long elapsed = System.nanoTime() - start;
      if (elapsed >= slice) {
        return (double) elapsed / calls;
      }
    }
  }
}
