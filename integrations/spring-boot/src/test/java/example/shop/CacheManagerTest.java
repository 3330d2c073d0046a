package example.shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import javax.cache.CacheException;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.cache.Cache;
import org.springframework.cache.jcache.JCacheManagerFactoryBean;

/** The caches that Boot ends up with, used through Spring's {@code Cache} interface. */
class CacheManagerTest extends RunningShop {
  @Autowired javax.cache.CacheManager manager;

  @Test
  void bootFindsTheProviderWithoutBeingTold() {
    assertThat(manager.getCachingProvider().getClass().getSimpleName())
        .isEqualTo("LruCachingProvider");
  }

  @Test
  void aCacheThatIsBothDeclaredAndInCacheNamesKeepsItsSettings() {
    assertThat(sizeAfterPutting(101, "books")).isEqualTo(100);
  }

  @Test
  void aCacheThatIsOnlyInCacheNamesGetsTheDefaultBound() {
    assertThat(sizeAfterPutting(10_001, "scratch")).isEqualTo(10_000);
  }

  @Test
  void aCacheThatNothingNamesDoesNotExist() {
    assertThat(caches.getCache("boks")).isNull();
  }

  @Test
  void anEntryGoesAtTheEndOfItsLifetime() {
    Cache offers = caches.getCache("offers");
    long start = System.nanoTime();
    offers.put("today", "two for one");

    await().until(() -> offers.get("today") == null);

    assertThat(System.nanoTime() - start).isGreaterThanOrEqualTo(200_000_000);
  }

  @Test
  void putIfAbsentKeepsTheFirstValue() {
    Cache books = caches.getCache("books");

    assertThat(books.putIfAbsent(1, "first")).isNull();
    assertThat(books.putIfAbsent(1, "second").get()).isEqualTo("first");
    assertThat(books.get(1, String.class)).isEqualTo("first");
  }

  @Test
  void aLoadersExceptionIsTheDirectCauseOfSprings() {
    IOException failure = new IOException();
    Callable<String> failing =
        () -> {
          throw failure;
        };

    assertThatThrownBy(() -> caches.getCache("books").get(1, failing))
        .isInstanceOf(Cache.ValueRetrievalException.class)
        .cause()
        .isSameAs(failure);
  }

  @Test
  void invalidateSaysWhetherThereWasAnythingToRemove() {
    Cache books = caches.getCache("books");
    books.put(1, "first");

    assertThat(books.invalidate()).isTrue();
    assertThat(books.invalidate()).isFalse();
  }

  @Test
  void anUnserializableValueIsRefusedWithTheSettingThatAllowsIt() {
    Thread unserializable = Thread.currentThread();
    assertThatThrownBy(() -> caches.getCache("books").put(1, unserializable))
        .isInstanceOf(CacheException.class)
        .hasMessageContainingAll("books", "java.lang.Thread", "store-by-value");

    caches.getCache("drafts").put(1, unserializable);
    assertThat(caches.getCache("drafts").get(1).get()).isSameAs(unserializable);
  }

  @Test
  void springsFactoryBeanWithNoUriOrPropertiesGetsBootsManager() {
    JCacheManagerFactoryBean factory = new JCacheManagerFactoryBean();
    factory.afterPropertiesSet();

    assertThat(factory.getObject()).isSameAs(manager);
  }

  private long sizeAfterPutting(int count, String name) {
    Cache cache = caches.getCache(name);
    IntStream.range(0, count).forEach(key -> cache.put(key, key));
    return IntStream.range(0, count).filter(key -> cache.get(key) != null).count();
  }
}
