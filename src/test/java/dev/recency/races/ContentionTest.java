package dev.recency.races;

import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.LruCache;
import dev.recency.core.Rig;
import dev.recency.testing.Caches;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Phaser;
import java.util.concurrent.TimeUnit;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What order promises while real threads overlap, and after. */
class ContentionTest {
  private static final int SIZE = 2_000;
  private static final int THREADS = 6;

  /** The documented limit: so many more uses by a thread that overlapped, and order is exact. */
  private static final int LAST_INEXACT_USES = 512;

  @RegisterExtension final Caches caches = new Caches();

  private final LruCache<Integer, Integer> cache = caches.track(LruCache.withCapacity(SIZE));

  @BeforeEach
  void fill() {
    range(0, SIZE).forEach(key -> cache.put(key, key));
  }

  @RepeatedTest(5)
  void aSingleReadAmongManySavesItsEntry() {
    int half = SIZE / 2;
    together(
        thread -> {
          for (int key = thread; key < half; key += THREADS) {
            cache.get(key);
            hammer(100);
          }
        });

    range(SIZE, SIZE + half - 10).forEach(key -> cache.put(key, key));

    assertThat(range(0, SIZE).stream().filter(key -> !cache.containsKey(key)).toList())
        .as("the victims")
        .isEqualTo(range(half, SIZE - 10));
  }

  @RepeatedTest(5)
  void orderIsExactAgainSoonAfterTheOverlapEnds() {
    List<Integer> order = shuffled();
    Phaser overlap = new Phaser(THREADS);
    together(
        thread -> {
          hammer(50_000);
          overlap.arriveAndAwaitAdvance();
          if (thread == 0) {
            hammer(LAST_INEXACT_USES);
            order.forEach(cache::get);
          }
        });

    assertThat(cache.keys()).isEqualTo(order);
  }

  @RepeatedTest(5)
  void orderIsExactAtOnceForAThreadThatDidNotOverlap() {
    List<Integer> order = shuffled();
    together(thread -> hammer(50_000));

    order.forEach(cache::get);

    assertThat(cache.keys()).isEqualTo(order);
  }

  @Test
  void threadsThatTakeTurnsGetExactOrder() {
    List<Integer> order = shuffled();
    Phaser turns = new Phaser(THREADS);
    together(
        thread -> {
          for (int from = 0; from < SIZE; from += 20) {
            if (from / 20 % THREADS == thread) {
              order.subList(from, from + 20).forEach(cache::get);
            }
            turns.arriveAndAwaitAdvance();
          }
        });

    assertThat(cache.keys()).isEqualTo(order);
  }

  @Test
  void hitsWhileTheLockIsHeldDoNotWaitAndKeepTheirOrder() {
    List<Integer> order = shuffled();

    Rig.underLock(cache, () -> inThreads(1, thread -> order.forEach(cache::get)));

    assertThat(cache.keys()).isEqualTo(order);
  }

  @Test
  void noReadIsForgottenHoweverManyWaitForTheLock() {
    int half = SIZE / 2;
    Rig.underLock(
        cache,
        () ->
            together(
                thread -> {
                  hammer(40_000);
                  IntStream.iterate(thread, key -> key < half, key -> key + THREADS)
                      .forEach(cache::get);
                }));

    assertThat(cache.keys().subList(0, half - 10)).isEqualTo(range(half, SIZE - 10));
  }

  /** Reads the ten newest keys again and again. */
  private void hammer(int reads) {
    for (int read = 0; read < reads; read++) {
      cache.get(SIZE - 1 - read % 10);
    }
  }

  private static void together(IntConsumer work) {
    inThreads(THREADS, work);
  }

  private static void inThreads(int threads, IntConsumer work) {
    Phaser start = new Phaser(threads);
    CompletableFuture<?>[] all = new CompletableFuture<?>[threads];
    for (int thread : range(0, threads)) {
      all[thread] =
          CompletableFuture.runAsync(
              () -> {
                start.arriveAndAwaitAdvance();
                work.accept(thread);
              },
              task -> new Thread(task).start());
    }
    CompletableFuture.allOf(all).orTimeout(2, TimeUnit.MINUTES).join();
  }

  private static List<Integer> shuffled() {
    List<Integer> keys = new ArrayList<>(range(0, SIZE));
    Collections.shuffle(keys, new Random(1));
    return keys;
  }

  private static List<Integer> range(int from, int to) {
    return IntStream.range(from, to).boxed().toList();
  }
}
