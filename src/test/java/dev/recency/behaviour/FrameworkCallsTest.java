package dev.recency.behaviour;

import static dev.recency.behaviour.Backend.throwing;
import static dev.recency.behaviour.Write.process;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.recency.LruStats;
import dev.recency.jcache.LruCachingProvider;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.ByteBuffer;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.processor.EntryProcessor;
import javax.cache.processor.EntryProcessorException;
import javax.cache.processor.MutableEntry;
import org.junit.jupiter.api.Test;

/** The calls that frameworks make, made directly. The real ones run in {@code integrations/}. */
class FrameworkCallsTest extends Scenario {
  @Test
  void springFindsItsExceptionOneCauseDown() {
    var cache = holding(wired());
    var own = new EntryProcessorException(new IOException("from the application's method"));
    assertThatThrownBy(() -> process(cache, "a", throwing(own))).isSameAs(own);
    EntryProcessor<String, String, Void> failing =
        (entry, arguments) -> {
          throw own;
        };
    assertThatThrownBy(cache.invokeAll(Set.of("a"), failing).get("a")::get).isSameAs(own);
  }

  @Test
  void springsSynchronizedMethodRunsOnceAndItsHitsWriteNothing() {
    var cache = holding(wired().setReadThrough(false));
    AtomicInteger runs = new AtomicInteger();
    EntryProcessor<String, String, String> cacheable =
        (entry, arguments) -> {
          if (!entry.exists()) {
            entry.setValue("run " + runs.incrementAndGet());
          }
          return entry.getValue();
        };
    threads.race(4, number -> assertThat(cache.invoke("a", cacheable)).isEqualTo("run 1"));
    assertThat(listener.events).containsExactly("CREATED a=run 1");
    assertThat(cache.stats()).extracting(LruStats::hits, LruStats::misses).containsExactly(3L, 1L);
  }

  @Test
  void springMayDropAnIteratorAfterHasNextAndThenRemoveAll() {
    var cache = holding(wired(), "a");
    assertThat(cache.iterator().hasNext()).isTrue();
    threads.run(cache::removeAll).result();
    assertThat(cache.iterator().hasNext()).isFalse();
    assertThat(cache.stats().hits()).isZero();
  }

  @Test
  void springBootAndHibernateGetOneManagerAndARestartGetsAnother() throws IOException {
    try (var provider = new LruCachingProvider();
        var application = new URLClassLoader(new URL[0]);
        var restarted = new URLClassLoader(new URL[0])) {
      CacheManager boots = provider.getCacheManager(null, application, null);
      Callable<CacheManager> asHibernateDoes =
          () -> {
            Thread.currentThread().setContextClassLoader(application);
            return provider.getCacheManager(
                provider.getDefaultURI(), provider.getDefaultClassLoader());
          };
      assertThat(threads.call(asHibernateDoes).result()).isSameAs(boots);
      assertThat(boots.getProperties()).isEmpty();
      assertThat(provider.getCacheManager(null, restarted, null)).isNotSameAs(boots);
    }
  }

  @Test
  void hibernatesPutIsAdmittedAlthoughEveryOtherEntryIsPopular() {
    var cache = holding(plain().setCapacity(2), "a", "b");
    for (int read = 0; read < 1_000; read++) {
      cache.getAll(Set.of("a", "b"));
    }
    cache.put("soft lock", "held");
    assertThat(cache.get("soft lock")).isEqualTo("held");
  }

  @Test
  void micrometerLearnsFromTheConfigurationThatStatisticsWereSwitchedOn() {
    var cache = caches.create("metered", new MutableConfiguration<String, String>());
    assertThat(ConfigurationTest.of(cache).isStatisticsEnabled()).isFalse();
    caches.manager().enableStatistics("metered", true);
    assertThat(ConfigurationTest.of(cache).isStatisticsEnabled()).isTrue();
  }

  @Test
  void bucket4jLosesNoIncrementOfAByteArray() {
    var cache = caches.create(new MutableConfiguration<String, byte[]>());
    cache.put("bucket", new byte[Integer.BYTES]);
    Consumer<MutableEntry<String, byte[]>> increment =
        entry -> {
          ByteBuffer state = ByteBuffer.wrap(entry.getValue());
          entry.setValue(state.putInt(0, state.getInt(0) + 1).array());
        };
    threads.race(
        4,
        number -> IntStream.range(0, 1_000).forEach(step -> process(cache, "bucket", increment)));
    assertThat(ByteBuffer.wrap(cache.get("bucket")).getInt()).isEqualTo(4_000);
  }
}
