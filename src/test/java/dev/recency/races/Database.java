package dev.recency.races;

import dev.recency.jcache.LruConfiguration;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import javax.cache.Cache;
import javax.cache.integration.CacheLoader;
import javax.cache.integration.CacheWriter;

/** What a cache reads and writes through. A call that fails has not touched the key at fault. */
final class Database<K, V> implements CacheLoader<K, V>, CacheWriter<K, V> {
  final Map<K, V> rows = new ConcurrentHashMap<>();
  final AtomicInteger reads = new AtomicInteger();

  private final Runnable mischief;

  Database() {
    this(() -> {});
  }

  /** The mischief, which may block or throw, comes after each read and before each write. */
  Database(Runnable mischief) {
    this.mischief = mischief;
  }

  LruConfiguration<K, V> behind(LruConfiguration<K, V> configuration) {
    return configuration
        .setCacheLoaderFactory(() -> this)
        .setCacheWriterFactory(() -> this)
        .setReadThrough(true)
        .setWriteThrough(true);
  }

  @Override
  public V load(K key) {
    reads.incrementAndGet();
    V row = rows.get(key);
    mischief.run();
    return row;
  }

  @Override
  public Map<K, V> loadAll(Iterable<? extends K> keys) {
    Map<K, V> found = new HashMap<>();
    for (K key : keys) {
      found.put(key, load(key));
    }
    return found;
  }

  @Override
  public void write(Cache.Entry<? extends K, ? extends V> entry) {
    mischief.run();
    rows.put(entry.getKey(), entry.getValue());
  }

  @Override
  public void writeAll(Collection<Cache.Entry<? extends K, ? extends V>> entries) {
    for (var left = entries.iterator(); left.hasNext(); left.remove()) {
      write(left.next());
    }
  }

  @Override
  public void delete(Object key) {
    mischief.run();
    rows.remove(key);
  }

  @Override
  public void deleteAll(Collection<?> keys) {
    for (Iterator<?> left = keys.iterator(); left.hasNext(); left.remove()) {
      delete(left.next());
    }
  }
}
