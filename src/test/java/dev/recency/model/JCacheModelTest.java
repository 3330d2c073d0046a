package dev.recency.model;

import dev.recency.RemovalCause;
import dev.recency.jcache.LruCachingProvider;
import dev.recency.jcache.LruConfiguration;
import dev.recency.jcache.LruJCache;
import dev.recency.model.Scenario.Op;
import dev.recency.model.Scenario.TestKey;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableCacheEntryListenerConfiguration;
import javax.cache.event.CacheEntryCreatedListener;
import javax.cache.event.CacheEntryEvent;
import javax.cache.event.CacheEntryExpiredListener;
import javax.cache.event.CacheEntryRemovedListener;
import javax.cache.event.CacheEntryUpdatedListener;
import javax.cache.integration.CacheLoader;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.Tag;

@Tag("slow")
class JCacheModelTest {
  @Property(tries = 400, seed = "107", shrinking = ShrinkingMode.OFF)
  void resultsOrderEventsAndCountsMatchTheModelAtEveryStep(
      @ForAll long seed, @ForAll boolean byValue) {
    try (CacheManager manager =
        new LruCachingProvider().getCacheManager(URI.create("model"), null)) {
      new JCacheFace(Scenario.from(seed), manager, byValue).run();
    }
  }

  private static final class JCacheFace extends Run {
    private final LruJCache<TestKey, Integer> cache;

    @SuppressWarnings("unchecked")
    JCacheFace(Scenario scenario, CacheManager manager, boolean byValue) {
      super(scenario);
      LruConfiguration<TestKey, Integer> configuration =
          new LruConfiguration<TestKey, Integer>()
              .setStoreByValue(byValue)
              .setStatisticsEnabled(true)
              .setCacheLoaderFactory(Source::new)
              .setCapacity(scenario.capacity())
              .setExpireAfterWrite(seconds(scenario.afterWrite()))
              .setExpireAfterAccess(seconds(scenario.afterAccess()))
              .setRefreshAfter(seconds(scenario.refreshAfter()))
              .setHitRateCurve(scenario.curve())
              .setClock(clock)
              .setExecutor(executor);
      if (scenario.maxWeight() != Scenario.OFF) {
        configuration
            .setMaxWeight(scenario.maxWeight())
            .setWeigher((key, value) -> Scenario.weigh(value));
      }
      if (scenario.listens()) {
        configuration.addCacheEntryListenerConfiguration(
            new MutableCacheEntryListenerConfiguration<>(() -> new Log(events), null, true, true));
      }
      cache = manager.createCache("model", configuration).unwrap(LruJCache.class);
    }

    @Override
    LruJCache<TestKey, Integer> cache() {
      return cache;
    }

    @Override
    boolean reports(String event) {
      return !event.startsWith("CLEARED");
    }

    @Override
    void take(Op op, TestKey key, int value, int other) {
      switch (op) {
        case GET -> same(cache.get(key), model.get(key, true));
        case LOAD -> same(cache.getAll(Set.of(key)).get(key), model.get(key, true));
        case PUT -> {
          cache.put(key, value);
          model.put(key, value);
        }
        case GET_AND_PUT -> {
          same(cache.getAndPut(key, value), model.look(key));
          model.put(key, value);
        }
        case PUT_IF_ABSENT ->
            putIf(model.look(key) == null, cache.putIfAbsent(key, value), key, value);
        case REPLACE -> putIf(model.look(key) != null, cache.replace(key, value), key, value);
        case REPLACE_IF_EQUAL ->
            putIf(matches(key, other), cache.replace(key, other, value), key, value);
        case REMOVE -> same(cache.remove(key), model.remove(key) != null);
        case REMOVE_IF_EQUAL ->
            same(cache.remove(key, other), matches(key, other) && model.remove(key) != null);
        case INCREMENT -> {
          Integer old = model.look(key);
          model.put(key, old == null ? 0 : old + 1);
          same(
              cache.invoke(
                  key,
                  (entry, arguments) -> {
                    Integer seen = entry.getValue();
                    entry.setValue(seen == null ? 0 : seen + 1);
                    return seen;
                  }),
              old);
        }
        case CLEAR -> {
          cache.clear();
          model.clear();
        }
        default -> throw new IllegalArgumentException(op.name());
      }
    }

    private void putIf(boolean expected, boolean actual, TestKey key, int value) {
      same(actual, expected);
      if (expected) {
        model.put(key, value);
      }
    }

    private boolean matches(TestKey key, int expected) {
      boolean matches = Integer.valueOf(expected).equals(model.look(key));
      if (!matches) {
        model.access(key, true);
      }
      return matches;
    }
  }

  private static final class Source implements CacheLoader<TestKey, Integer> {
    @Override
    public Integer load(TestKey key) {
      return Model.RELOADED;
    }

    @Override
    public Map<TestKey, Integer> loadAll(Iterable<? extends TestKey> keys) {
      Map<TestKey, Integer> values = new HashMap<>();
      keys.forEach(key -> values.put(key, load(key)));
      return values;
    }
  }

  private record Log(List<String> lines)
      implements CacheEntryCreatedListener<TestKey, Integer>,
          CacheEntryUpdatedListener<TestKey, Integer>,
          CacheEntryRemovedListener<TestKey, Integer>,
          CacheEntryExpiredListener<TestKey, Integer> {
    @Override
    public void onCreated(Iterable<CacheEntryEvent<? extends TestKey, ? extends Integer>> events) {
      events.forEach(event -> lines.add("CREATED " + event.getKey() + ":" + event.getValue()));
    }

    @Override
    public void onUpdated(Iterable<CacheEntryEvent<? extends TestKey, ? extends Integer>> events) {
      onRemoved(events);
    }

    @Override
    public void onExpired(Iterable<CacheEntryEvent<? extends TestKey, ? extends Integer>> events) {
      onRemoved(events);
    }

    @Override
    public void onRemoved(Iterable<CacheEntryEvent<? extends TestKey, ? extends Integer>> events) {
      for (var event : events) {
        lines.add(
            event.unwrap(RemovalCause.class) + " " + event.getKey() + ":" + event.getOldValue());
      }
    }
  }
}
