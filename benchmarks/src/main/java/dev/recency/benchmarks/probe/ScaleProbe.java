package dev.recency.benchmarks.probe;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.recency.benchmarks.CacheSpec;
import dev.recency.benchmarks.Fixture;
import dev.recency.benchmarks.KeyType;
import dev.recency.benchmarks.Provider;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import javax.cache.Cache;
import org.HdrHistogram.Histogram;

/**
 * Measures throughput and tail latency at one capacity, first with all hits and then evicting.
 *
 * <p>It is a plain loop rather than JMH, which would fill the cache anew for each of those four
 * figures: at ten million entries that takes far longer than measuring.
 */
public final class ScaleProbe {
  /** The usual collector, but with no cycle of marking that might fall on one measurement. */
  public static final List<String> JVM_OPTIONS =
      List.of("-XX:+UseG1GC", "-XX:-G1UseAdaptiveIHOP", "-XX:InitiatingHeapOccupancyPercent=85");

  /** Operations between two looks at the clock, when they are not timed one by one. */
  private static final int BATCH = 1024;

  private final Fixture fixture;
  private final long sliceNanos;

  private ScaleProbe(Fixture fixture, long sliceNanos) {
    this.fixture = fixture;
    this.sliceNanos = sliceNanos;
  }

  /**
   * Takes the provider, the capacity, the thread counts ({@code 2,8}) and the milliseconds of a
   * slice of time. Prints THREADS/WORKLOAD/score in million operations a second and
   * THREADS/WORKLOAD/tail, the 99.9th percentile in microseconds.
   */
  public static void main(String[] args) {
    Provider provider = Provider.valueOf(args[0]);
    var fixture = new Fixture(provider, CacheSpec.of(Integer.parseInt(args[1]), KeyType.LONG));
    int[] threadCounts = Arrays.stream(args[2].split(",")).mapToInt(Integer::parseInt).toArray();
    var probe = new ScaleProbe(fixture, MILLISECONDS.toNanos(Long.parseLong(args[3])));
    int most = Arrays.stream(threadCounts).max().orElseThrow();
    List<Caller> hitting = probe.callers(most, fixture::hitKeys);
    List<Caller> evicting = probe.callers(most, fixture::evictingKeys);
    // So that no timed collection has the set-up's objects to move.
    System.gc();

    for (int threads : threadCounts) {
      probe.measure("hits", threads, hitting);
    }
    if (hitting.stream().anyMatch(caller -> caller.misses > 0)) {
      throw new IllegalStateException(provider.label() + " missed in a workload of hits");
    }
    fixture.topUp();
    for (int threads : threadCounts) {
      probe.measure("evicting", threads, evicting);
    }
  }

  private List<Caller> callers(int threads, IntFunction<Object[]> keys) {
    return Together.run(threads, thread -> new Caller(keys.apply(thread)));
  }

  private void measure(String workload, int threads, List<Caller> callers) {
    // On one thread, so that the compiler has a core.
    callers.get(0).run(3 * sliceNanos);
    callers.get(0).time(sliceNanos);
    // Overlapping calls take new branches, which the compiler must see to with no core to spare.
    Together.run(threads, thread -> callers.get(thread).run(10 * sliceNanos));

    long start = System.nanoTime();
    List<Long> counts = Together.run(threads, thread -> callers.get(thread).run(3 * sliceNanos));
    double micros = (System.nanoTime() - start) / 1e3;
    long operations = counts.stream().mapToLong(Long::longValue).sum();
    Figure.print(operations / micros, threads, workload, "score");

    Histogram nanos = new Histogram(2);
    Together.run(threads, thread -> callers.get(thread).time(2 * sliceNanos)).forEach(nanos::add);
    Figure.print(nanos.getValueAtPercentile(99.9) / 1e3, threads, workload, "tail");
  }

  /**
   * One thread's place in its keys. It is written once a batch, as threads may share a cache line.
   */
  private final class Caller {
    private final Cache<Object, Object> cache = fixture.cache();
    private final Object[] keys;
    private int position;
    private long misses;

    Caller(Object[] keys) {
      this.keys = keys;
    }

    /** Returns the number of operations. */
    long run(long nanos) {
      long end = System.nanoTime() + nanos;
      long operations = 0;
      while (System.nanoTime() < end) {
        batch();
        operations += BATCH;
      }
      return operations;
    }

    /** Returns the times of single operations, each with one reading of the clock. */
    Histogram time(long nanos) {
      Histogram times = new Histogram(2);
      long[] clock = new long[BATCH + 1];
      long end = System.nanoTime() + nanos;
      do {
        timedBatch(clock);
        for (int i = 0; i < BATCH; i++) {
          times.recordValue(clock[i + 1] - clock[i]);
        }
      } while (clock[BATCH] < end);
      return times;
    }

    private void batch() {
      int first = position;
      int missed = 0;
      for (int i = 0; i < BATCH; i++) {
        missed += access(first + i);
      }
      position += BATCH;
      misses += missed;
    }

    private void timedBatch(long[] clock) {
      int first = position;
      int missed = 0;
      clock[0] = System.nanoTime();
      for (int i = 0; i < BATCH; i++) {
        missed += access(first + i);
        clock[i + 1] = System.nanoTime();
      }
      position += BATCH;
      misses += missed;
    }

    /** Returns 1 for a miss and 0 for a hit. */
    private int access(int index) {
      Object key = keys[index & (keys.length - 1)];
      if (cache.get(key) != null) {
        return 0;
      }
      cache.put(key, fixture.value(index));
      return 1;
    }
  }
}
