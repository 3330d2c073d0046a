package dev.recency.benchmarks.probe;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;

import dev.recency.benchmarks.Batch;
import dev.recency.benchmarks.CacheSpec;
import dev.recency.benchmarks.Contender;
import dev.recency.benchmarks.Fixture;
import dev.recency.benchmarks.KeyType;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;

/** Runs the evicting workload, and times each of its puts. */
public final class LatencyProbe {
  private LatencyProbe() {}

  /**
   * Takes the contender, the entries, the milliseconds of a pass, and thread counts. Replies, for
   * each count, the 99.9th percentile and the maximum in microseconds, of a pass after a warm-up.
   */
  public static void main(String[] args) {
    var fixture =
        new Fixture(
            Contender.valueOf(args[0]), CacheSpec.of(Integer.parseInt(args[1]), KeyType.LONG));
    fixture.topUp();
    long pass = MILLISECONDS.toNanos(Long.parseLong(args[2]));
    int[] counts = Arrays.stream(args).skip(3).mapToInt(Integer::parseInt).toArray();
    List<Object[]> keys =
        IntStream.range(0, Arrays.stream(counts).max().orElseThrow())
            .mapToObj(fixture::evictingKeys)
            .toList();
    System.gc();
    for (int threads : counts) {
      Histogram nanos = new Histogram(2);
      Together.run(threads, thread -> time(fixture, keys.get(thread), pass)).forEach(nanos::add);
      Reply.send(nanos.getValueAtPercentile(99.9) / 1e3, nanos.getMaxValue() / 1e3);
    }
  }

  private static Histogram time(Fixture fixture, Object[] keys, long pass) {
    Histogram nanos = new Histogram(MINUTES.toNanos(10), 2);
    int done = 0;
    // The first pass warms up.
    for (int passes = 0; passes < 2; passes++) {
      nanos.reset();
      long end = System.nanoTime() + pass;
      do {
        timeBatch(fixture, keys, done, nanos);
        done += Batch.SIZE;
      } while (System.nanoTime() - end < 0);
    }
    return nanos;
  }

  private static void timeBatch(Fixture fixture, Object[] keys, int done, Histogram nanos) {
    for (int i = 0; i < Batch.SIZE; i++) {
      Object key = keys[(done + i) & (keys.length - 1)];
      if (fixture.cache().get(key) == null) {
        long start = System.nanoTime();
        fixture.cache().put(key, fixture.value(i));
        nanos.recordValue(System.nanoTime() - start);
      }
    }
  }
}
