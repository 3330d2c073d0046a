package dev.recency.benchmarks.probe;

import dev.recency.Eviction;
import dev.recency.LruCache;
import dev.recency.benchmarks.Contender;
import dev.recency.benchmarks.Trace;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;

/** Compares the hit-rate curve with exact replays of traces, and prints a Markdown table. */
public final class CurveAccuracy {
  private static final int[] CAPACITIES = {1_200, 2_500, 10_000, 65_536};
  private static final double[] FACTORS = {0.25, 0.5, 1, 2, 4, 8};
  private static final double MOST_POINTS = 2;

  /** In accesses, since a trace has no times. */
  private static final int LIFETIME = 20_000;

  private static final List<IntFunction<Object>> KEYS =
      List.of(Integer::valueOf, Long::valueOf, key -> "item:" + key);

  private CurveAccuracy() {}

  /** Takes traces or folders of them. Exits with 1 if one thread's error is over two points. */
  public static void main(String[] args) throws IOException {
    List<Path> files = Trace.find(Arrays.stream(args).map(Path::of).toList());
    if (files.isEmpty()) {
      System.err.println("Name the traces, or a folder of them: xz files of 32-bit keys.");
      System.exit(2);
    }
    System.out.println(
        "| trace | capacity | Integer | Long | String | two threads | lifetime | adaptive |");
    System.out.println("|---|--:|--:|--:|--:|--:|--:|--:|");
    boolean isClose = true;
    for (Path file : files) {
      Trace trace = Trace.read(file);
      for (int capacity : CAPACITIES) {
        double[] errors = errors(trace, capacity);
        System.out.printf(Locale.ROOT, "| %s | %,d |", trace.name(), capacity);
        Arrays.stream(errors).forEach(error -> System.out.printf(Locale.ROOT, " %.2f |", error));
        System.out.println();
        isClose &= Arrays.stream(errors, 0, KEYS.size()).allMatch(error -> error <= MOST_POINTS);
      }
    }
    System.exit(isClose ? 0 : 1);
  }

  /** Returns the worst error in points for each column of the table. */
  static double[] errors(Trace trace, int capacity) {
    double[] exact = around(capacity, size -> (double) trace.lruHits(size) / trace.length());
    double[] errors = new double[KEYS.size() + 3];
    for (int i = 0; i < KEYS.size(); i++) {
      errors[i] = worst(replay(trace, capacity, KEYS.get(i), 1, false), exact);
    }
    errors[KEYS.size()] = worst(replay(trace, capacity, Long::valueOf, 2, false), exact);
    errors[KEYS.size() + 1] =
        worst(
            replay(trace, capacity, Long::valueOf, 1, true),
            around(
                capacity, size -> replay(trace, size, Long::valueOf, 1, true).stats().hitRate()));
    errors[KEYS.size() + 2] =
        100
            * Math.abs(
                replay(trace, capacity, Long::valueOf, 1, false).estimatedHitRate(Eviction.ADAPTIVE)
                    - (double) ReplayProbe.hits(Contender.ADAPTIVE, trace, capacity, 1)
                        / trace.length());
    return errors;
  }

  private static double[] around(int capacity, IntToDoubleFunction hitRate) {
    return Arrays.stream(FACTORS).map(f -> hitRate.applyAsDouble((int) (f * capacity))).toArray();
  }

  private static double worst(LruCache<?, ?> cache, double[] exact) {
    double[] estimates = around((int) cache.capacity(), cache::estimatedHitRate);
    double worst = 0;
    for (int i = 0; i < exact.length; i++) {
      worst = Math.max(worst, 100 * Math.abs(estimates[i] - exact[i]));
    }
    return worst;
  }

  /** Gets each key and puts it on a miss. The threads share a cursor, which is also the clock. */
  private static LruCache<Object, Boolean> replay(
      Trace trace, int capacity, IntFunction<Object> keys, int threads, boolean expires) {
    AtomicInteger cursor = new AtomicInteger();
    LruCache.Builder<Object, Boolean> builder =
        LruCache.<Object, Boolean>builder().capacity(capacity).hitRateCurve(true);
    if (expires) {
      builder.clock(cursor::get).expireAfterWrite(Duration.ofNanos(LIFETIME));
    }
    LruCache<Object, Boolean> cache = builder.build();
    Together.run(
        threads,
        thread -> {
          for (int i = cursor.getAndIncrement(); i < trace.length(); i = cursor.getAndIncrement()) {
            Object key = keys.apply(trace.key(i));
            if (cache.get(key) == null) {
              cache.put(key, true);
            }
          }
          return thread;
        });
    return cache;
  }
}
