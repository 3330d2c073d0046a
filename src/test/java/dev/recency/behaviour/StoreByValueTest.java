package dev.recency.behaviour;

import static dev.recency.behaviour.Write.process;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.recency.Order;
import dev.recency.behaviour.Threads.Gate;
import dev.recency.jcache.LruConfiguration;
import dev.recency.jcache.LruJCache;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.cache.Cache;
import javax.cache.CacheException;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.integration.CacheLoader;
import javax.cache.integration.CacheWriter;
import javax.cache.processor.EntryProcessorException;
import org.junit.jupiter.api.Test;

/** Nothing that goes into or comes out of a by-value cache is shared with it. */
class StoreByValueTest extends Scenario {
  private final Listener<List<String>, List<String>> vandal = new Listener<>();
  private final Vandalized system = new Vandalized();

  @Each.NewValue
  void changingAnObjectAfterAWriteALoadOrAnEventLeavesTheCacheUnchanged(Write write) {
    var cache = vandalized();
    if (write.needsEntry()) {
      cache.put(list("key"), list("old"));
    }
    List<String> key = list("key");
    List<String> value = list("value");
    write.apply(cache, key, value);
    key.clear();
    value.clear();
    system.seen.forEach(List::clear);
    assertThat(cache.entries()).hasToString("[[key]:[value]]");
    assertThat(cache.get(list("key"))).containsExactly("value");
  }

  @Test
  void changingWhatAnyReadReturnedLeavesTheCacheUnchanged() {
    var cache = vandalized();
    cache.get(list("key")).clear(); // this one loads
    cache.get(list("key")).clear();
    cache.peek(list("key")).clear();
    cache.getAll(Set.of(list("key"))).forEach(StoreByValueTest::spoil);
    cache.forEach(entry -> spoil(entry.getKey(), entry.getValue()));
    cache.forEach(Order.OLDEST_FIRST, StoreByValueTest::spoil);
    cache.eldest().ifPresent(entry -> spoil(entry.key(), entry.value()));
    cache.keys().forEach(List::clear);
    process(cache, list("key"), entry -> entry.getValue().clear());
    assertThat(cache.entries()).hasToString("[[key]:[value]]");
  }

  @Test
  void eachListenerGetsItsOwnCopyOfTheValueAtTheTimeOfTheChange() {
    Postponed executor = new Postponed();
    var cache = caches.create(lists().setExecutor(executor));
    Listener<List<String>, List<String>> late = new Listener<>();
    vandal.onEvent = event -> spoil(event.getKey(), event.getValue());
    cache.registerCacheEntryListener(vandal.synchronous());
    cache.registerCacheEntryListener(late.asynchronous());
    List<String> value = list("value");
    cache.put(list("key"), value);
    value.clear();
    executor.runAll();
    assertThat(late.events).containsExactly("CREATED [key]=[value]");
  }

  @Test
  void threadsThatShareALoadShareNeitherKeyNorValue() {
    var cache = vandalized();
    Gate gate = threads.gate();
    system.onLoad = gate::pass;
    List<String> firstKey = list("key");
    var first = threads.call(() -> cache.get(firstKey));
    gate.awaitArrival();
    var second = threads.call(() -> cache.getAll(Set.of(list("key")))).waiting();
    gate.open();
    second.result();
    spoil(firstKey, first.result());
    assertThat(second.result()).hasToString("{[key]=[value]}");
  }

  @Each.NewValue
  void anUnserializableValueIsRefusedWithTheCacheTheClassAndTheSetting(Write write) {
    Unserializable bad = new Unserializable();
    CacheLoader<String, Object> loader =
        new CacheLoader<>() {
          @Override
          public Object load(String key) {
            return bad;
          }

          @Override
          public Map<String, Object> loadAll(Iterable<? extends String> keys) {
            return Map.of("a", bad);
          }
        };
    var settings = new LruConfiguration<String, Object>();
    var cache = caches.create(settings.setCacheLoaderFactory(() -> loader).setReadThrough(true));
    if (write.needsEntry()) {
      cache.put("a", "old");
    }
    assertThatThrownBy(() -> write.apply(cache, "a", bad))
        .isInstanceOf(CacheException.class)
        .hasMessageContainingAll(cache.getName(), Unserializable.class.getName(), "store-by-value");
    assertThat(cache.peek("a")).isEqualTo(write.needsEntry() ? "old" : null);
  }

  @Test
  void anUnserializableKeyIsRefusedUnlessTheCacheIsByReference() {
    Unserializable bad = new Unserializable();
    var byValue = caches.create(new LruConfiguration<>());
    assertThatThrownBy(() -> byValue.put(bad, "value"))
        .isInstanceOf(CacheException.class)
        .hasMessageContaining("store-by-value");
    var byReference = caches.create(new LruConfiguration<>().setStoreByValue(false));
    byReference.put(bad, bad);
    assertThat(byReference.get(bad)).isSameAs(bad);
  }

