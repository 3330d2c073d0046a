/** A JSR-107 (JCache) provider on a true LRU core. */
@SuppressWarnings("module") // The starter is built after this module.
module dev.recency {
  requires transitive cache.api;
  requires java.management;
  requires java.xml;
  requires static jdk.management;
  requires static jdk.unsupported;
  requires static org.jspecify;
  requires static typesafe.config;

  exports dev.recency;
  exports dev.recency.jcache;
  exports dev.recency.jcache.provider to
      dev.recency.spring;
  exports dev.recency.jcache.settings to
      dev.recency.spring;

  provides javax.cache.spi.CachingProvider with
      dev.recency.jcache.LruCachingProvider;
}
