package dev.recency.benchmarks;

import static dev.recency.benchmarks.CacheSpec.Feature.BY_VALUE;
import static dev.recency.benchmarks.CacheSpec.Feature.HIT_RATE_CURVE;
import static dev.recency.benchmarks.CacheSpec.Feature.STATISTICS;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.Caching;
import javax.cache.configuration.Configuration;

/** The caches that are compared, and how each is told what a {@link CacheSpec} says. */
public enum Provider {
  RECENCY("Recency", "dev.recency.jcache.LruCachingProvider"),
  CAFFEINE("Caffeine", "com.github.benmanes.caffeine.jcache.spi.CaffeineCachingProvider"),
  CACHE2K("cache2k", "org.cache2k.jcache.provider.JCacheProvider"),
  EHCACHE("Ehcache", "org.ehcache.jsr107.EhcacheCachingProvider"),
  /** The limit: a map that keeps no order and has no bound. */
  MAP("ConcurrentHashMap", MapCache.class.getName());

  /** The providers that Recency is held against. */
  public static final List<Provider> PEERS = List.of(CAFFEINE, CACHE2K, EHCACHE);

  /** Recency and its peers. */
  public static final List<Provider> CACHES = List.of(RECENCY, CAFFEINE, CACHE2K, EHCACHE);

  /** The caches and the limit. */
  public static final List<Provider> EVERY = List.of(values());

  private static final AtomicInteger created = new AtomicInteger();

  private final String label;
  private final String className;

  Provider(String label, String className) {
    this.label = label;
    this.className = className;
  }

  /** Returns the name for tables and charts. */
  public String label() {
    return label;
  }

  String className() {
    return className;
  }

  CacheManager manager() {
    return Caching.getCachingProvider(className).getCacheManager();
  }

  /** Creates an empty cache, which the caller closes. */
  public Cache<Object, Object> create(CacheSpec spec) {
    if (spec.has(HIT_RATE_CURVE) && this != RECENCY) {
      throw new IllegalArgumentException(label + " has no hit-rate curve");
    }
    return switch (this) {
      case RECENCY -> create(spec, Configurations.recency(spec));
      case CAFFEINE -> create(spec, Configurations.caffeine(spec));
      case CACHE2K -> create(spec, Configurations.cache2k(spec));
      case EHCACHE -> create(spec, Configurations.ehcache(spec));
      case MAP -> {
        if (spec.lifetime() != null || spec.has(BY_VALUE) || spec.has(STATISTICS)) {
          throw new IllegalArgumentException("A map cannot stand in for " + spec);
        }
        yield new MapCache();
      }
    };
  }

  private Cache<Object, Object> create(CacheSpec spec, Configuration<Object, Object> config) {
    String name = "benchmark-" + created.incrementAndGet();
    Cache<Object, Object> cache = manager().createCache(name, config);
    if (spec.has(STATISTICS)) {
      manager().enableStatistics(name, true);
    }
    return cache;
  }
}
