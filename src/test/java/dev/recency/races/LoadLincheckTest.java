package dev.recency.races;

import static dev.recency.races.Race.explore;
import static dev.recency.races.Race.require;
import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.LruCache;
import dev.recency.core.Rig;
import dev.recency.jcache.LruJCache;
import dev.recency.testing.FakeClock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** One load for a missing key, and no loaded value that outlasts a newer write. */
@Tag(ModelChecker.TAG)
class LoadLincheckTest {
  private static final Duration AGE = Duration.ofMinutes(1);

  @Test
  void threadsThatMissOneKeyShareOneLoad() {
    explore(
        () -> {
          LruCache<String, Integer> cache = Fixtures.build(Fixtures.builder(2));
          AtomicInteger loads = new AtomicInteger();
          Runnable reader =
              () -> require(cache.get("a", key -> loads.incrementAndGet()) == 1, "a second load");
          return Race.on(cache, reader, reader).then(() -> assertThat(cache.get("a")).isOne());
        });
  }

  @Test
  void aRemovalDuringALoadWins() {
    invalidateDuringLoad(cache -> cache.remove("a"));
  }

  @Test
  void aClearDuringALoadWins() {
    invalidateDuringLoad(LruCache::clear);
  }

  @Test
  void aWriteDuringALoadWinsEvenIfItIsEvicted() {
    invalidateDuringLoad(
        cache -> {
          cache.put("a", 2);
          cache.pollEldest();
        });
  }

  @Test
  void loadersThatAskForEachOthersKeysEndAndLeaveNothingBehind() {
    explore(
        () -> {
          LruCache<String, Integer> cache = Fixtures.build(Fixtures.builder(2));
          return Race.on(cache, () -> loadFrom(cache, "a", "b"), () -> loadFrom(cache, "b", "a"))
              .then(() -> assertThat(cache.keys().size()).isIn(0, 2));
        });
  }

  @Test
  void aPutFindsASpilledKeyWhileItsLoadIsStored() {
    explore(
        3,
        () -> {
          LruCache<String, Integer> cache = Fixtures.build(Fixtures.builder(9));
          List.of("BBAa", "BBBB").forEach(key -> cache.put(key, 0));
          return Race.on(cache, () -> cache.get("AaAa", key -> 1), () -> cache.put("AaAa", 2))
              .then(() -> assertThat(Rig.spilled(cache)).isOne())
              .then(() -> assertThat(cache.peek("AaAa")).isEqualTo(2));
        });
  }

  @Test
  void bulkLoadsInOppositeOrdersLoadEachKeyOnce() {
    explore(
        () -> {
          Database<String, Integer> database = new Database<>();
          LruJCache<String, Integer> cache = readingThrough(database);
          return Race.on(
                  cache,
                  () -> require(cache.getAll(Fixtures.inOrder("a", "b")).size() == 2, "a miss"),
                  () -> require(cache.getAll(Fixtures.inOrder("b", "a")).size() == 2, "a miss"))
              .then(() -> assertThat(database.reads).hasValue(2));
        });
  }

  @Test
  void aBulkLoadNeverDeadlocksWithAProcessorThatReadsOneOfItsKeys() {
    explore(
        () -> {
          LruJCache<String, Integer> cache = readingThrough(new Database<>());
          cache.put("b", 1);
          return Race.on(
              cache,
              () -> cache.loadAll(Fixtures.inOrder("b", "a"), true, null),
              () -> require(cache.invoke("b", (entry, unused) -> cache.get("a")) == 1, "a miss"));
        });
  }

  @Test
  void aLoadDoesNotUndoAWriteThrough() {
    explore(
        () -> {
          Database<String, Integer> database = new Database<>();
          LruJCache<String, Integer> cache = readingThrough(database);
          return Race.on(
                  cache,
                  () -> cache.get("a"),
                  () -> {
                    cache.put("a", 2);
                    cache.invoke("a", Fixtures::increment);
                  })
              .then(() -> assertThat(cache.peek("a")).isEqualTo(3))
              .then(() -> assertThat(database.rows).containsEntry("a", 3));
        });
  }

  @Test
  void twoReadersOfAnOldEntryStartOneReload() {
    explore(
        () -> {
          LruCache<String, Integer> cache = dueForRefresh();
          AtomicInteger loads = new AtomicInteger();
          Runnable reader = () -> cache.get("a", key -> 10 + loads.incrementAndGet());
          return Race.on(cache, reader, reader)
              .then(() -> assertThat(cache.peek("a")).isEqualTo(11))
              .then(() -> assertThat(loads).hasValue(1));
        });
  }

  @Test
  void aWriteDuringARefreshWins() {
    explore(
        () -> {
          LruCache<String, Integer> cache = dueForRefresh();
          return Race.on(cache, () -> cache.get("a", key -> 10), () -> cache.put("a", 2))
              .then(() -> assertThat(cache.peek("a")).isEqualTo(2));
        });
  }

  private static void invalidateDuringLoad(Consumer<LruCache<String, Integer>> invalidation) {
    explore(
        () -> {
          LruCache<String, Integer> cache = Fixtures.build(Fixtures.builder(2));
          Rig.setBuckets(cache, 1);
          AtomicInteger source = new AtomicInteger(1);
          Function<String, Integer> loader = key -> source.get();
          return Race.on(
                  cache,
                  () -> cache.get("a", loader),
                  () -> {
                    source.set(2);
                    invalidation.accept(cache);
                  })
              .then(() -> assertThat(cache.peek("a")).isIn(null, 2));
        });
  }

  private static void loadFrom(LruCache<String, Integer> cache, String key, String other) {
    try {
      cache.get(key, unused -> cache.get(other, innermost -> 1));
    } catch (IllegalStateException e) {
      require(e.getMessage().contains("refused a deadlock"), e.getMessage());
    }
  }

  private static LruJCache<String, Integer> readingThrough(Database<String, Integer> database) {
    database.rows.putAll(Map.of("a", 1, "b", 1));
    return Fixtures.create(database.behind(Fixtures.configuration(2)));
  }

  private static LruCache<String, Integer> dueForRefresh() {
    FakeClock clock = new FakeClock();
    LruCache<String, Integer> cache =
        Fixtures.build(Fixtures.builder(2).refreshAfter(AGE).clock(clock));
    cache.put("a", 1);
    clock.advance(AGE);
    return cache;
  }
}
