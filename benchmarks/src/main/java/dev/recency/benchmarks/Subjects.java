package dev.recency.benchmarks;

import static dev.recency.benchmarks.CacheSpec.Feature.EVICT_ON_CALLER;

import com.github.benmanes.caffeine.cache.Caffeine;
import dev.recency.LruCache;
import java.lang.management.ManagementFactory;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import javax.cache.Cache;
import javax.cache.processor.EntryProcessor;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.jspecify.annotations.Nullable;

/** Each kind of cache as a {@link Subject}. */
final class Subjects {
  private Subjects() {}

  static Subject lruCache(CacheSpec spec) {
    LruCache.Builder<Object, Object> builder = LruCache.builder();
    if (spec.lifetime() != null) {
      builder.expireAfterWrite(spec.lifetime());
    }
    return new OfLruCache(builder.capacity(spec.capacity()).build());
  }

  static Subject caffeine(CacheSpec spec) {
    Caffeine<Object, Object> builder = Caffeine.newBuilder().maximumSize(spec.capacity());
    if (spec.lifetime() != null) {
      builder.expireAfterWrite(spec.lifetime());
    }
    if (spec.has(EVICT_ON_CALLER)) {
      builder.executor(Runnable::run);
    }
    return new OfCaffeine(builder.build());
  }

  static Subject map() {
    return new OfMap(new ConcurrentHashMap<>());
  }

  record OfJCache(Cache<Object, Object> cache) implements Subject {
    /** What Spring runs on a hit for {@code @Cacheable(sync = true)}, with a loader as argument. */
    private static final EntryProcessor<Object, Object, @Nullable Object> READ =
        (entry, arguments) -> entry.exists() ? entry.getValue() : null;

    private static final Callable<Object> LOADER = Object::new;

    @Override
    public @Nullable Object get(Object key) {
      return cache.get(key);
    }

    @Override
    public void put(Object key, Object value) {
      cache.put(key, value);
    }

    @Override
    public boolean contains(Object key) {
      return cache.containsKey(key);
    }

    @Override
    public void remove(Object key) {
      cache.remove(key);
    }

    @Override
    public @Nullable Object invoke(Object key) {
      return cache.invoke(key, READ, LOADER);
    }

    @Override
    public long hits() {
      MBeanServer server = ManagementFactory.getPlatformMBeanServer();
      try {
        var beans = new ObjectName("javax.cache:type=CacheStatistics,*,Cache=" + cache.getName());
        long hits = 0;
        for (ObjectName bean : server.queryNames(beans, null)) {
          hits += (Long) server.getAttribute(bean, "CacheHits");
        }
        return hits;
      } catch (JMException e) {
        throw new IllegalStateException("Cannot read the statistics of " + cache.getName(), e);
      }
    }

    @Override
    public void close() {
      cache.close();
    }
  }

  private record OfLruCache(LruCache<Object, Object> cache) implements Subject {
    @Override
    public @Nullable Object get(Object key) {
      return cache.get(key);
    }

    @Override
    public void put(Object key, Object value) {
      cache.put(key, value);
    }

    @Override
    public boolean contains(Object key) {
      return cache.containsKey(key);
    }

    @Override
    public void remove(Object key) {
      cache.remove(key);
    }

    @Override
    public long hits() {
      return cache.stats().hits();
    }
  }

  private record OfCaffeine(com.github.benmanes.caffeine.cache.Cache<Object, Object> cache)
      implements Subject {
    @Override
    public @Nullable Object get(Object key) {
      return cache.getIfPresent(key);
    }

    @Override
    public void put(Object key, Object value) {
      cache.put(key, value);
    }

    @Override
    public boolean contains(Object key) {
      return cache.asMap().containsKey(key);
    }

    @Override
    public void remove(Object key) {
      cache.invalidate(key);
    }
  }

  private record OfMap(Map<Object, Object> map) implements Subject {
    @Override
    public @Nullable Object get(Object key) {
      return map.get(key);
    }

    @Override
    public void put(Object key, Object value) {
      map.put(key, value);
    }

    @Override
    public boolean contains(Object key) {
      return map.containsKey(key);
    }

    @Override
    public void remove(Object key) {
      map.remove(key);
    }
  }
}
