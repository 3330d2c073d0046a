package dev.recency.model;

import dev.recency.LruCache;
import dev.recency.model.Scenario.Op;
import dev.recency.model.Scenario.TestKey;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

class LruCacheModelTest {
  @Property(tries = 400, seed = "107", shrinking = ShrinkingMode.OFF)
  void resultsOrderEventsAndCountsMatchTheModelAtEveryStep(@ForAll long seed) {
    new CoreFace(Scenario.from(seed)).run();
  }

  private static final class CoreFace extends Run {
    private final LruCache<TestKey, Integer> cache;

    CoreFace(Scenario scenario) {
      super(scenario);
      LruCache.Builder<TestKey, Integer> builder =
          LruCache.<TestKey, Integer>builder()
              .capacity(scenario.capacity())
              .expireAfterWrite(seconds(scenario.afterWrite()))
              .expireAfterAccess(seconds(scenario.afterAccess()))
              .refreshAfter(seconds(scenario.refreshAfter()))
              .hitRateCurve(scenario.curve())
              .clock(clock)
              .executor(executor);
      if (scenario.maxWeight() != Scenario.OFF) {
        builder.maxWeight(scenario.maxWeight(), (key, value) -> Scenario.weigh(value));
      }
      if (scenario.listens()) {
        model.hearsOfSameInstance = false;
        builder.removalListener((key, value, cause) -> events.add(cause + " " + key + ":" + value));
      }
      cache = builder.build();
    }

    @Override
    LruCache<TestKey, Integer> cache() {
      return cache;
    }

    @Override
    boolean reports(String event) {
      return !event.startsWith("CREATED");
    }

    @Override
    void take(Op op, TestKey key, int value, int other) {
      switch (op) {
        case GET -> same(cache.get(key), model.get(key, false));
        case LOAD, INCREMENT -> {
          Integer expected = model.get(key, true);
          if (expected == null) {
            model.store(key, Model.RELOADED, null);
          }
          same(
              cache.get(key, unused -> Model.RELOADED),
              expected == null ? Model.RELOADED : expected);
        }
        case PUT -> same(cache.put(key, value), model.put(key, value));
        case REMOVE, REMOVE_IF_EQUAL -> same(cache.remove(key), model.remove(key));
        case CLEAR -> {
          cache.clear();
          model.clear();
        }
        default -> {
          model.victims.clear();
          model.put(key, value);
          same(cache.push(key, value), model.victims);
        }
      }
    }
  }
}
