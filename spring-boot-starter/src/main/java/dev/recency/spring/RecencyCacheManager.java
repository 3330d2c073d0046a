package dev.recency.spring;

import dev.recency.jcache.provider.Host;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.cache.Cache;
import org.springframework.cache.jcache.JCacheCacheManager;

/** Spring's view of a context's manager. It takes up each cache when Spring first asks for it. */
final class RecencyCacheManager extends JCacheCacheManager {
  private final SpringCaches caches;

  RecencyCacheManager(javax.cache.CacheManager manager, SpringCaches caches) {
    super(manager);
    this.caches = caches;
  }

  @Override
  public Collection<String> getCacheNames() {
    return caches.names();
  }

  @Override
  protected Collection<Cache> loadCaches() {
    return List.of();
  }

  @Override
  protected @Nullable Cache getMissingCache(String name) {
    Host.Hosted hosted = caches.obtain(name);
    return hosted == null ? null : new RecencyCache(hosted, isAllowNullValues());
  }
}
