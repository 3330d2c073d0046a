package dev.recency.behaviour;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.recency.LruCache;
import dev.recency.behaviour.Threads.Gate;
import dev.recency.testing.Policies;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What the map view adds to the contract of a map. */
class MapViewTest extends Scenario {
  private final LruCache<String, Integer> cache =
      caches.track(
          Policies.<String, Integer>builder()
              .capacity(3)
              .removalListener(
                  (key, value, cause) -> departures.add(cause + " " + key + "=" + value))
              .build());
  private final ConcurrentMap<String, Integer> map = cache.asMap();

  @Test
  void functionsRunOnceAndLoseNoUpdate() {
    AtomicInteger calls = new AtomicInteger();
    map.put("a", 0);
    threads.race(
        4,
        number -> {
          for (int i = 0; i < 500; i++) {
            map.merge("a", 1, (sum, one) -> calls.incrementAndGet() > 0 ? sum + one : 0);
          }
        });
    assertThat(List.of(cache.get("a"), calls.get())).containsOnly(2000);
  }

  @Test
  void aFunctionHoldsUpOnlyTheWritersOfItsKey() {
    Gate gate = threads.gate();
    map.put("a", 1);
    threads.run(
        () ->
            map.compute(
                "a",
                (key, old) -> {
                  gate.pass();
                  return old + 1;
                }));
    gate.awaitArrival();
    var writer = threads.call(() -> cache.put("a", 9)).waiting();

    assertThat(map.get("a")).isEqualTo(1);
    assertThat(map.computeIfAbsent("b", key -> 5)).isEqualTo(5);
    gate.open();
    assertThat(writer.result()).isEqualTo(2);
  }

  @Test
  void aFunctionThatWritesItsOwnKeyFailsAndChangesNothing() {
    map.put("a", 1);
    assertThatThrownBy(() -> map.compute("a", (key, old) -> map.put("a", 2)))
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining("map function");
    assertThat(map).containsExactly(Map.entry("a", 1));
  }

  @Test
  void removalByPredicateSparesAValueThatChangedMeanwhile() {
    map.putAll(Map.of("a", 1, "b", 2));
    map.values().removeIf(value -> value == 2 || map.put("a", 7) != null);
    assertThat(map).containsExactly(Map.entry("a", 7));
    assertThat(departures).containsExactlyInAnyOrder("REPLACED a=1", "REMOVED b=2");
  }

  @Test
  void aStoredNullIsAbsentUntilItIsWrittenOver() {
    cache.put("a", null);
    assertThat(map).isEmpty();
    assertThat(map.computeIfPresent("a", (key, old) -> 1)).isNull();
    assertThat(cache.containsKey("a")).isTrue();
    assertThat(map.putIfAbsent("a", 1)).isNull();
    assertThat(cache.get("a")).isEqualTo(1);
  }

  @Test
  @Tag("lru-only")
  void lookupsAreUsesAndWalksAreNot() {
    Stream.of("a", "b", "c").forEach(key -> map.put(key, 0));
    assertThat(map.putIfAbsent("a", 1)).isZero();
    assertThat(map.containsKey("b") && map.containsValue(0)).isTrue();
    assertThat(map.entrySet().contains(Map.entry("b", 0))).isTrue();
    assertThat(cache.keys()).containsExactly("b", "c", "a");
  }
}
