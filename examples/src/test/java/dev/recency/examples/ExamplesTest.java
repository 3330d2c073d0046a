package dev.recency.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.recency.LruCache;
import dev.recency.LruEntry;
import dev.recency.jcache.LruConfiguration;
import dev.recency.jcache.LruJCache;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.Caching;
import org.junit.jupiter.api.Test;

class ExamplesTest {
  @Test
  void overfillPrintsTheOrderAndTheEvictions() {
    PrintStream console = System.out;
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    System.setOut(new PrintStream(printed, true, UTF_8));
    try {
      Overfill.main(new String[0]);
    } finally {
      System.setOut(console);
    }

    assertEquals(
        List.of(
            "oldest first: [adam:29, john:26, angela:24]",
            "REMOVED john:26 (EVICTED)",
            "oldest first: [angela:24, adam:29, zorro:141]",
            "REMOVED angela:24 (EVICTED)",
            "oldest first: [adam:29, zorro:141, maria:35]"),
        printed.toString(UTF_8).lines().toList());
  }

  @Test
  void theReadmeCacheEvictsTheLeastRecentlyUsed() {
    CacheManager manager = Caching.getCachingProvider().getCacheManager();
    Cache<String, Integer> ages =
        manager.createCache("ages", new LruConfiguration<String, Integer>().setCapacity(2));
    ages.put("adam", 29);
    ages.put("john", 26);
    ages.get("adam");
    ages.put("zorro", 141); // evicts john, and tells the listeners

    assertEquals(List.of("adam", "zorro"), ages.unwrap(LruJCache.class).keys());
    manager.close();
  }

  @Test
  void anLruCacheWorksAlone() {
    LruCache<String, Integer> ages = LruCache.withCapacity(3);
    ages.put("adam", 29);
    ages.put("john", 26);
    ages.put("angela", 24);
    ages.get("john");
    List<LruEntry<String, Integer>> evicted = ages.push("zorro", 141); // [adam:29]
    String order = ages.toString(); // angela:24 < john:26 < zorro:141

    assertEquals("[adam:29]", evicted.toString());
    assertEquals("angela:24 < john:26 < zorro:141", order);
  }

  @Test
  void theBuilderTakesWeightsLifetimesAndAListener() {
    List<String> log = new ArrayList<>();
    LruCache<String, String> pages =
        LruCache.<String, String>builder()
            .maxWeight(1_000_000, (path, html) -> html.length())
            .expireAfterWrite(Duration.ofHours(1))
            .refreshAfter(Duration.ofMinutes(10))
            .removalListener((path, html, cause) -> log.add(path + " " + cause))
            .build();
    String home = pages.get("/", path -> render(path));

    assertEquals(home.length(), pages.weight());
    pages.put("/huge", "x".repeat(1_000_001));
    assertEquals(List.of("/huge EVICTED"), log);
  }

  @Test
  @SuppressWarnings("unchecked")
  void aJCacheUnwrapsToTheLruOperations() {
    CacheManager manager = Caching.getCachingProvider().getCacheManager();
    Cache<String, String> sessions =
        manager.createCache(
            "sessions",
            new LruConfiguration<String, String>()
                .setCapacity(50_000)
                .setExpireAfterAccess(Duration.ofMinutes(30))
                .setStoreByValue(false));
    LruJCache<String, String> lru = sessions.unwrap(LruJCache.class);
    lru.put("guest", "read-only", Duration.ofMinutes(5));
    lru.resize(100_000);

    assertEquals("read-only", lru.peek("guest"));
    assertEquals(100_000, lru.capacity());
    manager.close();
  }

  private static String render(String path) {
    return "<h1>" + path + "</h1>";
  }
}
