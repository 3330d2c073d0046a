package dev.recency.cluster;

import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.Caching;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.spi.CachingProvider;

/** A node's connection to the engine with no Recency in between, from the engine's default file. */
final class Direct {
  private static CachingProvider provider;

  private Direct() {}

  static Cache<Object, Object> cache(Engine.Kind kind, String name) {
    provider = Caching.getCachingProvider(kind.provider);
    CacheManager manager = provider.getCacheManager();
    Cache<Object, Object> cache;
    try {
      cache = manager.getCache(name);
    } catch (ClassCastException triedToCopyTheNodesListeners) {
      cache = manager.getCache(name);
    }
    return cache != null ? cache : manager.createCache(name, new MutableConfiguration<>());
  }

  static void close() {
    if (provider != null) {
      provider.close();
    }
  }
}
