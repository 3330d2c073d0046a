package dev.recency.races;

import static dev.recency.races.Race.explore;
import static dev.recency.races.Race.require;
import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.LruCache;
import dev.recency.jcache.LruJCache;
import dev.recency.testing.FakeClock;
import java.time.Duration;
import javax.cache.expiry.ExpiryPolicy;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Time passes in the middle of other calls. {@code size()} does what the timer's sweep does. */
@Tag(ModelChecker.TAG)
class ExpiryLincheckTest {
  private static final Duration LIFETIME = Duration.ofMinutes(10);

  @Test
  void anEntryExpiresOnceHoweverManyFindIt() {
    explore(
        () -> {
          Timed timed = new Timed(Fixtures.builder(2).expireAfterWrite(LIFETIME));
          timed.pass(10);
          return timed
              .race(
                  () -> require(timed.cache.get("a") == null, "a stale read"),
                  () -> require(timed.cache.remove("a") == null, "a stale removal"),
                  () -> require(timed.cache.size() == 0, "a stale count"))
              .then(() -> assertThat(timed.cache.stats().expirations()).isOne());
        });
  }

  @Test
  void aReadAfterTheDeadlineNeverPairsTheOldValueWithTheNewLifetime() {
    explore(
        () -> {
          Timed timed = new Timed(Fixtures.builder(2).expireAfterWrite(LIFETIME));
          timed.pass(5);
          return timed
              .race(
                  () -> timed.cache.put("a", 2),
                  () -> {
                    timed.pass(5);
                    require(timed.cache.getOrDefault("a", 2) == 2, "a stale read");
                  })
              .then(() -> assertThat(timed.cache.get("a")).isEqualTo(2));
        });
  }

  @Test
  void aSnapshotShowsNoEntryThatExpiredBeforeItBegan() {
    explore(
        () -> {
          FakeClock clock = new FakeClock();
          LruCache<String, Integer> cache = Fixtures.build(Fixtures.builder(2).clock(clock));
          return Race.on(
              cache,
              () -> cache.put("a", 1, LIFETIME),
              () -> {
                if (cache.containsKey("a")) {
                  clock.advance(LIFETIME);
                  require(cache.eldest().isEmpty(), "a stale entry");
                }
              });
        });
  }

  @Test
  void aReadThatHasReturnedKeepsItsEntryFromTheSweep() {
    explore(
        () -> {
          Timed timed = new Timed(Fixtures.builder(2).expireAfterAccess(LIFETIME));
          timed.pass(5);
          return timed
              .race(
                  () -> {
                    timed.cache.get("a");
                    timed.pass(5);
                    require(timed.cache.containsKey("a"), "an early expiry");
                  },
                  () -> require(timed.cache.size() == 1, "an early expiry"))
              .then(() -> timed.pass(5))
              .then(() -> assertThat(timed.cache.size()).isZero());
        });
  }

  @Test
  void anExpiredEntryGoesBeforeALiveOne() {
    explore(
        () -> {
          Timed timed = new Timed(Fixtures.builder(2));
          timed.cache.put("b", 1, LIFETIME);
          timed.pass(10);
          return timed
              .race(() -> timed.cache.put("c", 1), () -> timed.cache.get("b"))
              .then(() -> assertThat(timed.cache.keys()).containsExactly("a", "c"));
        });
  }

  @Test
  void theSweepHearsOfADeadlineThatAReadBroughtNearer() {
    explore(
        () -> {
          FakeClock clock = new FakeClock();
          LruJCache<String, Integer> cache =
              Fixtures.create(
                  Fixtures.configuration(2).setClock(clock).setExpiryPolicyFactory(Brief::new));
          cache.put("a", 1);
          return Race.on(
              cache,
              () -> {
                cache.get("a");
                clock.advance(LIFETIME);
                require(!cache.keys().contains("a") && cache.size() < 2, "a late expiry");
              },
              () -> cache.put("b", 1));
        });
  }

  /** A cache whose key a was written at minute 0. */
  private static final class Timed {
    final LruCache<String, Integer> cache;
    private final FakeClock clock = new FakeClock();

    Timed(LruCache.Builder<String, Integer> builder) {
      cache = Fixtures.build(builder.clock(clock));
      cache.put("a", 1);
    }

    void pass(int minutes) {
      clock.advance(Duration.ofMinutes(minutes));
    }

    Race race(Runnable... threads) {
      return Race.on(cache, threads);
    }
  }

  /** An entry lives for a day, or for a minute once it is read. */
  private static final class Brief implements ExpiryPolicy {
    @Override
    public javax.cache.expiry.Duration getExpiryForCreation() {
      return javax.cache.expiry.Duration.ONE_DAY;
    }

    @Override
    public javax.cache.expiry.Duration getExpiryForAccess() {
      return javax.cache.expiry.Duration.ONE_MINUTE;
    }

    @Override
    public javax.cache.expiry.Duration getExpiryForUpdate() {
      return null;
    }
  }
}
