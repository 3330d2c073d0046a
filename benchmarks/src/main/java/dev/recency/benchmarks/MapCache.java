package dev.recency.benchmarks;

import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.configuration.CacheEntryListenerConfiguration;
import javax.cache.configuration.Configuration;
import javax.cache.integration.CompletionListener;
import javax.cache.processor.EntryProcessor;
import javax.cache.processor.EntryProcessorResult;
import org.jspecify.annotations.Nullable;

/** An unbounded map behind the few {@link Cache} methods that the plain workloads call. */
final class MapCache implements Cache<Object, Object> {
  private final ConcurrentHashMap<Object, Object> map = new ConcurrentHashMap<>();

  @Override
  public @Nullable Object get(Object key) {
    return map.get(key);
  }

  @Override
  public boolean containsKey(Object key) {
    return map.containsKey(key);
  }

  @Override
  public void put(Object key, Object value) {
    map.put(key, value);
  }

  @Override
  public boolean remove(Object key) {
    return map.remove(key) != null;
  }

  @Override
  public void close() {}

  @Override
  public Map<Object, Object> getAll(Set<?> keys) {
    throw unsupported();
  }

  @Override
  public void loadAll(Set<?> keys, boolean replace, CompletionListener listener) {
    throw unsupported();
  }

  @Override
  public Object getAndPut(Object key, Object value) {
    throw unsupported();
  }

  @Override
  public void putAll(Map<?, ?> entries) {
    throw unsupported();
  }

  @Override
  public boolean putIfAbsent(Object key, Object value) {
    throw unsupported();
  }

  @Override
  public boolean remove(Object key, Object value) {
    throw unsupported();
  }

  @Override
  public Object getAndRemove(Object key) {
    throw unsupported();
  }

  @Override
  public boolean replace(Object key, Object expected, Object value) {
    throw unsupported();
  }

  @Override
  public boolean replace(Object key, Object value) {
    throw unsupported();
  }

  @Override
  public Object getAndReplace(Object key, Object value) {
    throw unsupported();
  }

  @Override
  public void removeAll(Set<?> keys) {
    throw unsupported();
  }

  @Override
  public void removeAll() {
    throw unsupported();
  }

  @Override
  public void clear() {
    throw unsupported();
  }

  @Override
  public <C extends Configuration<Object, Object>> C getConfiguration(Class<C> type) {
    throw unsupported();
  }

  @Override
  public <T> T invoke(
      Object key, EntryProcessor<Object, Object, T> processor, Object... arguments) {
    throw unsupported();
  }

  @Override
  public <T> Map<Object, EntryProcessorResult<T>> invokeAll(
      Set<?> keys, EntryProcessor<Object, Object, T> processor, Object... arguments) {
    throw unsupported();
  }

  @Override
  public String getName() {
    throw unsupported();
  }

  @Override
  public CacheManager getCacheManager() {
    throw unsupported();
  }

  @Override
  public boolean isClosed() {
    throw unsupported();
  }

  @Override
  public <T> T unwrap(Class<T> type) {
    throw unsupported();
  }

  @Override
  public void registerCacheEntryListener(CacheEntryListenerConfiguration<Object, Object> listener) {
    throw unsupported();
  }

  @Override
  public void deregisterCacheEntryListener(
      CacheEntryListenerConfiguration<Object, Object> listener) {
    throw unsupported();
  }

  @Override
  public Iterator<Cache.Entry<Object, Object>> iterator() {
    throw unsupported();
  }

  private static UnsupportedOperationException unsupported() {
    return new UnsupportedOperationException("The map stands in only for get and put workloads");
  }
}
