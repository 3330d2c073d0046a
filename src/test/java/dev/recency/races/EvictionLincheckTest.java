package dev.recency.races;

import static dev.recency.races.Race.explore;
import static dev.recency.races.Race.require;
import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.LruCache;
import dev.recency.LruEntry;
import dev.recency.LruOperations;
import dev.recency.RemovalCause;
import dev.recency.core.Rig;
import dev.recency.jcache.LruJCache;
import dev.recency.testing.Policies;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Races in which the very keys in use are evicted, so the victim depends on the schedule. */
@Tag(ModelChecker.TAG)
@Tag(Policies.BOTH)
class EvictionLincheckTest {
  @Test
  void callsAndEvictionsAreLinearizableInACacheOfOne() {
    explore(
        () -> {
          Calls calls = new Calls();
          calls.use(Fixtures.build(Fixtures.builder(1).removalListener(calls::onRemoval)));
          return calls.rewriteAgainstEviction();
        });
  }

  @Test
  void callsAndEvictionsAreLinearizableInAJCacheOfOne() {
    explore(
        () -> {
          Calls calls = new Calls();
          calls.use(
              Fixtures.create(Fixtures.configuration(1).setRemovalListener(calls::onRemoval)));
          return calls.rewriteAgainstEviction();
        });
  }

  @Test
  void callsAndEvictionsAreLinearizableUnderABoundOnWeight() {
    explore(
        () -> {
          Calls calls = new Calls();
          LruCache<String, Integer> cache =
              Fixtures.build(
                  Fixtures.builder(9)
                      .maxWeight(4, (key, value) -> value)
                      .removalListener(calls::onRemoval));
          calls.use(cache);
          calls.put("a", 1);
          calls.put("b", 2);
          return calls
              .race(
                  () -> calls.put("a", 5),
                  () -> {
                    calls.get("a");
                    calls.put("a", 3);
                  })
              .then(() -> assertThat(cache.weight()).isLessThanOrEqualTo(4));
        });
  }

  @Test
  void anUpdateInPlaceIsEitherEvictedOrStoredAnew() {
    explore(
        () -> {
          LruCache<String, Integer> cache = Fixtures.build(Fixtures.builder(1));
          cache.put("a", 1);
          Integer[] replaced = {null};
          List<LruEntry<String, Integer>> evicted = new ArrayList<>();
          return Race.on(
                  cache,
                  () -> replaced[0] = cache.put("a", 2),
                  () -> evicted.addAll(cache.push("b", 3)))
              .then(
                  () ->
                      assertThat(replaced[0] + " " + evicted + " " + cache)
                          .isIn("1 [a:2] b:3", "null [a:1] a:2"));
        });
  }

  @Test
  void aReadThatHasReturnedSavesItsEntryFromTheNextEviction() {
    explore(
        () -> {
          LruCache<String, Integer> cache = filled(4, "a", "b", "c", "d");
          return Race.on(
              cache,
              () -> {
                boolean wasRead = cache.get("a") != null;
                cache.put("e", 1);
                require(!wasRead || cache.containsKey("a"), "a was evicted after a read");
              },
              () -> {
                cache.get("d");
                cache.put("c", 2);
              });
        });
  }

  @Test
  void putsWithoutAClaimCreateAKeyOnceWhileTheyEvict() {
    explore(
        () -> {
          LruCache<String, Integer> cache = filled(2, "a", "b");
          Integer[] replaced = new Integer[2];
          return Race.on(
                  cache,
                  () -> replaced[0] = cache.put("c", 2),
                  () -> replaced[1] = cache.put("c", 3))
              .then(
                  () ->
                      assertThat(replaced[0] + " " + replaced[1] + " " + cache)
                          .isIn("null 2 b:1 < c:3", "3 null b:1 < c:2"));
        });
  }

  @Test
  void anUpdateWithoutAClaimIsNotLostToTheEvictionOfItsEntry() {
    for (Duration lifetime : List.of(Duration.ofNanos(Long.MAX_VALUE), Duration.ofHours(1))) {
      explore(
          () -> {
            LruCache<String, Integer> cache = filled(2, "a", "b");
            Integer[] replaced = {null};
            List<LruEntry<String, Integer>> evicted = new ArrayList<>();
            return Race.on(
                    cache,
                    () -> replaced[0] = cache.put("a", 2, lifetime),
                    () -> evicted.addAll(cache.push("c", 3)))
                .then(
                    () ->
                        assertThat(replaced[0] + " " + evicted + " " + cache.peek("a"))
                            .isIn("1 [b:1] 2", "1 [a:2] null", "null [a:1] 2"));
          });
    }
  }

