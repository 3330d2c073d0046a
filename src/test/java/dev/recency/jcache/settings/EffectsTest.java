package dev.recency.jcache.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.recency.jcache.LruConfiguration;
import dev.recency.testing.Workloads;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import javax.cache.Cache;
import javax.cache.CacheException;
import javax.cache.CacheManager;
import javax.cache.configuration.FactoryBuilder;
import javax.cache.configuration.MutableCacheEntryListenerConfiguration;
import javax.cache.configuration.MutableConfiguration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each setting reaches the cache. */
class EffectsTest extends Sandbox {
  private static final String PARTS = Parts.class.getName();

  @Test
  void theLifetimesExpireEntries() {
    CacheManager manager =
        properties(
            "recency.cache.a.expire-after-write=10m", "recency.cache.a.expire-after-access=6m");
    Cache<Object, Object> cache = manager.createCache("a", clocked());

    cache.putAll(Map.of("k", "read", "idle", "unread"));
    advance(Duration.ofMinutes(5));
    cache.get("k");
    advance(Duration.ofMinutes(2));

    assertThat(cache.containsKey("idle")).isFalse();
    assertThat(livesFor(cache, Duration.ofMinutes(3))).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"lru,0,0", "Adaptive,70,100"})
  void theEvictionDecidesWhetherALoopKeepsAnything(String eviction, int least, int most) {
    Cache<Object, Object> cache =
        properties("recency.cache.a.capacity=100", "recency.cache.a.eviction=" + eviction)
            .getCache("a");
    Arrays.stream(Workloads.loop(3_000, 150)).forEach(key -> cache.putIfAbsent(key, key));

    assertThat(IntStream.range(0, 150).filter(key -> !cache.putIfAbsent(key, key)).count())
        .isBetween((long) least, (long) most);
  }

  @ParameterizedTest
  @CsvSource({"removed,removed a=1", "Expired,expired a=1", "none,''"})
  void listenersHearOfAnEvictionAsTheEvictionEventSays(String event, String heard) {
    Cache<Object, Object> cache =
        properties(
                "recency.cache.a.capacity=1",
                "recency.cache.a.eviction-event=" + event,
                "recency.cache.a.listeners=" + PARTS + "$Arrivals , " + PARTS + ".Departures")
            .getCache("a");

    cache.put("a", 1);
    cache.put("b", 2);

    assertThat(Parts.CALLS).contains("created a", "created b");
    Parts.CALLS.removeIf(call -> call.startsWith("created"));
    assertThat(String.join("", Parts.CALLS)).isEqualTo(heard);
  }

  @Test
  void listenersByNameReplaceThoseInCodeWithAWarning() {
    var code =
        new MutableConfiguration<>()
            .addCacheEntryListenerConfiguration(
                new MutableCacheEntryListenerConfiguration<>(
                    FactoryBuilder.factoryOf(Parts.Arrivals.class), null, false, true));

    properties("recency.cache.a.listeners=none").createCache("a", code).put("k", "v");

    assertThat(Parts.CALLS).isEmpty();
    assertThat(warnings()).singleElement().asString().contains("'a'", "replaces the listeners");
  }

  @Test
  void namingALoaderOrWriterSwitchesItOnUnlessTheSettingsSayOtherwise() {
    CacheManager manager =
        properties(
            "recency.default.loader=" + PARTS + "$Loader",
            "recency.default.writer=" + PARTS + "$Writer",
            "recency.cache.on.capacity=5",
            "recency.cache.off.read-through=false",
            "recency.cache.off.write-through=false",
            "recency.cache.none.loader=none",
            "recency.cache.none.writer=none");

    for (String name : manager.getCacheNames()) {
      manager.getCache(name).put(name, "v");
    }

    assertThat(manager.getCache("on").get("k")).isEqualTo("loaded k");
    assertThat(manager.getCache("off").get("k")).isNull();
    assertThat(manager.getCache("none").get("k")).isNull();
    assertThat(Parts.CALLS).containsExactly("write on");
  }

  @Test
  void maxWeightBoundsByTheWeigherAndCanBeLifted() {
    CacheManager manager =
        properties(
            "recency.default.max-weight=5",
            "recency.default.weigher=" + PARTS + "$Length",
            "recency.cache.free.max-weight=unbounded");
    Cache<Object, Object> bounded = manager.createCache("a", new MutableConfiguration<>());
    Cache<Object, Object> free = manager.getCache("free");

    for (String key : new String[] {"x", "y"}) {
      bounded.put(key, "abc");
      free.put(key, "abc");
    }

    assertThat(bounded).extracting(Cache.Entry::getKey).containsExactly("y");
    assertThat(free).hasSize(2);
  }

  @Test
  void refreshAfterReloadsAnOldEntry() {
    Cache<Object, Object> cache =
        properties(
                "recency.default.refresh-after=1m", "recency.cache.a.loader=" + PARTS + "$Loader")
            .createCache("a", clocked().setExecutor(Runnable::run));

    cache.put("k", "old");
    advance(Duration.ofMinutes(2));
    cache.get("k");

    assertThat(cache.get("k")).isEqualTo("loaded k");
  }

  @ParameterizedTest
  @CsvSource({"refresh-after=1m", "read-through=true", "write-through=true"})
  void whatNeedsALoaderOrWriterPassesOverCachesWithNone(String setting) {
    CacheManager manager = properties("recency.default." + setting, "recency.cache.a." + setting);

    var byDefault = created(manager, "b");
    assertThat(warnings()).isEmpty();
    var byName = declared(manager, "a");

    assertThat(byDefault).isEqualTo(new LruConfiguration<>()).isEqualTo(byName);
    assertThat(warnings()).singleElement().asString().contains("'a'", "line 2", "has no effect");
  }

  @Test
  void theSwitchesReachTheConfiguration() {
    var effective =
        declared(
            properties(
                "recency.cache.a.store-by-value=false",
                "recency.cache.a.statistics=true",
                "recency.cache.a.management=true",
                "recency.cache.a.hit-rate-curve=true",
                "recency.cache.a.shared=false",
                "recency.cache.a.max-staleness=3s",
                "recency.cache.a.key-type=java.util.Map.Entry",
                "recency.cache.a.value-type=byte[][]"),
            "a");

    var expected =
        new LruConfiguration<>()
            .setStoreByValue(false)
            .setStatisticsEnabled(true)
            .setManagementEnabled(true)
            .setHitRateCurve(true)
            .setShared(false)
            .setMaxStaleness(Duration.ofSeconds(3));
    assertThat(effective.getKeyType()).isEqualTo(Map.Entry.class);
    assertThat(effective.getValueType()).isEqualTo(byte[][].class);
    assertThat(effective)
        .usingRecursiveComparison()
        .ignoringFields("keyType", "valueType")
        .isEqualTo(expected);
  }

  @Test
  void aConfigurationWithClassesFromSettingsStaysSerializable()
      throws IOException, ClassNotFoundException {
    var effective =
        declared(
            properties(
                "recency.cache.a.loader=" + PARTS + "$Loader",
                "recency.cache.a.listeners=" + PARTS + "$Arrivals"),
            "a");
    var bytes = new ByteArrayOutputStream();
    try (var out = new ObjectOutputStream(bytes)) {
      out.writeObject(effective);
    }

    try (var in = new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray()))) {
      assertThat(in.readObject()).isEqualTo(effective);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "loader=com.example.Absent,not on the class path",
    "loader=PARTS$Writer,does not implement javax.cache.integration.CacheLoader",
    "loader=PARTS$LoaderWithParameter,needs a public constructor",
    "loader=PARTS$BrokenLoader,no database",
    "listeners=PARTS$Loader,does not implement javax.cache.event.CacheEntryListener",
    "key-type=int,Name the wrapper class",
    "max-weight=5,needs a weigher"
  })
  void aSettingThatCannotWorkNamesTheCacheThePlaceAndTheCause(String setting, String cause) {
    CacheManager manager = properties("recency.cache.a." + setting.replace("PARTS", PARTS));

    assertThatThrownBy(() -> manager.getCache("a"))
        .isInstanceOf(CacheException.class)
        .hasMessageContainingAll("'a'", "test.properties line 1", cause);
  }

  @Test
  void aTypeThatCodeCouldNeverUseIsRefused() {
    CacheManager manager = properties("recency.cache.a.key-type=java.lang.String");
    var code = new MutableConfiguration<Long, Long>().setTypes(Long.class, Long.class);

    assertThatThrownBy(() -> manager.createCache("a", code))
        .hasMessageContainingAll("line 1", "java.lang.String", "java.lang.Long");
  }
}
