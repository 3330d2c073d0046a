package dev.recency.benchmarks;

import static dev.recency.benchmarks.CacheSpec.Feature.BY_VALUE;
import static dev.recency.benchmarks.CacheSpec.Feature.STATISTICS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class FixtureTest {
  private static final CacheSpec PLAIN = CacheSpec.of(256, KeyType.LONG);
  private static final CacheSpec COPYING = CacheSpec.of(256, KeyType.LONG, BY_VALUE);
  private static final CacheSpec COUNTING = CacheSpec.of(256, KeyType.LONG, STATISTICS);

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "MAP")
  void everyContenderPassesTheChecksAndHoldsTheKeysThatMustHit(Contender contender) {
    CacheSpec strings = CacheSpec.of(256, KeyType.STRING);
    for (CacheSpec spec :
        contender.isJCache() ? Set.of(PLAIN, strings, COPYING, COUNTING) : Set.of(PLAIN, strings)) {
      try (Subject cache = new Fixture(contender, spec).cache()) {
        assertThat(IntStream.range(0, 224).mapToObj(spec.keys()::key)).allMatch(cache.presence());
      }
    }
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "MAP")
  void everyContenderAppliesTheLifetime(Contender contender) {
    try (Subject cache = contender.create(PLAIN.withLifetime(Duration.ofMillis(20)))) {
      cache.put(1L, new Product(1));

      await().until(() -> cache.get(1L) == null);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"HITS", "UPDATES", "EVICTING", "INVOKE", "BY_VALUE"})
  void aWorkloadRunsOnWhenItsCountOverflows(Workload workload) {
    Batch batch = workload.prepare(Contender.RECENCY, 64, KeyType.LONG).apply(0);

    assertThat(batch.run(Integer.MAX_VALUE - 1)).isEqualTo(Batch.SIZE);
  }

  @Test
  void refusesACacheThatIsNotWhatTheWorkloadSays() {
    assertRefused(PLAIN, CacheSpec.of(512, KeyType.LONG), "is not bounded");
    assertRefused(PLAIN, CacheSpec.of(128, KeyType.LONG), "holds less than its capacity");
    assertRefused(PLAIN, COPYING, "does not store by reference");
    assertRefused(COPYING, PLAIN, "does not store by value");
    assertRefused(COUNTING, PLAIN, "counts no hits");
  }

  @Test
  void keysFollowZipfsLawInAnOrderOfEachThreadsOwn() {
    Fixture fixture = new Fixture(Contender.MAP, PLAIN);
    Object[] keys = fixture.hitKeys(0);
    var counts = Arrays.stream(keys).collect(Collectors.groupingBy(k -> k, Collectors.counting()));

    double firstToTenth =
        (double) counts.get(KeyType.LONG.key(0)) / counts.get(KeyType.LONG.key(9));
    assertThat(firstToTenth).isCloseTo(Math.pow(10, 0.99), withinPercentage(2));
    assertThat(counts.keySet()).hasSize(224).allMatch(fixture.cache().presence());
    assertThat(Arrays.equals(keys, fixture.hitKeys(1))).isFalse();
    assertThat(Arrays.stream(fixture.evictingKeys(0)).distinct().count()).isEqualTo(16 * 256);
  }

  @Test
  void theFloodsKeysDifferButHaveOneHashCode() {
    String[] keys = Flood.collidingKeys();

    assertThat(Arrays.stream(keys).distinct().count()).isEqualTo(65_536);
    assertThat(Arrays.stream(keys).map(String::hashCode).distinct()).hasSize(1);
  }

  private static void assertRefused(CacheSpec claimed, CacheSpec real, String fault) {
    try (Subject cache = Contender.CACHE2K.create(real)) {
      assertThatIllegalStateException()
          .isThrownBy(() -> new Fixture(Contender.CACHE2K, claimed, cache))
          .withMessageContaining("cache2k " + fault);
    }
  }
}
