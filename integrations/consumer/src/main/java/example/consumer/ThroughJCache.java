package example.consumer;

import dev.recency.jcache.LruJCache;
import example.consumer.open.Basket;
import java.io.Serializable;
import java.lang.management.ManagementFactory;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.Caching;
import javax.cache.spi.CachingProvider;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.ObjectName;

/** Uses the cache that {@code recency.properties} declares, and prints what it finds. */
final class ThroughJCache {
  private record Parcel(Basket basket, Tally tally) implements Serializable {}

  private ThroughJCache() {}

  public static void main(String[] args) throws JMException {
    try (CachingProvider provider = Caching.getCachingProvider()) {
      System.out.println("provider in module " + provider.getClass().getModule().getName());
      CacheManager manager = provider.getCacheManager();
      Cache<String, Object> cache = manager.getCache("baskets");

      Basket basket = new Basket();
      Tally tally = new Tally();
      basket.add("tea");
      tally.increment();
      copy(cache, basket, tally);

      System.out.println("size " + cache.unwrap(LruJCache.class).size());
      printStatistics();
    }
  }

  private static void copy(Cache<String, Object> cache, Basket basket, Tally tally) {
    cache.put("open", basket);
    cache.put("closed", tally);
    basket.add("milk");
    tally.increment();
    System.out.println(cache.get("open") + " and " + cache.get("closed"));

    cache.put("record", new Parcel(basket, tally));
    basket.add("sugar");
    tally.increment();
    System.out.println(cache.get("record"));
  }

  private static void printStatistics() throws JMException {
    MBeanServer server = ManagementFactory.getPlatformMBeanServer();
    ObjectName pattern = new ObjectName("javax.cache:type=CacheStatistics,Cache=baskets,*");
    for (ObjectName bean : server.queryNames(pattern, null)) {
      System.out.println("hits " + server.getAttribute(bean, "CacheHits"));
      System.out.println("evictions " + server.getAttribute(bean, "CacheEvictions"));
    }
  }
}
