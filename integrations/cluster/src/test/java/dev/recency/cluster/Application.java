package dev.recency.cluster;

import java.net.URI;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.Caching;
import javax.cache.configuration.MutableCacheEntryListenerConfiguration;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.event.CacheEntryCreatedListener;
import javax.cache.event.CacheEntryEvent;
import javax.cache.event.CacheEntryExpiredListener;
import javax.cache.event.CacheEntryRemovedListener;
import javax.cache.event.CacheEntryUpdatedListener;
import javax.cache.spi.CachingProvider;

/** What lives in a {@link Node} from one task to the next. Only its settings make it shared. */
final class Application {
  final URI settings;
  final List<String> events = new CopyOnWriteArrayList<>();
  Library library;
  Shop shop;

  Application(URI settings) {
    this.settings = settings;
  }

  CacheManager manager() {
    CachingProvider provider = Caching.getCachingProvider("dev.recency.jcache.LruCachingProvider");
    return provider.getCacheManager(settings, null);
  }

  synchronized Cache<Object, Object> cache(String name) {
    Cache<Object, Object> cache = manager().getCache(name);
    return cache != null ? cache : manager().createCache(name, new MutableConfiguration<>());
  }

  void increment(String name, Runnable meanwhile) {
    cache(name)
        .invoke(
            "n",
            (entry, arguments) -> {
              meanwhile.run();
              entry.setValue((Integer) entry.getValue() + 1);
              return null;
            });
  }

  /** Adds a cache's events to {@link #events} from now on. */
  void listenTo(String name) {
    events.clear();
    cache(name)
        .registerCacheEntryListener(
            new MutableCacheEntryListenerConfiguration<>(() -> new Ear(events), null, true, true));
  }

  void close() {
    manager().close();
  }

  private record Ear(List<String> heard)
      implements CacheEntryCreatedListener<Object, Object>,
          CacheEntryUpdatedListener<Object, Object>,
          CacheEntryRemovedListener<Object, Object>,
          CacheEntryExpiredListener<Object, Object> {
    @Override
    public void onCreated(Iterable<CacheEntryEvent<?, ?>> events) {
      for (var event : events) {
        heard.add(
            "%s %s>%s".formatted(event.getEventType(), event.getOldValue(), event.getValue()));
      }
    }

    @Override
    public void onUpdated(Iterable<CacheEntryEvent<?, ?>> events) {
      onCreated(events);
    }

    @Override
    public void onRemoved(Iterable<CacheEntryEvent<?, ?>> events) {
      onCreated(events);
    }

    @Override
    public void onExpired(Iterable<CacheEntryEvent<?, ?>> events) {
      onCreated(events);
    }
  }
}
