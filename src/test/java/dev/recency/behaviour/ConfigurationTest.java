package dev.recency.behaviour;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.EnumSource.Mode.MATCH_ANY;

import dev.recency.RemovalCause;
import dev.recency.RemovalListener;
import dev.recency.Weigher;
import dev.recency.jcache.LruConfiguration;
import dev.recency.jcache.LruConfiguration.EvictionEvent;
import dev.recency.jcache.LruJCache;
import dev.recency.testing.Policies;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.logging.LogRecord;
import java.util.stream.IntStream;
import javax.cache.Cache;
import javax.cache.configuration.MutableConfiguration;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** {@link LruConfiguration} as a value, the default bound, and bad arguments. */
class ConfigurationTest extends Scenario {
  private static final Duration NEGATIVE = Duration.ofNanos(-1);

  /** One change to each of Recency's settings, and to the one that the superclass overlooks. */
  private static final List<Consumer<LruConfiguration<String, String>>> CHANGES =
      List.of(
          c -> c.setCapacity(1),
          c -> c.setMaxWeight(2),
          c -> c.setExpireAfterWrite(Duration.ofSeconds(3)),
          c -> c.setExpireAfterAccess(Duration.ofSeconds(4)),
          c -> c.setRefreshAfter(Duration.ofSeconds(5)),
          c -> c.setMaxStaleness(Duration.ofSeconds(6)),
          c -> c.setEvictionEvent(EvictionEvent.NONE),
          c -> c.setHitRateCurve(true),
          c -> c.setShared(true),
          c -> c.setWeigher(Hooks.INSTANCE),
          c -> c.setRemovalListener(Hooks.INSTANCE),
          c -> c.setClock(Hooks.INSTANCE),
          c -> c.setExecutor(Hooks.INSTANCE),
          c -> c.setManagementEnabled(true));

  @SuppressWarnings("unchecked")
  static <K, V> LruConfiguration<K, V> of(Cache<K, V> cache) {
    return cache.getConfiguration(LruConfiguration.class);
  }

  @Test
  void eachSettingCountsInEqualsAndSurvivesCopyingAndSerialization() throws Exception {
    for (var change : CHANGES) {
      var changed = new LruConfiguration<String, String>();
      change.accept(changed);
      assertThat(changed).isNotEqualTo(new LruConfiguration<>());
      assertThat(new LruConfiguration<>(changed)).isEqualTo(changed).hasSameHashCodeAs(changed);
      assertThat(serializedCopyOf(changed)).isEqualTo(changed).hasSameHashCodeAs(changed);
    }
  }

  @Test
  void withNoSettingOfItsOwnItEqualsAPlainConfigurationBothWays() {
    var plain = new MutableConfiguration<String, String>().setStoreByValue(false);
    var own = new LruConfiguration<>(plain);
    assertThat(own).isEqualTo(plain).hasSameHashCodeAs(plain);
    assertThat(plain).isEqualTo(own);
    assertThat(own.setCapacity(1)).isNotEqualTo(plain);
  }

  @Test
  void aHookThatIsNotSerializableIsLeftOutWithAWarning() throws Exception {
    var settings = new LruConfiguration<String, String>().setCapacity(7);
    assertThat(serializedCopyOf(new LruConfiguration<>(settings).setClock(clock)))
        .isEqualTo(settings);
    assertThat(log.warnings(clock.getClass().getName())).hasSize(1);
  }

  @Test
  void everyInheritedSetterKeepsTheSubtype() {
    assertThat(LruConfiguration.class.getMethods())
        .filteredOn(method -> method.getName().matches("(set|add|remove).*") && !method.isBridge())
        .allSatisfy(method -> assertThat(method.getReturnType()).isEqualTo(LruConfiguration.class));
  }

  @Test
  @Tag(Policies.LRU_ONLY)
  void aCacheKeepsItsOwnCopyAndReportsWhatIsInForce() {
    var given = plain().setCapacity(2);
    var cache = caches.create(given);
    given.setCapacity(3);
    of(cache).setCapacity(4);
    assertThat(of(cache)).isEqualTo(plain().setCapacity(2));
    cache.resize(5);
    cache.registerCacheEntryListener(listener.synchronous());
    assertThat(of(cache))
        .isEqualTo(
            plain().setCapacity(5).addCacheEntryListenerConfiguration(listener.synchronous()));
  }

  @Test
  void aPlainConfigurationGetsTheDefaultBoundAndOneLogLineAtItsFirstEviction() {
    var cache = caches.create("bare", new MutableConfiguration<String, String>());
    IntStream.range(0, 10_000).forEach(number -> cache.put("k" + number, "V"));
    assertThat(log.warnings(cache.getName())).isEmpty();
    fill(cache, "a", "b", "c");
    assertThat(cache.size()).isEqualTo(10_000).isEqualTo(of(cache).getCapacity());
    assertThat(log.warnings(cache.getName()))
        .singleElement()
        .extracting(LogRecord::getMessage)
        .asString()
        .contains("'bare'", "10,000", "recency.tune.bare.capacity", "setCapacity");
  }

