package dev.recency.behaviour;

import static dev.recency.behaviour.Threads.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.jcache.LruCachingProvider;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.concurrent.Callable;
import javax.cache.CacheManager;
import javax.cache.Caching;
import javax.cache.spi.CachingProvider;
import org.junit.jupiter.api.Test;

/** One provider has one default manager, and each application has its own provider. */
class DefaultManagerTest extends Scenario {
  @Test
  void everyThreadGetsTheSame() {
    try (CachingProvider provider = new LruCachingProvider()) {
      CacheManager first = under(application(), provider::getCacheManager);
      assertThat(first).isSameAs(under(null, provider::getCacheManager));
      assertThat(provider.getCacheManager()).isSameAs(first);
      assertThat(under(application(), provider::getDefaultClassLoader))
          .isSameAs(first.getClassLoader());
    }
  }

  @Test
  void applicationsKeepTheirOwn() {
    ClassLoader one = application();
    ClassLoader other = application();
    Callable<CacheManager> lookUp = () -> Caching.getCachingProvider().getCacheManager();
    try (CacheManager first = under(one, lookUp);
        CacheManager second = under(other, lookUp)) {
      assertThat(first.getClassLoader()).isSameAs(one);
      assertThat(second.getClassLoader()).isSameAs(other);
      assertThat(under(one, lookUp)).isSameAs(first);
    }
  }

  @Test
  void aProviderThatOutlivesItsApplicationLetsItGoAndServesTheNext() {
    ClassLoader[] running = {application()};
    var deployed = new WeakReference<>(running[0]);
    CachingProvider provider = under(running[0], LruCachingProvider::new);
    provider.getCacheManager().close();
    running[0] = null;
    eventually()
        .until(
            () -> {
              System.gc();
              return deployed.refersTo(null);
            });
    ClassLoader next = application();
    assertThat(under(next, provider::getDefaultClassLoader)).isSameAs(next);
    assertThat(provider.getDefaultClassLoader()).isSameAs(next);
  }

  private static ClassLoader application() {
    return new URLClassLoader(new URL[0], DefaultManagerTest.class.getClassLoader());
  }

  private static <T> T under(ClassLoader context, Callable<T> work) {
    Thread thread = Thread.currentThread();
    ClassLoader usual = thread.getContextClassLoader();
    thread.setContextClassLoader(context);
    try {
      return work.call();
    } catch (Exception e) {
      throw new IllegalStateException(e);
    } finally {
      thread.setContextClassLoader(usual);
    }
  }
}
