package example.limits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;

import io.github.bucket4j.grid.jcache.CompatibilityTest;
import java.util.Collections;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import javax.cache.CacheManager;
import javax.cache.Caching;
import javax.cache.configuration.MutableConfiguration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class RateLimiterTest {
  private final CacheManager manager = Caching.getCachingProvider().getCacheManager();

  @AfterEach
  void close() {
    manager.close();
  }

  @Test
  void eachClientHasAnAllowanceOfItsOwn() {
    RateLimiter limiter = new RateLimiter(manager, 3);

    assertThat(admitted(limiter, "ada", 5)).isEqualTo(3);
    assertThat(admitted(limiter, "bob", 5)).isEqualTo(3);
  }

  @Test
  void aRemovedBucketStartsFull() {
    RateLimiter limiter = new RateLimiter(manager, 3);
    admitted(limiter, "ada", 5);

    limiter.pardon("ada");

    assertThat(admitted(limiter, "ada", 5)).isEqualTo(3);
  }

  @Test
  void racingThreadsGetExactlyTheAllowanceBetweenThem() throws Exception {
    RateLimiter limiter = new RateLimiter(manager, 15_000);
    CyclicBarrier start = new CyclicBarrier(4);
    Callable<Long> client =
        () -> {
          start.await();
          return admitted(limiter, "ada", 5_000);
        };

    long total = 0;
    ExecutorService threads = Executors.newFixedThreadPool(4);
    try {
      for (Future<Long> share : threads.invokeAll(Collections.nCopies(4, client))) {
        total += share.get();
      }
    } finally {
      threads.shutdownNow();
    }

    assertThat(total).isEqualTo(15_000);
  }

  @Test
  void aClientThatKeepsTryingStaysLimitedWhileIdleOnesAreEvicted() {
    RateLimiter limiter = new RateLimiter(manager, 1);
    limiter.admit("busy");
    limiter.admit("idle");

    for (int visitor = 0; visitor < 5_000; visitor++) {
      limiter.admit("visitor " + visitor);
      if (visitor % 500 == 0) {
        assertThat(limiter.admit("busy")).isFalse();
      }
    }

    assertThat(limiter.admit("idle")).isTrue();
  }

  @Test
  void bucket4jsOwnCheckFindsNoLostIncrement() {
    CompatibilityTest check =
        new CompatibilityTest(manager.createCache("counter", new MutableConfiguration<>()));

    assertThatNoException().isThrownBy(check::test);
  }

  private static long admitted(RateLimiter limiter, String client, int requests) {
    return IntStream.range(0, requests).filter(request -> limiter.admit(client)).count();
  }
}