  @Test
  void aBoundThatWasChosenLogsNothingEvenIfItIsTheDefault() {
    var cache = caches.create(plain().setCapacity(10_000));
    IntStream.rangeClosed(0, 10_000).forEach(number -> cache.put("k" + number, "V"));
    assertThat(cache.stats().evictions()).isOne();
    assertThat(log.warnings(cache.getName())).isEmpty();
  }

  @Test
  void aMaxWeightWithoutAWeigherIsRefused() {
    assertThatThrownBy(() -> caches.create("heavy", plain().setMaxWeight(1)))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContainingAll("'heavy'", "weigher");
  }

  @Test
  void aNegativeOrNullSettingFailsAtOnceIsNamedAndChangesNothing() {
    var settings = new LruConfiguration<String, String>();
    assertNegative("capacity", () -> settings.setCapacity(-1));
    assertNegative("maxWeight", () -> settings.setMaxWeight(-1));
    Map.<String, Consumer<Duration>>of(
            "expireAfterWrite", settings::setExpireAfterWrite,
            "expireAfterAccess", settings::setExpireAfterAccess,
            "refreshAfter", settings::setRefreshAfter,
            "maxStaleness", settings::setMaxStaleness)
        .forEach(
            (name, setter) -> {
              assertNegative(name, () -> setter.accept(NEGATIVE));
              assertNull(name, () -> setter.accept(null));
            });
    assertNull("weigher", () -> settings.setWeigher(null));
    assertNull("evictionEvent", () -> settings.setEvictionEvent(null));
    assertNull("removalListener", () -> settings.setRemovalListener(null));
    assertNull("clock", () -> settings.setClock(null));
    assertNull("executor", () -> settings.setExecutor(null));
    assertNull("keyType", () -> settings.setTypes(null, String.class));
    assertNull("valueType", () -> settings.setTypes(String.class, null));
    assertNull("configuration", () -> new LruConfiguration<>(null));
    assertThat(settings).isEqualTo(new LruConfiguration<>());
  }

  @Test
  void aBadArgumentToACacheFailsAtOnceIsNamedAndChangesNothing() {
    var cache = holding(wired(), "a");
    Set<String> withNull = new LinkedHashSet<>(Arrays.asList("a", null));
    Map<String, String> halfGood = new TreeMap<>(Map.of("b", "B"));
    halfGood.put("c", null);
    assertNull("key", () -> cache.get(null));
    assertNull("key", () -> cache.peek(null));
    assertNull("key", () -> cache.put(null, "V"));
    assertNull("value", () -> cache.put("a", null));
    assertNull("value", () -> cache.putAll(halfGood));
    assertNull("oldValue", () -> cache.replace("a", null, "V"));
    assertNull("lifetime", () -> cache.put("a", "V", null));
    assertNull("entryProcessor", () -> cache.invoke("a", null));
    assertNull("order", () -> cache.keys(null));
    assertNull("keys", () -> cache.removeAll(withNull));
    assertNull("keys", () -> cache.getAll(withNull));
    assertNull("keys", () -> cache.loadAll(withNull, true, null));
    assertNegative("lifetime", () -> cache.put("a", "V", NEGATIVE));
    assertNegative("capacity", () -> cache.resize(-1));
    assertThat(cache.entries()).hasToString("[a:A]");
    assertThat(backend.calls).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(mode = MATCH_ANY, names = "(CREATE|UPDATE).*")
  @SuppressWarnings("unchecked")
  void aValueOfTheWrongTypeIsRefusedWithBothTypes(Write write) {
    var typed = readyFor(write, wired().setTypes(String.class, String.class));
    var untyped = (LruJCache<String, Object>) (LruJCache<String, ?>) typed;
    assertThatThrownBy(() -> write.apply(untyped, "a", 1))
        .isInstanceOf(ClassCastException.class)
        .hasMessageContainingAll(typed.getName(), "java.lang.String", "java.lang.Integer");
    assertThat(backend.calls).isEmpty();
  }

  private static void assertNegative(String argument, ThrowingCallable call) {
    assertThatThrownBy(call)
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageStartingWith(argument);
  }

  private static void assertNull(String argument, ThrowingCallable call) {
    assertThatThrownBy(call)
        .isInstanceOf(NullPointerException.class)
        .hasMessageStartingWith(argument);
  }

  private static Object serializedCopyOf(Object original) throws Exception {
    var bytes = new ByteArrayOutputStream();
    try (var out = new ObjectOutputStream(bytes)) {
      out.writeObject(original);
    }
    try (var in = new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray()))) {
      return in.readObject();
    }
  }

  private enum Hooks
      implements Weigher<String, String>, RemovalListener<String, String>, LongSupplier, Executor {
    INSTANCE;

    @Override
    public long weigh(String key, String value) {
      return 1;
    }

    @Override
    public void onRemoval(String key, String value, RemovalCause cause) {}

    @Override
    public long getAsLong() {
      return 0;
    }

    @Override
    public void execute(Runnable task) {
      task.run();
    }
  }
}
