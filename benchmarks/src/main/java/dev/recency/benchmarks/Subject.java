package dev.recency.benchmarks;

import static dev.recency.benchmarks.CacheSpec.Feature.EVICT_ON_CALLER;
import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Caffeine;
import dev.recency.LruCache;
import java.lang.management.ManagementFactory;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import javax.cache.Cache;
import javax.cache.management.CacheStatisticsMXBean;
import javax.cache.processor.EntryProcessor;
import javax.management.JMX;
import org.jspecify.annotations.Nullable;

/**
 * A cache under measurement, as its operations. A measuring JVM has one kind, so all are inlined.
 *
 * @param jcache the cache itself, if it is a JCache
 */
public record Subject(
    Function<Object, @Nullable Object> reader,
    BiConsumer<Object, Object> writer,
    Predicate<Object> presence,
    Consumer<Object> remover,
    LongSupplier hits,
    @Nullable Cache<Object, Object> jcache)
    implements AutoCloseable {

  /** What Spring runs on a hit for {@code @Cacheable(sync = true)}, with a loader as argument. */
  private static final EntryProcessor<Object, Object, @Nullable Object> READ =
      (entry, arguments) -> entry.exists() ? entry.getValue() : null;

  private static final Callable<Object> LOADER = Object::new;

  static Subject jcache(Cache<Object, Object> c) {
    return new Subject(c::get, c::put, c::containsKey, c::remove, () -> hitsOf(c.getName()), c);
  }

  static Subject lruCache(CacheSpec spec) {
    LruCache.Builder<Object, Object> builder = LruCache.builder();
    if (spec.lifetime() != null) {
      builder.expireAfterWrite(spec.lifetime());
    }
    LruCache<Object, Object> c = builder.capacity(spec.capacity()).build();
    return new Subject(c::get, c::put, c::containsKey, c::remove, () -> c.stats().hits(), null);
  }

  static Subject caffeine(CacheSpec spec) {
    Caffeine<Object, Object> builder = Caffeine.newBuilder().maximumSize(spec.capacity());
    if (spec.lifetime() != null) {
      builder.expireAfterWrite(spec.lifetime());
    }
    var c = (spec.has(EVICT_ON_CALLER) ? builder.executor(Runnable::run) : builder).build();
    LongSupplier hits = () -> c.stats().hitCount();
    return new Subject(c::getIfPresent, c::put, c.asMap()::containsKey, c::invalidate, hits, null);
  }

  static Subject map() {
    var map = new ConcurrentHashMap<Object, Object>();
    return new Subject(map::get, map::put, map::containsKey, map::remove, () -> 0, null);
  }

  /** Returns the key's value, or null. */
  public @Nullable Object get(Object key) {
    return reader.apply(key);
  }

  /** Stores a value. */
  public void put(Object key, Object value) {
    writer.accept(key, value);
  }

  /** Returns what reads through an entry processor. */
  Function<Object, @Nullable Object> invoker() {
    Cache<Object, Object> cache = requireNonNull(jcache, "Only JCache has processors");
    return key -> cache.invoke(key, READ, LOADER);
  }

  @Override
  public void close() {
    if (jcache != null) {
      jcache.close();
    }
  }

  private static long hitsOf(String cache) {
    var server = ManagementFactory.getPlatformMBeanServer();
    return server.queryNames(null, null).stream()
        .filter(bean -> "CacheStatistics".equals(bean.getKeyProperty("type")))
        .filter(bean -> cache.equals(bean.getKeyProperty("Cache")))
        .mapToLong(
            bean -> JMX.newMXBeanProxy(server, bean, CacheStatisticsMXBean.class).getCacheHits())
        .sum();
  }
}
