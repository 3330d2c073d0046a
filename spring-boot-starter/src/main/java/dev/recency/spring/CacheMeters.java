package dev.recency.spring;

import dev.recency.jcache.LruJCache;
import dev.recency.jcache.provider.Host;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.binder.cache.CacheMeterBinder;
import java.util.function.ToLongFunction;
import org.apache.commons.logging.LogFactory;

/** The standard meters of one cache, under the tags that Boot gives them. */
final class CacheMeters extends CacheMeterBinder<Host> {
  private final Host host;
  private final String name;

  CacheMeters(Host host, String name) {
    super(host, name, Tags.of("cache.manager", "cacheManager", "name", name));
    this.host = host;
    this.name = name;
  }

  /** A registry that refuses the meters must not fail the call that needs the cache. */
  void bindOrWarn(MeterRegistry registry) {
    try {
      if (registry.find("cache.size").tags(getTagsWithCacheName()).gauge() == null) {
        bindTo(registry);
      }
    } catch (RuntimeException refused) {
      LogFactory.getLog(CacheMeters.class).warn("Cache '" + name + "' gets no meters", refused);
    }
  }

  @Override
  protected Long size() {
    return read(LruJCache::size);
  }

  @Override
  protected long hitCount() {
    return read(cache -> cache.stats().hits());
  }

  @Override
  protected Long missCount() {
    return read(cache -> cache.stats().misses());
  }

  @Override
  protected Long evictionCount() {
    return read(cache -> cache.stats().evictions());
  }

  /** The result of a {@code sync} method is a load, which JCache does not count as a put. */
  @Override
  protected long putCount() {
    return read(cache -> cache.stats().puts() + cache.stats().loads());
  }

  @Override
  protected void bindImplementationSpecificMetrics(MeterRegistry registry) {
    FunctionCounter.builder("cache.removals", host, same -> read(cache -> cache.stats().removals()))
        .tags(getTagsWithCacheName())
        .description("Cache removals")
        .register(registry);
  }

  /** Goes by the name, so that the meters follow a cache that is created anew. */
  private long read(ToLongFunction<LruJCache<?, ?>> figure) {
    LruJCache<?, ?> cache = host.peek(name);
    return cache == null ? 0 : figure.applyAsLong(cache);
  }
}
