package dev.recency.jcache.warmstart;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.recency.jcache.LruCachingProvider;
import dev.recency.jcache.LruConfiguration;
import dev.recency.jcache.LruJCache;
import dev.recency.testing.FakeClock;
import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import javax.cache.CacheManager;
import javax.cache.configuration.Factory;
import javax.cache.configuration.MutableCacheEntryListenerConfiguration;
import javax.cache.event.CacheEntryCreatedListener;
import javax.cache.event.CacheEntryRemovedListener;
import javax.cache.expiry.ExpiryPolicy;
import javax.cache.integration.CacheWriter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a restart keeps, and what it must not bring back. */
class WarmStartTest extends Restarts {
  private final FakeClock clock = new FakeClock();

  @ParameterizedTest
  @CsvSource({"true, true", "false, false", "true, false"})
  void entriesComeBackInTheirOrder(boolean byValueBefore, boolean byValueAfter) {
    List<Object> order;
    try (LruJCache<Object, Object> cache = start(warm().setStoreByValue(byValueBefore))) {
      IntStream.range(0, 500).forEach(key -> cache.put(key, new ArrayList<>(List.of(key))));
      new Random(1).ints(500, 0, 500).forEach(cache::get);
      order = cache.keys();
    }

    LruJCache<Object, Object> cache = start(warm().setStoreByValue(byValueAfter));

    assertThat(cache.keys()).isEqualTo(order);
    assertThat(cache.get(7)).isEqualTo(List.of(7));
    assertThat(log.warnings("")).isEmpty();
  }

  @Test
  void aSmallerCacheKeepsTheNewestAndTellsNobody() {
    try (LruJCache<Object, Object> cache = start()) {
      IntStream.range(0, 10).forEach(key -> cache.put(key, key));
    }
    List<Object> heard = new ArrayList<>();
    InvocationHandler note = (proxy, method, arguments) -> heard.add(method.getName());
    Class<?>[] roles = {
      CacheWriter.class, CacheEntryCreatedListener.class, CacheEntryRemovedListener.class
    };
    Object spy = Proxy.newProxyInstance(getClass().getClassLoader(), roles, note);
    LruConfiguration<Object, Object> watched =
        warm()
            .setCapacity(3)
            .setStatisticsEnabled(true)
            .setRemovalListener((key, value, cause) -> heard.add(cause))
            .setWriteThrough(true)
            .setCacheWriterFactory(as(spy))
            .addCacheEntryListenerConfiguration(
                new MutableCacheEntryListenerConfiguration<>(as(spy), null, false, true));

    LruJCache<Object, Object> cache = start(watched);

    assertThat(cache.keys()).containsExactlyInAnyOrder(7, 8, 9);
    assertThat(cache.stats().evictions()).isZero();
    assertThat(heard).isEmpty();
    cache.put(10, 10);
    assertThat(heard).contains("write", "onCreated", "onRemoved");
  }

  @SuppressWarnings("unchecked")
  private static <T> Factory<T> as(Object spy) {
    return () -> (T) spy;
  }

  @Test
  void eachEntryHasWhatWasLeftOfItsLifetime() {
    LruConfiguration<Object, Object> timed =
        warm().setClock(clock).setExpireAfterWrite(Duration.ofHours(10));
    try (LruJCache<Object, Object> cache = start(timed)) {
      cache.put("old", 1);
      cache.put("expired", 1, Duration.ofHours(1));
      cache.put("own", 1, Duration.ofHours(50));
      clock.advance(Duration.ofHours(4));
      cache.put("new", 1);
    }
    LruJCache<Object, Object> cache = start(timed);

    assertThat(keysAfter(cache, 5)).containsOnly("old", "new", "own");
    assertThat(keysAfter(cache, 1)).containsOnly("new", "own");
    assertThat(keysAfter(cache, 4)).containsOnly("own");
    assertThat(keysAfter(cache, 36)).isEmpty();
  }

  @Test
  void readsStillKeepAnEntryAliveOnlyUpToItsLifetimeAfterTheWrite() {
    LruConfiguration<Object, Object> timed =
        warm()
            .setClock(clock)
            .setExpireAfterWrite(Duration.ofHours(10))
            .setExpireAfterAccess(Duration.ofHours(5));
    try (LruJCache<Object, Object> cache = start(timed)) {
      cache.putAll(Map.of("read", 1, "idle", 1));
      clock.advance(Duration.ofHours(4));
    }
    LruJCache<Object, Object> cache = start(timed);

    cache.get("read");
    assertThat(keysAfter(cache, 4)).containsOnly("read");
    cache.get("read");
    assertThat(keysAfter(cache, 2)).isEmpty();
  }

  @Test
  void aLifetimeThatWasShortenedMeanwhileApplies() {
    try (LruJCache<Object, Object> cache =
        start(warm().setClock(clock).setExpireAfterWrite(Duration.ofHours(10)))) {
      cache.put("old", 1);
      clock.advance(Duration.ofHours(4));
      cache.put("new", 1);
    }
    LruJCache<Object, Object> cache =
        start(warm().setClock(clock).setExpireAfterWrite(Duration.ofHours(3)));

    assertThat(keysAfter(cache, 2)).containsOnly("new");
    assertThat(keysAfter(cache, 1)).isEmpty();
  }

