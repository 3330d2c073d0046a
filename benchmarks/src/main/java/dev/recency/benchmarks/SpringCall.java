package dev.recency.benchmarks;

import javax.cache.CacheManager;
import javax.cache.configuration.MutableConfiguration;
import org.springframework.boot.Banner;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.jcache.JCacheCacheManager;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Configuration;

/** A {@code @Cacheable} call that hits. */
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

  @Configuration(proxyBeanMethods = false)
  @EnableAutoConfiguration
  static class Boot {}

  /** Starts with the provider's default cache, as Boot makes one through JCache. */
  static SpringCall throughJCache(Contender contender) {
    CacheManager manager = contender.manager();
    manager.createCache("products", new MutableConfiguration<>());
    var context = new AnnotationConfigApplicationContext();
    context.registerBean(JCacheCacheManager.class, () -> new JCacheCacheManager(manager));
    context.register(Application.class, Catalog.class);
    context.refresh();
    return new SpringCall(context, true);
  }

  /** Starts Boot with Recency's starter, or with its own set-up of Caffeine at the same bound. */
  static SpringCall throughBoot(Contender contender) {
    var boot = new SpringApplication(Application.class, Boot.class, Catalog.class);
    boot.setBannerMode(Banner.Mode.OFF);
    return new SpringCall(
        boot.run(
            "--spring.cache.type=" + (contender.isRecency() ? "jcache" : "caffeine"),
            "--spring.cache.caffeine.spec=maximumSize=10000"),
        false);
  }

  private SpringCall(ApplicationContext context, boolean isByValue) {
    catalog = context.getBean(Catalog.class);
    for (int id = 0; id < PRODUCTS; id++) {
      catalog.find(id);
    }
    Product first = catalog.find(0);
    if ((catalog.find(0) != first) != isByValue) {
      throw new IllegalStateException(
          "The cache does not store by " + (isByValue ? "value" : "reference"));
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
