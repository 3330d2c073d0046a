package dev.recency.testing;

import static org.awaitility.Awaitility.await;

import dev.recency.LruCache;
import dev.recency.core.Structure;
import dev.recency.jcache.LruCachingProvider;
import dev.recency.jcache.LruJCache;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import javax.cache.CacheManager;
import javax.cache.configuration.Configuration;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * Makes a test's caches, and afterwards checks their structure and closes them. Register it in an
 * instance field.
 */
public final class Caches implements AfterEachCallback {
  private static final AtomicInteger NUMBERS = new AtomicInteger();

  private final CacheManager manager =
      new LruCachingProvider()
          .getCacheManager(URI.create("test-" + NUMBERS.incrementAndGet()), null);
  private final List<Object> made = new CopyOnWriteArrayList<>();

  public CacheManager manager() {
    return manager;
  }

  public <K, V> LruJCache<K, V> create(Configuration<K, V> configuration) {
    return create("cache-" + NUMBERS.incrementAndGet(), configuration);
  }

  @SuppressWarnings("unchecked")
  public <K, V> LruJCache<K, V> create(String name, Configuration<K, V> configuration) {
    LruJCache<K, V> cache = manager.createCache(name, configuration).unwrap(LruJCache.class);
    made.add(cache);
    return cache;
  }

  public <K, V> LruCache<K, V> track(LruCache<K, V> cache) {
    made.add(cache);
    return cache;
  }

  @Override
  public void afterEach(ExtensionContext context) {
    try (manager) {
      made.forEach(Caches::checkOnceQuiet);
    }
  }

  /** Checks a cache's structure, giving an idle expiry or a reload the time to finish. */
  public static void checkOnceQuiet(Object cache) {
    try {
      Structure.check(cache);
    } catch (AssertionError maybeStillBusy) {
      await().atMost(Duration.ofSeconds(10)).untilAsserted(() -> Structure.check(cache));
    }
  }
}