  @Test
  void singletonsEnumsAndCyclesComeBackAsSerializationGivesThem() {
    var cache = caches.create(new MutableConfiguration<String, Object[]>());
    Object[] value = {Collections.emptyList(), Order.NEWEST_FIRST, null};
    value[2] = value;
    cache.put("a", value);
    Object[] copy = cache.get("a");
    assertThat(copy == value).isFalse();
    assertThat(copy[0]).as("by readResolve").isSameAs(value[0]);
    assertThat(copy[1]).isSameAs(Order.NEWEST_FIRST);
    assertThat(copy[2] == copy).isTrue();
  }

  @Test
  void aKeyWhoseHashIsRebuiltInReadObjectIsFoundAndRemoved() {
    var cache = caches.create(new MutableConfiguration<RehashedKey, String>());
    cache.put(new RehashedKey("a"), "A");
    assertThat(cache.get(new RehashedKey("a"))).isEqualTo("A");
    cache.removeAll();
    assertThat(cache.size()).isZero();
  }

  /** Makes a cache whose every piece of user code spoils, now or later, what it was given. */
  private LruJCache<List<String>, List<String>> vandalized() {
    vandal.onEvent = event -> spoil(event.getKey(), event.getValue());
    return caches.create(
        lists()
            .setCacheLoaderFactory(() -> system)
            .setReadThrough(true)
            .setCacheWriterFactory(() -> system)
            .setWriteThrough(true)
            .setWeigher(
                (key, value) -> {
                  system.seen.addAll(List.of(key, value));
                  return 1;
                })
            .setRemovalListener((key, value, cause) -> spoil(key, value))
            .addCacheEntryListenerConfiguration(vandal.synchronous()));
  }

  private static LruConfiguration<List<String>, List<String>> lists() {
    return new LruConfiguration<>();
  }

  private static List<String> list(String word) {
    return new ArrayList<>(List.of(word));
  }

  private static void spoil(List<String> key, List<String> value) {
    key.clear();
    value.clear();
  }

  private static final class Unserializable {}

  /** Like Spring's {@code SimpleKey}. */
  private static final class RehashedKey implements Serializable {
    private static final long serialVersionUID = 1;

    private final String name;
    private transient int hash;

    RehashedKey(String name) {
      this.name = name;
      this.hash = name.hashCode();
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof RehashedKey that && hash == that.hash && name.equals(that.name);
    }

    @Override
    public int hashCode() {
      return hash;
    }

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
      in.defaultReadObject();
      hash = name.hashCode();
    }
  }

  /** Keeps every object that passes through it, for the test to change. */
  private static final class Vandalized
      implements CacheLoader<List<String>, List<String>>, CacheWriter<List<String>, List<String>> {
    final List<List<String>> seen = new CopyOnWriteArrayList<>();
    volatile Runnable onLoad = () -> {};

    @Override
    public List<String> load(List<String> key) {
      onLoad.run();
      List<String> value = list("value");
      seen.addAll(List.of(key, value));
      return value;
    }

    @Override
    public Map<List<String>, List<String>> loadAll(Iterable<? extends List<String>> keys) {
      List<String> only = keys.iterator().next();
      return Map.of(only, load(only));
    }

    @Override
    public void write(Cache.Entry<? extends List<String>, ? extends List<String>> entry) {
      seen.add(entry.getKey());
      entry.getValue().clear();
    }

    @Override
    public void writeAll(
        Collection<Cache.Entry<? extends List<String>, ? extends List<String>>> entries) {
      entries.forEach(this::write);
    }

    @Override
    public void delete(Object key) {}

    @Override
    public void deleteAll(Collection<?> keys) {}
  }

  @Test
  void aProcessorsValueIsCopiedWhenTheProcessorReturns() {
    var cache = caches.create(new LruConfiguration<String, List<String>>());
    List<String> basket = new ArrayList<>();
    cache.invoke(
        "k",
        (entry, arguments) -> {
          entry.setValue(basket);
          basket.add("tea");
          return entry.getValue().add("milk");
        });
    basket.add("too late");

    assertThat(cache.get("k")).containsExactly("tea", "milk");
  }

  @Test
  void aProcessorsValueThatCannotBeCopiedChangesNothing() {
    var cache = caches.create(new LruConfiguration<String, List<Object>>());
    cache.put("k", List.of());

    assertThatThrownBy(
            () ->
                cache.invoke(
                    "k",
                    (entry, arguments) -> {
                      entry.setValue(new ArrayList<>());
                      return entry.getValue().add(new Object());
                    }))
        .isInstanceOf(EntryProcessorException.class)
        .hasMessageContaining("not serializable");

    assertThat(cache.get("k")).isEmpty();
  }
}
