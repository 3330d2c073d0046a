package dev.recency.jcache.settings;

import dev.recency.Weigher;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.StreamSupport;
import javax.cache.Cache;
import javax.cache.event.CacheEntryCreatedListener;
import javax.cache.event.CacheEntryEvent;
import javax.cache.event.CacheEntryEventFilter;
import javax.cache.event.CacheEntryExpiredListener;
import javax.cache.event.CacheEntryRemovedListener;
import javax.cache.integration.CacheLoader;
import javax.cache.integration.CacheWriter;

/** Classes for settings to name. A cache makes them itself, so they report through a static. */
public final class Parts {
  static final List<String> CALLS = new CopyOnWriteArrayList<>();

  private Parts() {}

  public static class Loader implements CacheLoader<Object, Object> {
    @Override
    public Object load(Object key) {
      return "loaded " + key;
    }

    @Override
    public Map<Object, Object> loadAll(Iterable<?> keys) {
      return StreamSupport.stream(keys.spliterator(), false)
          .collect(Collectors.toMap(key -> key, this::load));
    }
  }

  public static final class LoaderWithParameter extends Loader {
    public LoaderWithParameter(String name) {
      CALLS.add(name);
    }
  }

  public static final class BrokenLoader extends Loader {
    public BrokenLoader() {
      throw new IllegalStateException("no database");
    }
  }

  public static final class Writer implements CacheWriter<Object, Object> {
    @Override
    public void write(Cache.Entry<?, ?> entry) {
      CALLS.add("write " + entry.getKey());
    }

    @Override
    public void writeAll(Collection<Cache.Entry<?, ?>> entries) {
      entries.forEach(this::write);
    }

    @Override
    public void delete(Object key) {
      CALLS.add("delete " + key);
    }

    @Override
    public void deleteAll(Collection<?> keys) {
      keys.forEach(this::delete);
    }
  }

  public static final class Arrivals implements CacheEntryCreatedListener<Object, Object> {
    @Override
    public void onCreated(Iterable<CacheEntryEvent<?, ?>> events) {
      events.forEach(event -> CALLS.add("created " + event.getKey()));
    }
  }

  public static final class Departures
      implements CacheEntryRemovedListener<Object, Object>,
          CacheEntryExpiredListener<Object, Object> {
    @Override
    public void onRemoved(Iterable<CacheEntryEvent<?, ?>> events) {
      events.forEach(event -> CALLS.add("removed " + event.getKey() + "=" + event.getOldValue()));
    }

    @Override
    public void onExpired(Iterable<CacheEntryEvent<?, ?>> events) {
      events.forEach(event -> CALLS.add("expired " + event.getKey() + "=" + event.getOldValue()));
    }
  }

  public static final class NotSecret implements CacheEntryEventFilter<Object, Object> {
    @Override
    public boolean evaluate(CacheEntryEvent<?, ?> event) {
      return !event.getKey().equals("secret");
    }
  }

  public static final class Length implements Weigher<Object, Object> {
    @Override
    public long weigh(Object key, Object value) {
      return value.toString().length();
    }
  }
}
