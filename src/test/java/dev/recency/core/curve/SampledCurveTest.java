package dev.recency.core.curve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import dev.recency.core.support.ShortLock;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.function.IntConsumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Large and busy caches, where the curve sees only some of the reads. */
class SampledCurveTest {
  private static final int LARGE = 65_536;
  private static final Offset<Double> TWO_POINTS = within(0.02);

  /** About Zipf over a million keys; key 1 is the hottest. */
  private static final int[] TRACE =
      new SplittableRandom(1).doubles(600_000).mapToInt(u -> (int) Math.pow(1e6, u)).toArray();

  private static final BitSet HITS = hitsOfTheLargeCache();
  private static final int[] CAPACITIES = {LARGE / 4, LARGE, 8 * LARGE};
  private static final double[] EXACT =
      Arrays.stream(CAPACITIES).mapToDouble(size -> TextbookLru.hitRate(TRACE, size)).toArray();

  @ParameterizedTest
  @ValueSource(longs = {LARGE, Long.MAX_VALUE})
  void aLargeCacheIsWithinTwoPointsOfAnExactReplay(long capacity) {
    List<IntUnaryOperator> hashes =
        List.of(key -> key, key -> key << 10, key -> ("user:" + key).hashCode());
    for (IntUnaryOperator hash : hashes) {
      HitRateCurve curve = new HitRateCurve(capacity, () -> 0);
      replay(curve, hash);
      assertCloseToExact(curve);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theHottestKeyMovesNothingByBeingSampledOrNot(boolean sampled) {
    int hottest = negativeHash(sampled);
    HitRateCurve curve = new HitRateCurve(LARGE, () -> 0);

    replay(curve, key -> key == 1 ? hottest : key);

    assertCloseToExact(curve);
  }

  @Test
  void fewReadsOfALargeCacheTakeTheLockEvenIfTheHottestKeyIsSampled() {
    CountingLock lock = new CountingLock(Integer.MAX_VALUE);
    HitRateCurve curve = new HitRateCurve(LARGE, () -> 0, repair -> lock);
    IntStream.range(0, LARGE).forEach(curve::write);
    int hottest = negativeHash(true);
    curve.write(hottest);

    for (int key = 0; key < LARGE; key++) {
      curve.read(key, true);
      curve.read(hottest, true);
    }

    assertThat(lock.attempts).isBetween(1, 2 * LARGE / 50);
  }

  @Test
  void theCurveReachesEightTimesTheCapacityAfterAResize() {
    HitRateCurve curve = new HitRateCurve(100, () -> 0);
    curve.resize(20_000);
    int loop = 150_000;
    for (int i = 0; i < 2 * loop; i++) {
      curve.read(i % loop, false);
      curve.write(i % loop);
    }

    assertThat(curve.estimate(140_000)).isCloseTo(0, TWO_POINTS);
    assertThat(curve.estimate(160_000)).isCloseTo(0.5, TWO_POINTS);
  }

  @Test
  void aResetAfterShrinkingFarSamplesEveryKeyAgain() {
    HitRateCurve curve = new HitRateCurve(LARGE, () -> 0);
    IntStream.range(0, LARGE).forEach(curve::write);
    curve.resize(100);
    curve.reset();

    IntStream.range(0, 10_000).forEach(i -> curve.read(LARGE - 1 - i % 100, true));

    assertThat(curve.estimate(99)).isCloseTo(0, TWO_POINTS);
    assertThat(curve.estimate(100)).isOne();
  }

  @Test
  void recordedReadsStandInForThoseThatFoundTheLockTaken() {
    HitRateCurve curve = new HitRateCurve(LARGE, () -> 0, repair -> new CountingLock(3));
    replay(curve, key -> key);
    assertCloseToExact(curve);
  }

  @Test
  void aReadDoesNotWaitForTheLock() {
    ShortLock lock = new ShortLock(() -> {});
    HitRateCurve curve = new HitRateCurve(10, () -> 0, repair -> lock);
    FutureTask<Void> reads =
        new FutureTask<>(
            () -> IntStream.range(0, 1000).forEach(key -> curve.read(key, false)), null);

    lock.run(
        () -> {
          new Thread(reads).start();
          assertThat(reads).succeedsWithin(Duration.ofSeconds(30));
        });
  }

  @Test
  void theCurveIsExactAgainOnceCallsStopOverlapping() throws Exception {
    HitRateCurve curve = new HitRateCurve(100, () -> 0);
    Callable<Void> mixedCalls =
        () -> {
          for (int i = 0; i < 40_000; i++) {
            curve.read(TRACE[i], i % 2 == 0);
            curve.write(TRACE[i]);
            curve.remove(TRACE[i / 2]);
            if (i % 1000 == 0) {
              assertThat(curve.estimate(100)).isBetween(0.0, 1.0);
            }
          }
          return null;
        };
    ExecutorService threads = Executors.newFixedThreadPool(3);
    try {
      for (Future<Void> done : threads.invokeAll(List.of(mixedCalls, mixedCalls, mixedCalls))) {
        done.get();
      }
    } finally {
      threads.shutdown();
    }

    IntStream.range(-500, 0).forEach(curve::write);
    curve.reset();
    IntStream.range(-500, 0).forEach(key -> curve.read(key, true));

    assertThat(curve.estimate(499)).isZero();
    assertThat(curve.estimate(500)).isOne();
  }

  @Test
  void aCurveTakesUnderAMegabyteAndMakesNoGarbage() {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    IntUnaryOperator hash = key -> key;
    replay(new HitRateCurve(LARGE, () -> 0), hash);

    long start = threads.getCurrentThreadAllocatedBytes();
    HitRateCurve curve = new HitRateCurve(1000, () -> 0);
    replay(curve, hash);
    long built = threads.getCurrentThreadAllocatedBytes();
    replay(curve, hash);
    long used = threads.getCurrentThreadAllocatedBytes();

    assertThat(built - start).isLessThan(1 << 20);
    // The JVM itself may allocate a little on this thread when it swaps in compiled code.
    assertThat(used - built).isLessThan(4096);
  }

  /** Gets each key and puts it on a miss, as a cache of {@link #LARGE} entries would see it. */
  private static void replay(HitRateCurve curve, IntUnaryOperator hashOfKey) {
    for (int i = 0; i < TRACE.length; i++) {
      int hash = hashOfKey.applyAsInt(TRACE[i]);
      curve.read(hash, HITS.get(i));
      if (!HITS.get(i)) {
        curve.write(hash);
      }
    }
  }

  private static BitSet hitsOfTheLargeCache() {
    BitSet hits = new BitSet();
    TextbookLru cache = new TextbookLru(LARGE);
    for (int i = 0; i < TRACE.length; i++) {
      hits.set(i, cache.holds(TRACE[i]));
      cache.readThrough(TRACE[i]);
    }
    return hits;
  }

  private static void assertCloseToExact(HitRateCurve curve) {
    for (int i = 0; i < CAPACITIES.length; i++) {
      assertThat(curve.estimate(CAPACITIES[i]))
          .as("capacity %d", CAPACITIES[i])
          .isCloseTo(EXACT[i], TWO_POINTS);
    }
  }

  /**
   * Returns a hash of no key in the trace, which is in every sample here or in none but the full.
   */
  private static int negativeHash(boolean sampled) {
    return IntStream.iterate(-1, hash -> hash - 1)
        .filter(
            hash ->
                sampled
                    ? Sample.contains(Sample.mask(10), hash)
                    : !Sample.contains(Sample.mask(1), hash))
        .findFirst()
        .orElseThrow();
  }

  /** Counts the attempts of readers, and turns away every n-th as if another thread held it. */
  private static final class CountingLock extends ShortLock {
    private final int refuseEvery;
    private int attempts;

    CountingLock(int refuseEvery) {
      super(() -> {});
      this.refuseEvery = refuseEvery;
    }

    @Override
    public boolean tryRun(IntConsumer step, int argument) {
      attempts++;
      return attempts % refuseEvery != 0 && super.tryRun(step, argument);
    }
  }
}
