package dev.recency.benchmarks;

import javax.cache.CacheManager;
import javax.cache.configuration.MutableConfiguration;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.jcache.JCacheCacheManager;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Configuration;

/** A {@code @Cacheable} call that hits, on a cache created the way Spring Boot creates one. */
final class SpringCall implements Batch {
  /** Few enough for every provider's default bound. */
  private static final int PRODUCTS = 1024;

  private final Catalog catalog;

  /** The application's service. */
  public static class Catalog {
    private int loads;

    /** Returns a product, and fails if the cache lets through more calls than there are keys. */
    @Cacheable("products")
    public Product find(long id) {
      if (++loads > PRODUCTS) {
        throw new IllegalStateException("The cache missed product " + id);
      }
      return new Product(id);
    }
  }

  @Configuration(proxyBeanMethods = false)
  @EnableCaching
  static class Application {}

  /** Starts the application and loads every product. */
  SpringCall(Contender contender) {
    CacheManager manager = contender.manager();
    manager.createCache("products", new MutableConfiguration<>());
    var context = new AnnotationConfigApplicationContext();
    context.registerBean(JCacheCacheManager.class, () -> new JCacheCacheManager(manager));
    context.register(Application.class, Catalog.class);
    context.refresh();
    catalog = context.getBean(Catalog.class);
    for (int id = 0; id < PRODUCTS; id++) {
      catalog.find(id);
    }
    Product first = catalog.find(0);
    if (catalog.find(0) == first) {
      throw new IllegalStateException(contender.label + " does not store by value by default");
    }
  }

  @Override
  public int run(int done) {
    for (int id = 0; id < PRODUCTS; id++) {
      Batch.hit(catalog.find(id));
    }
    return PRODUCTS;
  }
}
