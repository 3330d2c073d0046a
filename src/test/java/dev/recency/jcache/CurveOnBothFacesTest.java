package dev.recency.jcache;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import dev.recency.Eviction;
import dev.recency.LruCache;
import dev.recency.LruOperations;
import dev.recency.testing.Caches;
import dev.recency.testing.FakeClock;
import dev.recency.testing.Workloads;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.LongFunction;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import javax.cache.integration.CacheLoader;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The oracle here is the product itself: the same calls, made on caches of the other sizes. */
@Tag("slow")
class CurveOnBothFacesTest {
  private static final int CAPACITY = 16;

  @RegisterExtension final Caches caches = new Caches();
  private final FakeClock clock = new FakeClock();

  private interface CoreRead extends ObjIntConsumer<LruCache<Integer, Integer>> {}

  private interface JCacheRead extends ObjIntConsumer<LruJCache<Integer, Integer>> {}

  static Stream<Named<CoreRead>> coreReads() {
    return Stream.of(
        Named.of("get with a loader", (cache, key) -> cache.get(key, same -> same)),
        Named.of(
            "get, then put",
            (cache, key) -> {
              if (cache.get(key) == null) {
                cache.put(key, key);
              }
            }));
  }

  static Stream<Named<JCacheRead>> jcacheReads() {
    return Stream.of(
        Named.of("get", (cache, key) -> cache.get(key)),
        Named.of("getAll", (cache, key) -> cache.getAll(Set.of(key))),
        Named.of("invoke", (cache, key) -> cache.invoke(key, (entry, none) -> entry.getValue())),
        Named.of("putIfAbsent", (cache, key) -> cache.putIfAbsent(key, key)),
        Named.of("getAndPut", (cache, key) -> cache.getAndPut(key, key)));
  }

  @ParameterizedTest
  @MethodSource("coreReads")
  void anLruCacheForetellsTheHitRateOfEveryOtherSize(CoreRead read) {
    assertForetold(
        capacity -> caches.track(builder().capacity(capacity).build()),
        (cache, random) -> {
          int key = key(random);
          switch (random.nextInt(12)) {
            case 0 -> cache.put(key, key);
            case 1 -> cache.remove(key);
            case 2 -> cache.peek(key);
            case 3 -> cache.get(-1 - key % 2);
            default -> read.accept(cache, key);
          }
          if (random.nextInt(500) == 0) {
            cache.clear();
          }
        });
  }

  @ParameterizedTest
  @MethodSource("jcacheReads")
  void aJCacheForetellsTheHitRateOfEveryOtherSize(JCacheRead read) {
    assertForetold(
        capacity -> caches.create(readThrough().setCapacity(capacity)),
        (cache, random) -> {
          int key = key(random);
          switch (random.nextInt(14)) {
            case 0 -> cache.putAll(Map.of(key, key));
            case 1 -> cache.remove(key);
            case 2 -> cache.getAndRemove(key);
            case 3 -> cache.removeAll(Set.of(key));
            case 4 -> cache.containsKey(key);
            default -> read.accept(cache, key);
          }
          switch (random.nextInt(1000)) {
            case 0 -> cache.clear();
            case 1, 2 -> cache.removeAll();
            default -> {}
          }
        });
  }

  @Test
  void anExpiredEntryMissesAtEveryCapacity() {
    LruCache<Integer, Integer> cache = expiring(CAPACITY);
    cache.put(1, 1);
    cache.get(1);
    clock.advance(Duration.ofMinutes(1));
    cache.get(1);

    assertThat(cache.estimatedHitRate(CAPACITY)).isEqualTo(0.5);
    assertThat(cache.estimatedHitRate(8 * CAPACITY)).isEqualTo(0.5);
  }

  @Test
  void anEvictedEntryHitsInALargerCacheUntilTheDeadlineThatItWouldHaveThere() {
    LruCache<Integer, Integer> cache = expiring(1);
    cache.put(1, 1);
    for (int round = 0; round < 2; round++) {
      cache.put(2, 2);
      clock.advance(Duration.ofSeconds(40));
      cache.get(1, same -> same);
    }

    assertThat(cache.estimatedHitRate(1)).isZero();
    assertThat(cache.estimatedHitRate(2)).isEqualTo(0.5);
  }

  @ParameterizedTest
  @CsvSource({"3000, 0", "600, 0", "0, 3000", "0, 600", "6000, 1500"})
  void withLifetimesEveryEstimateIsWithinThreePoints(long afterWrite, long afterAccess) {
    int capacity = 200;
    int[] trace = Workloads.zipf(40_000, 5_000, 0.8, 1);
    BiFunction<Integer, Eviction, LruCache<Integer, Integer>> replay =
        (room, eviction) -> {
          var builder = builder().capacity(room).eviction(eviction).clock(clock);
          if (afterWrite > 0) {
            builder.expireAfterWrite(Duration.ofSeconds(afterWrite));
          }
          if (afterAccess > 0) {
            builder.expireAfterAccess(Duration.ofSeconds(afterAccess));
          }
          LruCache<Integer, Integer> cache = builder.build();
          for (int key : trace) {
            clock.advance(Duration.ofSeconds(1));
            cache.get(key, same -> same);
          }
          return cache;
        };
    LruCache<Integer, Integer> today = replay.apply(capacity, Eviction.LRU);

    for (int room = capacity / 4; room <= 8 * capacity; room *= 2) {
      assertThat(today.estimatedHitRate(room))
          .as("capacity %d", room)
          .isCloseTo(replay.apply(room, Eviction.LRU).stats().hitRate(), within(0.03));
    }
    assertThat(today.estimatedHitRate(Eviction.ADAPTIVE))
        .isCloseTo(replay.apply(capacity, Eviction.ADAPTIVE).stats().hitRate(), within(0.03));
  }

