package dev.recency.races;

import static dev.recency.races.Race.explore;
import static dev.recency.races.Race.require;
import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.core.Rig;
import dev.recency.jcache.LruJCache;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import javax.cache.Cache;
import javax.cache.processor.EntryProcessorException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** One writer to a key at a time, every waiter woken, and no key left claimed. */
@Tag(ModelChecker.TAG)
class ClaimLincheckTest {
  @Test
  void threeProcessorsOfAnAbsentKeyLoseNoUpdate() {
    explore(
        2,
        () -> {
          LruJCache<String, Integer> cache = Fixtures.create(Fixtures.configuration(2));
          Runnable increment = () -> cache.invoke("a", Fixtures::increment);
          return Race.on(cache, increment, increment, increment)
              .then(() -> assertThat(cache.get("a")).isEqualTo(3));
        });
  }

  @Test
  void aProcessorThatThrowsHandsTheKeyOn() {
    explore(
        () -> {
          LruJCache<String, Integer> cache = Fixtures.create(Fixtures.configuration(2));
          Runnable failure =
              () -> {
                throw new IllegalStateException();
              };
          return Race.on(
                  cache,
                  () -> require(!completes(cache, "a", failure), "the failure was swallowed"),
                  () -> cache.put("a", 1))
              .then(() -> assertThat(cache.get("a")).isOne());
        });
  }

  @Test
  void ofTwoProcessorsThatWriteEachOthersKeysAtMostOneIsRefused() {
    explore(
        () -> {
          LruJCache<String, Integer> cache = Fixtures.create(Fixtures.configuration(2));
          cache.put("a", 0);
          cache.put("b", 0);
          AtomicInteger completed = new AtomicInteger();
          return Race.on(
                  cache,
                  () -> completed.addAndGet(completes(cache, "a", () -> cache.put("b", 1)) ? 1 : 0),
                  () -> completed.addAndGet(completes(cache, "b", () -> cache.put("a", 1)) ? 1 : 0))
              .then(() -> assertThat(completed).hasPositiveValue())
              .then(() -> assertThat(completed).hasValue(cache.get("a") + cache.get("b")));
        });
  }

  @Test
  void aProcessorCommitsEvenIfItsEntryIsEvictedMeanwhile() {
    explore(
        () -> {
          Replay<String, Integer> replay = new Replay<>();
          LruJCache<String, Integer> cache = Fixtures.create(Fixtures.configuration(1));
          cache.registerCacheEntryListener(Replay.listener(true, replay::apply));
          cache.put("a", 5);
          return Race.on(
                  cache, () -> cache.invoke("a", Fixtures::increment), () -> cache.put("b", 0))
              .then(() -> replay.checkAgainst(cache))
              .then(() -> assertThat(cache.entries().toString()).isIn("[a:6]", "[a:1]", "[b:0]"));
        });
  }

  @Test
  void nothingComputedFromAValueOutlastsAClear() {
    explore(
        () -> {
          LruJCache<String, Integer> cache = Fixtures.create(Fixtures.configuration(2));
          cache.put("a", 5);
          Rig.setBuckets(cache, 1);
          return Race.on(cache, () -> cache.invoke("a", Fixtures::increment), cache::clear)
              .then(() -> assertThat(cache.get("a")).isIn(null, 1));
        });
  }

  @Test
  void bulkWritesInOppositeOrdersLeaveCacheAndDatabaseEqual() {
    explore(
        2,
        () -> {
          Database<String, Integer> database = new Database<>();
          LruJCache<String, Integer> cache =
              Fixtures.create(database.behind(Fixtures.configuration(2)));
          cache.put("a", 0);
          Map<String, Integer> both = new LinkedHashMap<>();
          both.put("a", 1);
          both.put("b", 1);
          return Race.on(
                  cache,
                  () -> cache.putAll(both),
                  () -> cache.removeAll(Fixtures.inOrder("b", "a")))
              .then(() -> assertThat(Replay.contentsOf(cache)).isEqualTo(database.rows));
        });
  }

  private static boolean completes(Cache<String, Integer> cache, String key, Runnable processor) {
    try {
      return cache.invoke(
          key,
          (entry, unused) -> {
            processor.run();
            return true;
          });
    } catch (EntryProcessorException e) {
      return false;
    }
  }
}
