package dev.recency.examples;

import dev.recency.RemovalCause;
import dev.recency.jcache.LruConfiguration;
import dev.recency.jcache.LruJCache;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.Caching;
import javax.cache.configuration.MutableCacheEntryListenerConfiguration;
import javax.cache.event.CacheEntryEvent;
import javax.cache.event.CacheEntryRemovedListener;

/** Gets a cache through JSR-107, overfills it, and prints its order and its eviction events. */
public final class Overfill {
  private Overfill() {}

  /** Runs the example. */
  public static void main(String[] args) {
    CacheManager manager = Caching.getCachingProvider().getCacheManager();
    Cache<String, Integer> ages =
        manager.createCache("ages", new LruConfiguration<String, Integer>().setCapacity(3));
    ages.registerCacheEntryListener(
        new MutableCacheEntryListenerConfiguration<>(Printer::new, null, true, true));

    ages.put("adam", 29);
    ages.put("john", 26);
    ages.put("angela", 24);
    printOrder(ages);
    ages.get("adam");
    ages.put("zorro", 141); // evicts john, the least recently used
    printOrder(ages);
    ages.put("maria", 35);
    printOrder(ages);
    manager.close();
  }

  private static void printOrder(Cache<String, Integer> ages) {
    LruJCache<?, ?> lru = ages.unwrap(LruJCache.class);
    System.out.println("oldest first: " + lru.entries());
  }

  private static final class Printer implements CacheEntryRemovedListener<String, Integer> {
    @Override
    public void onRemoved(Iterable<CacheEntryEvent<? extends String, ? extends Integer>> events) {
      for (var event : events) {
        RemovalCause cause = event.unwrap(RemovalCause.class);
        System.out.printf(
            "%s %s:%d (%s)%n", event.getEventType(), event.getKey(), event.getOldValue(), cause);
      }
    }
  }
}
