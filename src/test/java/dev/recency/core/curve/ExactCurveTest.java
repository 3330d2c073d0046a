package dev.recency.core.curve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A small cache samples every key, so its curve must match real caches to the hit. */
class ExactCurveTest {
  @ParameterizedTest
  @CsvSource({"1, 4", "3, 8", "20, 60", "300, 4000", "1200, 20000"})
  void everyCapacityMatchesACacheOfThatSizeUnderAnyMixOfCalls(int capacity, int keys) {
    HitRateCurve curve = new HitRateCurve(capacity, () -> 0);
    List<TextbookLru> caches =
        IntStream.of(capacity, 0, 1, 2, capacity / 4, capacity + 1, 8 * capacity)
            .mapToObj(TextbookLru::new)
            .toList();
    SplittableRandom random = new SplittableRandom(capacity);

    // Long enough for the stack to run out of stamps, with holes in it.
    for (int step = 1; step <= 120_000; step++) {
      int key = random.nextInt(1 + random.nextInt(keys)) - 2;
      int call = random.nextInt(100);
      if (call < 65) {
        boolean hit = caches.get(0).holds(key);
        curve.read(key, hit);
        if (!hit) {
          curve.write(key);
        }
        caches.forEach(cache -> cache.readThrough(key));
      } else if (call < 75) {
        int keyWithNoValue = keys + key % 3 + 2;
        curve.read(keyWithNoValue, false);
        caches.forEach(cache -> cache.read(keyWithNoValue));
      } else if (call < 88) {
        curve.write(key);
        caches.forEach(cache -> cache.write(key));
      } else {
        curve.remove(key);
        caches.forEach(cache -> cache.remove(key));
      }
      if (step == 5_000) {
        curve.clear();
        caches.forEach(TextbookLru::clear);
      } else if (step == 15_000) {
        curve.reset();
        caches.forEach(TextbookLru::forgetReads);
      }
      if (step % 10_000 == 0) {
        for (TextbookLru cache : caches) {
          assertThat(curve.estimate(cache.capacity()))
              .as("capacity %d at step %d", cache.capacity(), step)
              .isEqualTo(cache.hitRate());
        }
      }
    }
  }

  @Test
  void aLoopHitsAtItsOwnLengthAndNotAtOneLess() {
    int length = 8 * 4096;
    HitRateCurve curve = new HitRateCurve(4096, () -> 0);
    for (int i = 0; i < 4 * length; i++) {
      curve.read(i % length, false);
      curve.write(i % length);
    }

    assertThat(curve.estimate(length - 1)).isZero();
    assertThat(curve.estimate(length)).isEqualTo(0.75);
    assertThat(curve.estimate(Long.MAX_VALUE)).isEqualTo(0.75);
  }

  @Test
  void anEndlessScanPushesOutOldKeysButNotRecentOnes() {
    HitRateCurve curve = new HitRateCurve(100, () -> 0);
    int scanned = 200_000;
    for (int key = 0; key < scanned; key++) {
      curve.write(key);
    }
    curve.read(scanned - 800, false);
    curve.read(0, false);

    assertThat(curve.estimate(799)).isZero();
    assertThat(curve.estimate(800)).isEqualTo(0.5);
    assertThat(curve.estimate(Long.MAX_VALUE)).isEqualTo(0.5);
  }

  @Test
  void aHotKeyMissesOnceItIsRemovedOrCleared() {
    HitRateCurve curve = new HitRateCurve(10, () -> 0);
    for (Runnable departure : List.<Runnable>of(() -> curve.remove(7), curve::clear)) {
      curve.reset();
      curve.write(7);
      IntStream.range(0, 500).forEach(i -> curve.read(7, true));
      departure.run();
      IntStream.range(0, 1500).forEach(i -> curve.read(7, false));

      assertThat(curve.estimate(1)).isEqualTo(0.25);
    }
  }

  @Test
  void aMissThatNoWriteFollowsDoesNotBringItsKeyBack() {
    HitRateCurve curve = new HitRateCurve(10, () -> 0);
    IntStream.range(0, 20).forEach(curve::write);
    IntStream.range(0, 100).forEach(i -> curve.read(0, false));

    assertThat(curve.estimate(10)).isZero();
    assertThat(curve.estimate(20)).isOne();
  }

  @Test
  void theEstimateIsZeroBeforeAnyReadAndAfterAReset() {
    HitRateCurve curve = new HitRateCurve(10, () -> 0);
    curve.write(1);
    assertThat(curve.estimate(10)).isZero();
    curve.read(1, true);
    assertThat(curve.estimate(10)).isOne();
    curve.reset();
    assertThat(curve.estimate(10)).isZero();
  }

  @Test
  void aNegativeCapacityIsRefusedByName() {
    HitRateCurve curve = new HitRateCurve(10, () -> 0);
    List<Runnable> calls =
        List.of(
            () -> new HitRateCurve(-1, () -> 0), () -> curve.resize(-1), () -> curve.estimate(-1));

    for (Runnable call : calls) {
      assertThatIllegalArgumentException().isThrownBy(call::run).withMessageContaining("capacity");
    }
  }
}
