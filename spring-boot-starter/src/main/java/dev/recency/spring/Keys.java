package dev.recency.spring;

import dev.recency.Eviction;
import dev.recency.jcache.LruConfiguration;
import java.util.List;
import java.util.Map;
import org.springframework.boot.context.properties.ConfigurationProperties;

/**
 * Describes the keys, so that an IDE can complete them. Nothing is bound to it.
 *
 * @param cache Settings by cache name, which also declare the cache, or by a prefix and a star.
 * @param tune Settings by cache name, whoever creates the cache.
 * @param directory Where warm starts keep their files.
 * @param shared Where shared caches keep their data.
 */
@ConfigurationProperties("recency")
public record Keys(
    Map<String, OfACache> cache, Map<String, OfACache> tune, String directory, OfTheEngine shared) {
  /**
   * The settings of one cache, or of all.
   *
   * @param capacity The most entries: a count, or "unbounded".
   * @param maxMemory The most bytes of heap, such as 64MB, or "unbounded".
   * @param eviction Which entry a full cache evicts.
   * @param expireAfterWrite The lifetime after a write, such as 10m, or "never".
   * @param expireAfterAccess The lifetime after a read or write, such as 30m, or "never".
   * @param evictionEvent What JCache listeners get for an eviction.
   * @param storeByValue Whether keys and values are copied.
   * @param statistics Whether hits, misses and evictions are counted.
   * @param management Whether the cache has MBeans for its configuration and control.
   * @param readThrough Whether a miss calls the loader.
   * @param writeThrough Whether a write calls the writer.
   * @param keyType The class of the keys.
   * @param valueType The class of the values.
   * @param loader A CacheLoader class, or "none".
   * @param writer A CacheWriter class, or "none".
   * @param listeners CacheEntryListener classes, or "none".
   * @param maxWeight The greatest sum of weights, or "unbounded".
   * @param weigher A dev.recency.Weigher class.
   * @param refreshAfter The age from which a read starts a reload, or "never".
   * @param hitRateCurve Whether to estimate the hit rate at other capacities.
   * @param warmStart Whether the entries are saved in recency.directory, and outlast a restart.
   * @param shared Whether the data is kept in recency.shared.provider.
   * @param maxStaleness The greatest age of a shared cache's local copy.
   */
  @ConfigurationProperties("recency.default")
  public record OfACache(
      String capacity,
      String maxMemory,
      Eviction eviction,
      String expireAfterWrite,
      String expireAfterAccess,
      LruConfiguration.EvictionEvent evictionEvent,
      Boolean storeByValue,
      Boolean statistics,
      Boolean management,
      Boolean readThrough,
      Boolean writeThrough,
      String keyType,
      String valueType,
      String loader,
      String writer,
      List<String> listeners,
      String maxWeight,
      String weigher,
      String refreshAfter,
      Boolean hitRateCurve,
      Boolean warmStart,
      Boolean shared,
      String maxStaleness) {}

  /**
   * The settings of the engine.
   *
   * @param provider The class name of the JCache provider that holds shared caches.
   * @param uri That provider's own configuration.
   */
  public record OfTheEngine(String provider, String uri) {}
}
