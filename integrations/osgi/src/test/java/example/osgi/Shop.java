package example.osgi;

import dev.recency.LruCache;
import dev.recency.jcache.LruCachingProvider;
import dev.recency.jcache.LruConfiguration;
import java.io.Serializable;
import java.lang.management.ManagementFactory;
import java.net.URI;
import java.util.List;
import java.util.concurrent.Callable;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.spi.CachingProvider;
import javax.management.ObjectName;

/** The one class of an application's bundle. Its values are of a class that Recency cannot see. */
public final class Shop implements Callable<List<Object>>, Serializable {
  private static final long serialVersionUID = 1;

  private int visits;

  @Override
  public List<Object> call() throws Exception {
    ClassLoader bundle = Shop.class.getClassLoader();
    try (CachingProvider provider = new LruCachingProvider()) {
      CacheManager manager = provider.getCacheManager(URI.create("classpath:ehcache.xml"), bundle);
      Cache<String, Shop> cache =
          manager.createCache(
              "shops", new MutableConfiguration<String, Shop>().setStatisticsEnabled(true));
      cache.put("evicted", this);
      cache.put("kept", this);
      visits++;
      Cache<String, Shop> measured =
          manager.createCache(
              "measured", new LruConfiguration<String, Shop>().setMaxMemory(1 << 20));
      measured.put("kept", this);

      var beans = ManagementFactory.getPlatformMBeanServer();
      ObjectName name =
          beans.queryNames(new ObjectName("javax.cache:Cache=shops,*"), null).iterator().next();
      return List.of(
          cache.get("kept").visits,
          measured.get("kept").visits,
          beans.getAttribute(name, "CacheEvictions"),
          LruCache.withCapacity(3).capacity());
    }
  }
}
