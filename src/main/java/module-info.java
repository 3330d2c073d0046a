/** A JSR-107 (JCache) provider on a true LRU core. */
module dev.recency {
  requires transitive cache.api;
  requires java.management;
  requires java.xml;
  requires static jdk.unsupported;
  requires static org.jspecify;
  requires static typesafe.config;

  exports dev.recency;
  exports dev.recency.jcache;

  provides javax.cache.spi.CachingProvider with
      dev.recency.jcache.LruCachingProvider;
}