  @Test
  void theTimeBetweenRunsCounts() throws InterruptedException {
    try (LruJCache<Object, Object> cache = start(warm().setClock(clock))) {
      cache.put("brief", 1, Duration.ofMillis(50));
      cache.put("lasting", 1);
    }
    Thread.sleep(60);

    assertThat(start(warm().setClock(clock)).keys()).containsOnly("lasting");
  }

  private List<Object> keysAfter(LruJCache<Object, Object> cache, int hours) {
    clock.advance(Duration.ofHours(hours));
    return cache.keys();
  }

  @Test
  void aRunWithoutWarmStartOrADestroyedCacheLeavesNoFile() {
    save(Map.of("k", "v"));
    start(warm().setWarmStart(false)).close();
    assertThat(files()).isEmpty();

    save(Map.of("k", "v"));
    start().getCacheManager().destroyCache("a");
    assertThat(files()).isEmpty();
  }

  @Test
  void aCacheThatAnotherOfItsNameOutlivesSavesNothing() {
    LruJCache<Object, Object> first = start();
    LruJCache<Object, Object> second = start();
    first.put("k", "stale");
    second.put("other", "v");

    first.close();
    assertThat(files()).noneMatch(file -> file.toString().endsWith(".warm"));
    second.close();

    assertThat(start().keys()).containsOnly("other");
  }

  @Test
  void aCacheThatOutlivesALaterOneOutdatesItsFileWithTheFirstChange() {
    LruJCache<Object, Object> first = start();
    try (LruJCache<Object, Object> second = start()) {
      second.put("k", "v");
    }
    assertThat(files()).anyMatch(file -> file.toString().endsWith(".warm"));

    first.remove("k");

    assertThat(start()).isEmpty();
  }

  @Test
  void aPolicyOfTheUsersThatWasShortenedAppliesToo() {
    var hours = new AtomicLong(10);
    LruConfiguration<Object, Object> timed =
        warm()
            .setClock(clock)
            .setExpiryPolicyFactory(
                () ->
                    new ExpiryPolicy() {
                      @Override
                      public javax.cache.expiry.Duration getExpiryForCreation() {
                        return new javax.cache.expiry.Duration(TimeUnit.HOURS, hours.get());
                      }

                      @Override
                      public javax.cache.expiry.Duration getExpiryForAccess() {
                        return null;
                      }

                      @Override
                      public javax.cache.expiry.Duration getExpiryForUpdate() {
                        return null;
                      }
                    });
    try (LruJCache<Object, Object> cache = start(timed)) {
      cache.put("k", 1);
    }
    hours.set(2);
    LruJCache<Object, Object> cache = start(timed);

    assertThat(keysAfter(cache, 1)).containsOnly("k");
    assertThat(keysAfter(cache, 1)).isEmpty();
  }

  @Test
  void whatCannotBeSerializedIsLeftOutWithOneWarning() {
    try (LruJCache<Object, Object> cache = start(warm().setStoreByValue(false))) {
      cache.putAll(Map.of("a", new Object(), new Object(), "b", "k", "v"));
    }

    assertThat(contents(start())).isEqualTo(Map.of("k", "v"));
    assertThat(log.warnings("leaves 2 of its entries out")).hasSize(1);
  }

  @Test
  void hibernatesTimestampsStartCold() {
    String region = "default-update-timestamps-region";
    try (LruJCache<Object, Object> cache = create(run(null), region, warm())) {
      cache.put("table", 1L);
    }

    assertThat(create(run(null), region, warm())).isEmpty();
  }

  @Test
  void everyNameHasASafeFileOfItsOwn() {
    List<String> names =
        List.of(
            "",
            "a",
            "A",
            "../a",
            "/",
            "a/b",
            "a\\b",
            "a_b",
            "CON",
            "nul.txt",
            ".",
            "*",
            "\0",
            "кэш",
            "\uD800",
            "\uD801",
            "x".repeat(5_000),
            "x".repeat(5_001));
    try (CacheManager first = run(null)) {
      names.forEach(name -> create(first, name, warm()).put("name", name));
    }

    assertThat(files())
        .hasSameSizeAs(names)
        .allSatisfy(
            file -> assertThat(file.getFileName().toString()).matches("[a-z0-9_]{33,80}\\.warm"));
    CacheManager second = run(null);
    assertThat(names)
        .allSatisfy(name -> assertThat(create(second, name, warm()).get("name")).isEqualTo(name));
  }

  @Test
  @EnabledOnOs({OS.LINUX, OS.MAC})
  void aNewDirectoryAndTheFileArePrivate() throws IOException {
    directory = directory.resolve("new/er");

    Path file = save(Map.of("k", "v"));

    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(directory)))
        .isEqualTo("rwx------");
  }

  @Test
  void anInterruptedThreadStillSavesAndRestores() {
    Thread.currentThread().interrupt();
    save(Map.of("k", "v"));
    LruJCache<Object, Object> cache = start();

    assertThat(Thread.interrupted()).isTrue();
    assertThat(cache.get("k")).isEqualTo("v");
  }

  @Test
  void withoutADirectoryItIsRefused() {
    try (CacheManager manager = new LruCachingProvider().getCacheManager()) {
      assertThatThrownBy(() -> manager.createCache("a", warm()))
          .hasMessageContainingAll("warm start", "recency.directory");
    }
  }
}
