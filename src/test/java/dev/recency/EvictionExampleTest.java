package dev.recency;

import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.testing.Workloads;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

/** The code in docs/eviction.md. */
class EvictionExampleTest {
  @Test
  void anLruCacheForetellsWhatTheAdaptiveOneHits() {
    LruCache<Integer, String> pages =
        LruCache.<Integer, String>builder().capacity(1_000).eviction(Eviction.ADAPTIVE).build();
    LruCache<Integer, String> cache =
        LruCache.<Integer, String>builder().capacity(1_000).hitRateCurve(true).build();
    for (var each : Arrays.asList(pages, cache)) {
      Arrays.stream(Workloads.loop(100_000, 2_000)).forEach(key -> each.get(key, String::valueOf));
    }

    double now = cache.estimatedHitRate(Eviction.LRU);
    double ifAdaptive = cache.estimatedHitRate(Eviction.ADAPTIVE);

    assertThat(now).isZero();
    assertThat(pages.stats().hitRate()).isGreaterThan(0.45);
    assertThat(ifAdaptive - pages.stats().hitRate()).isBetween(-0.02, 0.02);
  }
}
