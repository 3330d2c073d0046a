package dev.recency.jcache.sharing;

import dev.recency.jcache.LruConfiguration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import javax.cache.Cache;
import javax.cache.integration.CacheLoader;
import javax.cache.integration.CacheWriter;

/** The one store behind every node's loader and writer. */
final class Database implements CacheLoader<Object, Object>, CacheWriter<Object, Object> {
  final Map<Object, Object> rows = new ConcurrentHashMap<>();
  final List<String> calls = new CopyOnWriteArrayList<>();
  private final AtomicReference<Runnable> step = new AtomicReference<>();
  volatile Object refusedKey;

  void attachTo(LruConfiguration<Object, Object> settings) {
    settings.setCacheLoaderFactory(() -> this).setReadThrough(true);
    settings.setCacheWriterFactory(() -> this).setWriteThrough(true);
  }

  /** Runs a step once, when the next call has done its work but not yet returned. */
  void beforeAnswering(Runnable next) {
    step.set(next);
  }

  @Override
  public Object load(Object key) {
    begin("load", key);
    Object row = rows.get(key);
    end();
    return row;
  }

  @Override
  public Map<Object, Object> loadAll(Iterable<?> keys) {
    begin("loadAll", keys);
    return Map.copyOf(rows);
  }

  @Override
  public void write(Cache.Entry<?, ?> entry) {
    begin("write", entry.getKey());
    rows.put(entry.getKey(), entry.getValue());
    end();
  }

  @Override
  public void writeAll(Collection<Cache.Entry<?, ?>> entries) {
    for (var all = entries.iterator(); all.hasNext(); all.remove()) {
      write(all.next());
    }
  }

  @Override
  public void delete(Object key) {
    begin("delete", key);
    rows.remove(key);
    end();
  }

  @Override
  public void deleteAll(Collection<?> keys) {
    for (var all = keys.iterator(); all.hasNext(); all.remove()) {
      delete(all.next());
    }
  }

  private void begin(String call, Object key) {
    if (key.equals(refusedKey)) {
      throw new IllegalStateException("refused");
    }
    calls.add(call + " " + key);
  }

  private void end() {
    Runnable next = step.getAndSet(null);
    if (next != null) {
      next.run();
    }
  }
}
