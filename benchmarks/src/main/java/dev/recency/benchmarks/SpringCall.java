package dev.recency.benchmarks;

import static java.util.concurrent.TimeUnit.MICROSECONDS;

import javax.cache.CacheManager;
import javax.cache.configuration.MutableConfiguration;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.jcache.JCacheCacheManager;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Configuration;

/** A {@code @Cacheable} call that hits, on a cache created the way Spring Boot creates one. */
@State(Scope.Thread)
@OutputTimeUnit(MICROSECONDS)
@Warmup(iterations = 5, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(
    value = 1,
    jvmArgs = {"-Xms256m", "-Xmx256m", "-XX:+AlwaysPreTouch", "-XX:+UseG1GC"})
@SuppressWarnings("NullAway.Init") // JMH injects the parameters and calls the set-up methods.
public class SpringCall {
  /** Few enough for every provider's default bound. */
  private static final int PRODUCTS = 1024;

  @Param({"RECENCY", "CAFFEINE", "CACHE2K", "EHCACHE"})
  Provider provider;

  private CacheManager manager;
  private AnnotationConfigApplicationContext context;
  private Catalog catalog;
  private int calls;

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
  @Setup
  public void start() {
    manager = provider.manager();
    manager.createCache("products", new MutableConfiguration<>());
    context = new AnnotationConfigApplicationContext();
    context.registerBean(JCacheCacheManager.class, () -> new JCacheCacheManager(manager));
    context.register(Application.class, Catalog.class);
    context.refresh();
    catalog = context.getBean(Catalog.class);
    for (int id = 0; id < PRODUCTS; id++) {
      catalog.find(id);
    }
    Product first = catalog.find(0);
    if (catalog.find(0) == first) {
      throw new IllegalStateException(provider.label() + " does not store by value by default");
    }
  }

  /** Stops the application. */
  @TearDown
  public void stop() {
    context.close();
    manager.close();
  }

  /** One call through Spring's proxy. */
  @Benchmark
  public Product cacheable() {
    return catalog.find(calls++ & (PRODUCTS - 1));
  }
}
