package dev.recency.peers;

import com.github.benmanes.caffeine.cache.Weigher;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.StreamSupport;
import javax.cache.event.CacheEntryCreatedListener;
import javax.cache.event.CacheEntryEvent;
import javax.cache.integration.CacheLoader;

/** The classes that the files name. */
public final class Parts {
  private Parts() {}

  public static final class Length implements Weigher<Object, Object> {
    @Override
    public int weigh(Object key, Object value) {
      return value.toString().length();
    }
  }

  public static final class Loader implements CacheLoader<Object, Object> {
    @Override
    public Object load(Object key) {
      return key;
    }

    @Override
    public Map<Object, Object> loadAll(Iterable<?> keys) {
      return StreamSupport.stream(keys.spliterator(), false)
          .collect(Collectors.toMap(key -> key, this::load));
    }
  }

  public static final class Listener implements CacheEntryCreatedListener<Object, Object> {
    @Override
    public void onCreated(Iterable<CacheEntryEvent<?, ?>> events) {}
  }
}
