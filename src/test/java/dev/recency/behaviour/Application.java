package dev.recency.behaviour;

import dev.recency.LruCache;
import dev.recency.jcache.LruConfiguration;
import dev.recency.jcache.LruJCache;
import dev.recency.testing.Policies;
import java.io.Closeable;
import java.io.Serializable;
import java.lang.ref.Reference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.Caching;
import javax.cache.configuration.MutableCacheEntryListenerConfiguration;
import javax.cache.event.CacheEntryExpiredListener;
import javax.cache.integration.CacheLoader;
import javax.cache.integration.CompletionListenerFuture;

/**
 * What {@link RedeploymentTest} deploys. It uses everything that could keep hold of its class
 * loader: copies, threads, the timer, thread-locals and MBeans.
 */
public final class Application implements Callable<Closeable> {
  private static final InheritableThreadLocal<Object> CONTEXT = new InheritableThreadLocal<>();

  private record Basket(String id, List<Line> lines) implements Serializable {}

  private static final class Line implements Serializable {
    private static final long serialVersionUID = 1;

    int quantity = 2;
  }

  /** Returns the way to undeploy. */
  @Override
  public Closeable call() throws Exception {
    CONTEXT.set(this);
    try {
      CacheManager manager = Caching.getCachingProvider().getCacheManager();
      use(manager);
      useLruCache();
      return manager;
    } finally {
      CONTEXT.remove();
    }
  }

  private static void use(CacheManager manager) throws Exception {
    CountDownLatch expired = new CountDownLatch(1);
    CacheEntryExpiredListener<String, Basket> listener = events -> expired.countDown();
    Cache<String, Basket> cache =
        manager.createCache(
            "baskets",
            new LruConfiguration<String, Basket>()
                .setTypes(String.class, Basket.class)
                .setStatisticsEnabled(true)
                .setManagementEnabled(true)
                .setExpireAfterWrite(Duration.ofDays(1))
                .setRefreshAfter(Duration.ZERO)
                .setCacheLoaderFactory(Baskets::new)
                .addCacheEntryListenerConfiguration(
                    new MutableCacheEntryListenerConfiguration<>(
                        () -> listener, null, true, false)));
    CompletionListenerFuture loaded = new CompletionListenerFuture();
    cache.loadAll(Set.of("a"), false, loaded);
    loaded.get();
    Basket basket = cache.invoke("a", (entry, arguments) -> entry.getValue());
    if (basket.lines().get(0).quantity != 2) {
      throw new IllegalStateException("A bad copy: " + basket);
    }
    ((LruJCache<String, Basket>) cache).put("brief", basket, Duration.ofMillis(1));
    expired.await();
  }

  /** Leaves a cache behind whose timer still runs, since an {@link LruCache} has no closing. */
  private static void useLruCache() throws InterruptedException {
    CountDownLatch expired = new CountDownLatch(1);
    LruCache<String, Line> cache =
        Policies.<String, Line>builder()
            .removalListener((key, value, cause) -> expired.countDown())
            .build();
    cache.put("brief", new Line(), Duration.ofMillis(1));
    cache.put("lasting", new Line(), Duration.ofDays(1));
    try {
      expired.await();
    } finally {
      Reference.reachabilityFence(cache);
    }
  }

  private static final class Baskets implements CacheLoader<String, Basket> {
    @Override
    public Basket load(String id) {
      return new Basket(id, new ArrayList<>(List.of(new Line())));
    }

    @Override
    public Map<String, Basket> loadAll(Iterable<? extends String> ids) {
      String only = ids.iterator().next();
      return Map.of(only, load(only));
    }
  }
}
