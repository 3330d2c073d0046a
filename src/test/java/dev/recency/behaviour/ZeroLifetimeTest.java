package dev.recency.behaviour;

import static dev.recency.behaviour.Answers.HOUR;
import static java.time.Duration.ZERO;
import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.LruOperations;
import dev.recency.behaviour.Face.Subject;
import dev.recency.jcache.LruConfiguration;
import dev.recency.jcache.LruJCache;
import dev.recency.testing.Policies;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A value with no lifetime is never live, so it takes no room from those that are. */
class ZeroLifetimeTest extends Scenario {
  /** It fits the bound on weight, but only alone. */
  private static final String HEAVY = "123";

  enum Bound {
    COUNT,
    WEIGHT
  }

  private final Answers policy = new Answers();

  @Face.Both
  void aPutOfANewKeyEvictsNothing(Face face) {
    for (Bound bound : Bound.values()) {
      Subject cache = full(face, bounded(bound, plain()));
      cache.view().put("x", HEAVY, ZERO);
      assertKeeps(cache.view(), "a", "b", "c");
    }
  }

  @Face.Both
  void aPutOverAnEntryEndsThatEntryAlone(Face face) {
    for (Bound bound : Bound.values()) {
      Subject cache = full(face, bounded(bound, plain()));
      cache.view().put("b", HEAVY, ZERO);
      cache.put("x", "X");
      assertKeeps(cache.view(), "a", "c", "x");
    }
  }

  @Face.Both
  void aValueTooHeavyForTheCacheIsNoEvictionEither(Face face) {
    Subject cache = full(face, bounded(Bound.WEIGHT, plain()));
    cache.view().put("x", HEAVY + HEAVY, ZERO);
    cache.view().put("b", HEAVY + HEAVY, ZERO);
    assertKeeps(cache.view(), "a", "c");
  }

  @Face.Both
  void putsAndLoadsUnderALifetimeOfZeroEvictNothing(Face face) {
    backend.rows.put("x", HEAVY);
    for (Bound bound : Bound.values()) {
      Subject cache = full(face, bounded(bound, readThrough()).setExpireAfterWrite(ZERO));
      assertThat(cache.get("x")).isEqualTo(HEAVY);
      cache.put("y", HEAVY);
      assertKeeps(cache.view(), "a", "b", "c");
      cache.put("b", HEAVY);
      assertKeeps(cache.view(), "a", "c");
    }
  }

  @Test
  void pushReportsNoVictims() {
    var builder = Policies.<String, String>builder().clock(clock).expireAfterAccess(ZERO);
    var cache = caches.track(builder.maxWeight(3, (key, value) -> value.length()).build());
    List.of("a", "b", "c").forEach(key -> cache.put(key, "V", HOUR));
    assertThat(cache.push("x", HEAVY)).isEmpty();
    assertThat(cache.push("b", HEAVY)).isEmpty();
    assertKeeps(cache, "a", "c");
  }

  @Each.NewEntry
  void aCreationThatThePolicyGivesNoTimeEvictsNothing(Write write) {
    backend.rows.put("x", HEAVY);
    for (Bound bound : Bound.values()) {
      var cache = fullUnderPolicy(bound);
      policy.creation = () -> ZERO;
      apply(write, cache, "x");
      assertKeeps(cache, "a", "b", "c");
    }
  }

  @Each.Update
  void anUpdateThatThePolicyGivesNoTimeEndsThatEntryAlone(Write write) {
    var cache = fullUnderPolicy(Bound.WEIGHT);
    policy.update = () -> ZERO;
    apply(write, cache, "b");
    assertKeeps(cache, "a", "c");
  }

  @ParameterizedTest
  @EnumSource(names = {"LOAD_BY_GET", "LOAD_BY_GET_ALL", "LOAD_BY_LOAD_ALL_REPLACING"})
  void aReloadThatThePolicyGivesNoTimeEndsThatEntryAlone(Write reload) {
    var cache = fullUnderPolicy(Bound.WEIGHT);
    policy.update = () -> ZERO;
    backend.rows.put("b", HEAVY);
    clock.advance(HOUR.dividedBy(2));
    reload.apply(cache, "b", "ignored");
    assertKeeps(cache, "a", "c");
  }

  @Test
  void aBulkWriteOfNewAndPresentKeysEndsOnlyThePresentOnes() {
    var cache = fullUnderPolicy(Bound.WEIGHT);
    policy.creation = () -> ZERO;
    policy.update = () -> ZERO;
    cache.putAll(Map.of("x", HEAVY, "b", HEAVY, "y", HEAVY));
    assertKeeps(cache, "a", "c");
  }

  private static void apply(Write write, LruJCache<String, String> cache, String key) {
    if (write.name().endsWith("WITH_LIFETIME")) {
      cache.put(key, HEAVY, ZERO);
    } else {
      write.apply(cache, key, HEAVY);
    }
  }

  private LruConfiguration<String, String> bounded(
      Bound bound, LruConfiguration<String, String> settings) {
    withDepartures(settings);
    return bound == Bound.COUNT
        ? settings.setCapacity(3)
        : settings.setMaxWeight(3).setWeigher((key, value) -> value.length());
  }

  private Subject full(Face face, LruConfiguration<String, String> settings) {
    Subject cache = face.create(caches, settings);
    List.of("a", "b", "c").forEach(key -> cache.view().put(key, "V", HOUR));
    return cache;
  }

  private LruJCache<String, String> fullUnderPolicy(Bound bound) {
    policy.creation = () -> HOUR;
    var settings = bounded(bound, wired()).setExpiryPolicyFactory(() -> policy);
    settings.setRefreshAfter(HOUR.dividedBy(2)).setExecutor(Runnable::run);
    return holding(settings, "a", "b", "c");
  }

  private void assertKeeps(LruOperations<String, String> cache, String... keys) {
    assertThat(cache.keys()).containsExactly(keys);
    assertThat(cache.size()).isEqualTo(keys.length);
    assertThat(cache.weight()).isEqualTo(keys.length);
    assertThat(cache.stats().evictions()).as("evictions").isZero();
    assertThat(departures).noneMatch(departure -> departure.startsWith("EVICTED"));
  }
}
