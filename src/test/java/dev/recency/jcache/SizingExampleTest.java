package dev.recency.jcache;

import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.LruCache;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.SplittableRandom;
import java.util.function.LongConsumer;
import javax.cache.Cache;
import javax.cache.CacheManager;
import org.junit.jupiter.api.Test;

/** The code in docs/sizing.md, and the report that it pictures. */
class SizingExampleTest {
  @Test
  void theCurveTellsWhatTwiceTheCapacityWouldGive() {
    LruCache<Long, String> cache =
        LruCache.<Long, String>builder().capacity(1_000).hitRateCurve(true).build();
    visit(50_000, id -> cache.get(id, String::valueOf));

    double today = cache.estimatedHitRate(1_000);
    double doubled = cache.estimatedHitRate(2_000);
    cache.resetHitRateCurve();

    assertThat(today).isEqualTo(cache.stats().hitRate());
    assertThat(doubled).isGreaterThan(today + 0.05);
  }

  @Test
  void theReportTellsASmallCacheFromALargeOne() throws IOException {
    try (CacheManager manager =
        new LruCachingProvider().getCacheManager(URI.create("shop"), null)) {
      Cache<Long, String> products = manager.createCache("products", configuration(1_000));
      Cache<Long, String> regions =
          manager.createCache(
              "regions", configuration(10_000).setExpireAfterWrite(Duration.ofHours(12)));
      visit(50_000, id -> products.putIfAbsent(id, "product"));
      visit(250, id -> regions.putIfAbsent(id, "region"));

      LruCachingProvider.writeReport(manager, Path.of("target", "caches.html"));
    }

    assertThat(Path.of("target", "caches.html"))
        .content()
        .contains("Twice the capacity would raise hits", "would lose less than one point");
  }

  private static LruConfiguration<Long, String> configuration(long capacity) {
    return new LruConfiguration<Long, String>()
        .setTypes(Long.class, String.class)
        .setCapacity(capacity)
        .setStatisticsEnabled(true)
        .setHitRateCurve(true);
  }

  /** Visits ids whose popularity falls with their rank. */
  private static void visit(int ids, LongConsumer read) {
    new SplittableRandom(1).doubles(60_000).forEach(u -> read.accept((long) Math.pow(ids, u)));
  }
}
