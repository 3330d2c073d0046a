package dev.recency.benchmarks.suite;

import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.benchmarks.Provider;
import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.Caching;
import javax.cache.configuration.MutableConfiguration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

class JarsTest {
  /** Uses the one provider that its own class loader has. */
  public static class Application implements Callable<String> {
    @Override
    public String call() {
      try (CacheManager manager = Caching.getCachingProvider().getCacheManager()) {
        Cache<String, String> cache = manager.createCache("words", new MutableConfiguration<>());
        cache.put("key", "value");
        return cache.get("key");
      }
    }
  }

  @ParameterizedTest
  @FieldSource("dev.recency.benchmarks.Provider#CACHES")
  void aProviderWorksWithOnlyTheJarsThatAreCounted(Provider provider) throws Exception {
    List<URL> urls = new ArrayList<>();
    urls.add(Application.class.getProtectionDomain().getCodeSource().getLocation());
    urls.add(Cache.class.getProtectionDomain().getCodeSource().getLocation());
    for (File jar : Jars.of(provider)) {
      urls.add(jar.toURI().toURL());
    }
    ClassLoader before = Thread.currentThread().getContextClassLoader();
    try (var alone =
        new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
      Thread.currentThread().setContextClassLoader(alone);
      Object application =
          alone.loadClass(Application.class.getName()).getConstructor().newInstance();

      assertThat(((Callable<?>) application).call()).isEqualTo("value");
    } finally {
      Thread.currentThread().setContextClassLoader(before);
    }
  }
}
