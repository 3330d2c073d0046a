package dev.recency.races;

import static dev.recency.races.Race.explore;
import static dev.recency.races.Race.require;
import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.jcache.LruJCache;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import javax.cache.event.CacheEntryListenerException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A key's events arrive once each and in the order of its changes, whatever listeners do. */
@Tag(ModelChecker.TAG)
class EventLincheckTest {
  @Test
  void eventsKeepTheirOrderWhileAKeyLeavesAndReturns() {
    explore(
        () -> {
          Heard heard = new Heard(2);
          heard.cache.put("a", 0);
          return heard.race(
              () -> {
                heard.cache.remove("a");
                heard.put("a", 1);
              },
              () -> heard.put("a", 2));
        });
  }

  @Test
  void writersThatEvictEachOthersKeysKeepBothInOrder() {
    explore(
        () -> {
          Heard heard = new Heard(1);
          heard.cache.put("b", 0);
          return heard.race(() -> heard.put("a", 1), () -> heard.put("b", 2));
        });
  }

  @Test
  void threeWritersTakeTheirTurns() {
    explore(
        2,
        () -> {
          Heard heard = new Heard(1);
          return heard.race(
              () -> heard.put("a", 1), () -> heard.put("a", 2), () -> heard.put("a", 3));
        });
  }

  @Test
  void aListenerMayWriteItsOwnKeyWhileAnotherWriterWaitsForItsTurn() {
    explore(
        () -> {
          Heard heard = new Heard(1);
          heard.reaction = (key, value) -> heard.putIf(value == 1, "a");
          return heard.race(() -> heard.put("a", 1), () -> heard.put("a", 2));
        });
  }

  @Test
  void listenersMayWriteEachOthersKeys() {
    explore(
        () -> {
          Heard heard = new Heard(2);
          heard.reaction = (key, value) -> heard.putIf(value > 0, key.equals("a") ? "b" : "a");
          return heard.race(() -> heard.put("a", 1), () -> heard.put("b", 2));
        });
  }

  @Test
  void aListenerMayWaitForAProcessorThatWritesTheListenersKey() {
    explore(
        () -> {
          Heard heard = new Heard(2);
          heard.reaction = (key, value) -> heard.putIf(value == 1, "b");
          return heard.race(
              () -> heard.put("a", 1),
              () -> heard.cache.invoke("b", (entry, unused) -> heard.cache.getAndPut("a", 2)));
        });
  }

  @Test
  void aListenerThatThrowsBlamesItsOwnCallerAndPassesTheTurnOn() {
    explore(
        () -> {
          Heard heard = new Heard(1);
          heard.reaction =
              (key, value) -> {
                if (value == 1) {
                  throw new CacheEntryListenerException();
                }
              };
          boolean[] wasBlamed = {false};
          Runnable blamed =
              () -> {
                try {
                  heard.put("a", 1);
                } catch (CacheEntryListenerException e) {
                  wasBlamed[0] = true;
                }
              };
          return heard
              .race(blamed, () -> heard.put("a", 2))
              .then(() -> assertThat(wasBlamed[0]).isTrue());
        });
  }

  /** A cache with a synchronous listener. */
  private static final class Heard {
    final LruJCache<String, Integer> cache;
    BiConsumer<String, Integer> reaction = (key, value) -> {};
    private final Replay<String, Integer> replay = new Replay<>();
    private final Set<Integer> values = ConcurrentHashMap.newKeySet();

    Heard(int capacity) {
      cache = Fixtures.create(Fixtures.configuration(capacity));
      cache.registerCacheEntryListener(
          Replay.listener(
              true,
              event -> {
                replay.apply(event);
                values.add(event.getValue());
                reaction.accept(event.getKey(), event.getValue());
              }));
    }

    void put(String key, int value) {
      cache.put(key, value);
      require(values.contains(value), "a write returned before its listener had run");
    }

    void putIf(boolean condition, String key) {
      if (condition) {
        cache.put(key, -1);
      }
    }

    Race race(Runnable... threads) {
      return Race.on(cache, threads).then(() -> replay.checkAgainst(cache));
    }
  }
}