  @ParameterizedTest
  @ValueSource(ints = {300, 10_000})
  void eachPolicyForetellsTheOtherWithinTwoPoints(int capacity) {
    int[] trace =
        Workloads.mix(
            Workloads.zipf(20 * capacity, 10 * capacity, 0.8, 1),
            Workloads.loop(20 * capacity, capacity));
    LruCache<Integer, Integer> lru = builder().capacity(capacity).build();
    LruJCache<Integer, Integer> adaptive =
        caches.create(readThrough().setCapacity(capacity).setEviction(Eviction.ADAPTIVE));
    for (int key : trace) {
      lru.get(key, same -> same);
      adaptive.get(key);
    }

    assertThat(adaptive.stats().hitRate()).isGreaterThan(lru.stats().hitRate() + 0.2);
    assertThat(lru.estimatedHitRate(Eviction.ADAPTIVE))
        .isCloseTo(adaptive.stats().hitRate(), within(0.02));
    assertThat(adaptive.estimatedHitRate(Eviction.LRU))
        .isCloseTo(lru.stats().hitRate(), within(0.02))
        .isEqualTo(adaptive.estimatedHitRate(capacity));
  }

  @Test
  void aCacheThatIsNotRefilledOnAMissIsRightAboutToday() {
    LruCache<Integer, Integer> cache = caches.track(builder().capacity(CAPACITY).build());
    IntStream.range(0, 100).forEach(key -> cache.put(99 - key, key));
    SplittableRandom random = new SplittableRandom(1);
    IntStream.range(0, 1000).forEach(i -> cache.get(99 - key(random) % 100));

    assertThat(cache.estimatedHitRate(CAPACITY)).isEqualTo(cache.stats().hitRate());
  }

  @Test
  void aSmallCacheBoundedByWeightStaysExactHoweverManyKeysPassThrough() {
    LruCache<Integer, Integer> cache =
        caches.track(builder().maxWeight(100, (key, value) -> 10).build());
    IntStream.range(0, 20_000).forEach(key -> cache.put(key, key));
    IntStream.range(0, 80).forEach(age -> cache.get(19_999 - age));

    assertThat(cache.estimatedHitRate(11)).isEqualTo(11 / 80.0);
    assertThat(cache.estimatedHitRate(80)).isOne();
  }

  @Test
  void aResetForgetsTheReadsButNotTheEntries() {
    LruJCache<Integer, Integer> cache = caches.create(readThrough());
    cache.get(1);
    cache.resetHitRateCurve();
    cache.get(1);

    assertThat(cache.estimatedHitRate(1)).isOne();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aCurveThatIsOffOrANegativeCapacityIsRefusedByName(boolean on) {
    for (LruOperations<Integer, Integer> cache :
        List.<LruOperations<Integer, Integer>>of(
            builder().hitRateCurve(on).build(), caches.create(readThrough().setHitRateCurve(on)))) {
      if (on) {
        assertThatIllegalArgumentException()
            .isThrownBy(() -> cache.estimatedHitRate(-1))
            .withMessageContaining("capacity");
      } else {
        assertThatIllegalStateException()
            .isThrownBy(() -> cache.estimatedHitRate(1))
            .withMessageContaining("hit-rate-curve");
        assertThatIllegalStateException().isThrownBy(() -> cache.estimatedHitRate(Eviction.LRU));
        assertThatIllegalStateException().isThrownBy(cache::resetHitRateCurve);
      }
    }
  }

  private static <C extends LruOperations<?, ?>> void assertForetold(
      LongFunction<C> ofCapacity, BiConsumer<C, SplittableRandom> step) {
    List<C> all =
        LongStream.of(CAPACITY, CAPACITY / 4, 2 * CAPACITY, 8 * CAPACITY)
            .mapToObj(ofCapacity)
            .toList();
    for (C cache : all) {
      SplittableRandom random = new SplittableRandom(1);
      IntStream.range(0, 3000).forEach(i -> step.accept(cache, random));
      assertThat(all.get(0).estimatedHitRate(cache.capacity()))
          .as("capacity %d", cache.capacity())
          .isPositive()
          .isEqualTo(cache.stats().hitRate());
    }
  }

  private static int key(SplittableRandom random) {
    return random.nextInt(1 + random.nextInt(200));
  }

  private static LruCache.Builder<Integer, Integer> builder() {
    return LruCache.<Integer, Integer>builder().hitRateCurve(true);
  }

  private LruCache<Integer, Integer> expiring(int capacity) {
    return caches.track(
        builder().capacity(capacity).clock(clock).expireAfterWrite(Duration.ofMinutes(1)).build());
  }

  private static LruConfiguration<Integer, Integer> readThrough() {
    return new LruConfiguration<Integer, Integer>()
        .setHitRateCurve(true)
        .setStatisticsEnabled(true)
        .setReadThrough(true)
        .setCacheLoaderFactory(Echo::new);
  }

  /** Loads each key as its own value, but fails for a negative one. */
  static final class Echo implements CacheLoader<Integer, Integer> {
    @Override
    public Integer load(Integer key) {
      if (key < 0) {
        throw new IllegalArgumentException("no such key");
      }
      return key;
    }

    @Override
    public Map<Integer, Integer> loadAll(Iterable<? extends Integer> keys) {
      Map<Integer, Integer> loaded = new HashMap<>();
      keys.forEach(key -> loaded.put(key, load(key)));
      return loaded;
    }
  }
}