  /** Adaptive eviction promises no order between two entries that are both new. */
  @Tag(Policies.LRU_ONLY)
  @Test
  void aReadFollowsItsEntryToAnotherSlot() {
    explore(
        () -> {
          LruCache<String, Integer> cache = filled(40);
          IntStream.range(0, 31).forEach(key -> cache.put("" + key, 1));
          List.of("a", "b").forEach(key -> cache.put(key, 1));
          IntStream.range(0, 31).forEach(key -> cache.remove("" + key));
          return Race.on(cache, () -> cache.get("a"), () -> cache.resize(2))
              .then(() -> assertThat(Rig.slots(cache)).isEqualTo(31))
              .then(() -> assertThat(cache.keys()).containsExactly("b", "a"));
        });
  }

  @Test
  void theBoundHoldsWhenAResizeRacesWithInsertions() {
    explore(
        () -> {
          LruCache<String, Integer> cache = filled(3, "a", "b", "c");
          return Race.on(cache, () -> cache.resize(1), () -> cache.put("d", 1))
              .then(() -> assertThat(cache.keys()).containsExactly("d"))
              .then(() -> assertThat(cache.stats().evictions()).isEqualTo(3));
        });
  }

  @Test
  void anEntryIsTakenOnceByThoseWhoPollAndRemove() {
    explore(
        () -> {
          LruCache<String, Integer> cache = filled(3, "a", "b");
          Object[] taken = new Object[2];
          return Race.on(
                  cache,
                  () -> taken[0] = cache.pollEldest().orElseThrow().key(),
                  () -> taken[1] = cache.remove("a"))
              .then(
                  () ->
                      assertThat(taken[0] + " " + taken[1] + " " + cache.keys())
                          .isIn("a null [b]", "b 1 []"));
        });
  }

  @Test
  void theCurveMissesNoWriteWhileItSkipsReads() {
    explore(
        () -> {
          LruCache<String, Integer> cache = Fixtures.build(Fixtures.builder(4).hitRateCurve(true));
          cache.put("a", 1);
          return Race.on(
                  cache,
                  () -> cache.put("b", 1),
                  () -> {
                    cache.put("c", 1);
                    cache.get("a");
                  })
              .then(
                  () -> {
                    cache.resetHitRateCurve();
                    List.of("a", "b", "c").forEach(cache::get);
                    assertThat(cache.estimatedHitRate(3)).isEqualTo(1);
                  });
        });
  }

  private static LruCache<String, Integer> filled(int capacity, String... keys) {
    LruCache<String, Integer> cache = Fixtures.build(Fixtures.builder(capacity));
    List.of(keys).forEach(key -> cache.put(key, 1));
    return cache;
  }

  /** Calls either face, and keeps the history. */
  private static final class Calls {
    private final History history = new History();
    private LruOperations<String, Integer> cache;
    private Function<String, Integer> reader;
    private BiFunction<String, Integer, Integer> writer;

    void use(LruCache<String, Integer> face) {
      cache = face;
      reader = face::get;
      writer = face::put;
    }

    void use(LruJCache<String, Integer> face) {
      cache = face;
      reader = face::get;
      writer = face::getAndPut;
    }

    void get(String key) {
      history.begin();
      Integer value = reader.apply(key);
      history.add(key, value, value);
    }

    void put(String key, int value) {
      history.begin();
      history.add(key, writer.apply(key, value), value);
    }

    void onRemoval(String key, Integer value, RemovalCause cause) {
      if (cause == RemovalCause.EVICTED) {
        history.add(key, value, null);
      }
    }

    Race rewriteAgainstEviction() {
      put("a", 1);
      return race(
          () -> {
            put("a", 2);
            get("b");
          },
          () -> {
            put("b", 3);
            get("a");
          });
    }

    Race race(Runnable... threads) {
      return Race.on(cache, threads).then(() -> history.check(Replay.contentsOf(cache)));
    }
  }
}
