package dev.recency.jcache.warmstart;

import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.jcache.LruConfiguration;
import javax.cache.Cache;
import javax.cache.CacheManager;
import org.junit.jupiter.api.Test;

/** The manual's example. */
class WarmStartExampleTest extends Restarts {
  @Test
  void theSecondRunFindsWhatTheFirstPut() {
    try (CacheManager manager = run(null)) {
      prices(manager).put("tea", 4);
    }

    assertThat(prices(run(null)).get("tea")).isEqualTo(4);
  }

  private static Cache<String, Integer> prices(CacheManager manager) {
    Cache<String, Integer> prices =
        manager.createCache("prices", new LruConfiguration<String, Integer>().setWarmStart(true));
    return prices;
  }
}
