package dev.recency.behaviour;

import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.Eviction;
import dev.recency.LruEntry;
import dev.recency.LruOperations;
import dev.recency.behaviour.Face.Subject;
import dev.recency.jcache.LruConfiguration;
import dev.recency.testing.Workloads;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** What a user gains by the adaptive policy, and what the order of the entries then means. */
class AdaptiveEvictionTest extends Scenario {
  private static final int SIZE = 1_000;

  @Face.Both
  void aScanDoesNotFlushTheKeysThatAreInUse(Face face) {
    Subject cache = face.create(caches, adaptive().setCapacity(SIZE));
    read(cache, "hot", Workloads.loop(10 * SIZE, SIZE / 2));
    read(cache, "scan", Workloads.loop(10 * SIZE, 10 * SIZE));
    assertThat(count(cache, "hot")).isGreaterThan(SIZE / 2 * 9 / 10);
  }

  @Face.Both
  void ofKeysThatAreReadAlikeTheLightOnesStay(Face face) {
    Subject cache =
        face.create(
            caches,
            adaptive()
                .setMaxWeight(2 * SIZE)
                .setWeigher((key, value) -> key.startsWith("h") ? 20 : 1));
    for (int key : Workloads.zipf(20 * SIZE, SIZE, 0, 1)) {
      cache.get("light" + key);
      cache.get("heavy" + key);
    }
    assertThat(count(cache, "light")).isGreaterThan(SIZE * 9 / 10);
    assertThat(cache.view().weight()).isBetween(2L * SIZE - 20, 2L * SIZE);
  }

  @Face.Both
  void anEntryThatHasGrownHeavyGoesFirst(Face face) {
    Subject cache =
        face.create(
            caches, adaptive().setMaxWeight(SIZE).setWeigher((key, value) -> value.length()));
    IntStream.range(0, 8).forEach(key -> cache.put("" + key, "x"));
    cache.put("3", "x".repeat(SIZE / 2));
    IntStream.range(8, 12).forEach(key -> cache.put("" + key, "x"));
    assertThat(cache.view().keys()).startsWith("3");
  }

  @Face.Both
  void weightsCountForNothingWhileTheCapacityIsWhatBounds(Face face) {
    Subject cache =
        face.create(
            caches,
            adaptive()
                .setCapacity(SIZE)
                .setMaxWeight(100 * SIZE)
                .setWeigher((key, value) -> key.startsWith("h") ? 20 : 1));
    for (int key : Workloads.zipf(20 * SIZE, SIZE, 0, 1)) {
      cache.get("light" + key);
      cache.get("heavy" + key);
    }
    assertThat(count(cache, "heavy")).isBetween(SIZE * 4L / 10, SIZE * 6L / 10);
  }

  @Face.Both
  void theEldestIsFirstInTheViewsAndIsTheNextToGo(Face face) {
    Subject cache = face.create(caches, adaptive().setCapacity(100));
    int next = 0;
    for (int key : Workloads.zipf(2_000, 400, 0.8, 1)) {
      cache.get("key" + key);
      if (cache.view().size() == 100) {
        LruEntry<String, String> eldest = cache.view().eldest().orElseThrow();
        assertThat(cache.view().entries()).hasSize(100).startsWith(eldest);
        if (next++ % 2 == 0) {
          cache.put("new" + next, "");
        } else {
          assertThat(cache.view().pollEldest()).contains(eldest);
        }
        assertThat(cache.view().containsKey(eldest.key())).isFalse();
      }
    }
    assertThat(next).isGreaterThan(500);
  }

  @Face.Both
  void aCacheThatNeverFillsStillListsAndGivesUpItsIdleEntriesFirst(Face face) {
    Subject cache = face.create(caches, adaptive().setCapacity(LruOperations.UNBOUNDED));
    for (int step = 0; step < SIZE; step++) {
      cache.get("idle" + step);
      cache.get("hot" + step % 100);
    }
    assertThat(cache.view().keys().subList(0, SIZE * 8 / 10))
        .allMatch(key -> key.startsWith("idle"));

    List<String> polled = new ArrayList<>();
    while (cache.view().size() > 0) {
      polled.add(cache.view().pollEldest().orElseThrow().key());
    }
    assertThat(polled).hasSize(SIZE + 100).doesNotHaveDuplicates();
    assertThat(polled.subList(0, SIZE / 2)).allMatch(key -> key.startsWith("idle"));
  }

  @Face.Both
  void shrinkingKeepsThePopularKeysAndTheCacheLearnsOnAtEachSize(Face face) {
    Subject cache = face.create(caches, adaptive().setCapacity(4 * SIZE));
    read(cache, "key", Workloads.zipf(50 * SIZE, 20 * SIZE, 1, 1));
    cache.view().resize(SIZE / 2);
    assertThat(IntStream.range(0, 50).filter(key -> cache.view().containsKey("key" + key)))
        .hasSizeGreaterThan(45);

    for (int size : new int[] {SIZE / 2, 2 * SIZE}) {
      cache.view().resize(0);
      cache.view().resize(size);
      read(cache, "loop", Workloads.loop(30 * size, 2 * size));
      long before = cache.view().stats().hits();
      read(cache, "loop", Workloads.loop(10 * size, 2 * size));
      assertThat(cache.view().stats().hits() - before).isGreaterThan(4L * size);
      cache.clear();
    }
  }

  @Face.Both
  void everyPutIsReadableWhenItReturnsHoweverPopularTheOthers(Face face) {
    for (int capacity : new int[] {1, 2, 17, SIZE}) {
      Subject cache = face.create(caches, adaptive().setCapacity(capacity));
      read(cache, "hot", Workloads.loop(20 * capacity, capacity));
      for (int key = 0; key < 3 * SIZE; key++) {
        cache.put("lock" + key, "held");
        assertThat(cache.view().peek("lock" + key)).isEqualTo("held");
        cache.get("hot" + key % capacity);
      }
      assertThat(cache.view().size()).isEqualTo(capacity);
    }
  }

  private LruConfiguration<String, String> adaptive() {
    return readThrough().setEviction(Eviction.ADAPTIVE);
  }

  private static void read(Subject cache, String prefix, int[] keys) {
    for (int key : keys) {
      cache.get(prefix + key);
    }
  }

  private static long count(Subject cache, String prefix) {
    return cache.view().keys().stream().filter(key -> key.startsWith(prefix)).count();
  }
}
