package dev.recency.behaviour;

import static dev.recency.behaviour.Write.process;
import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.LruEntry;
import dev.recency.Order;
import dev.recency.RemovalCause;
import dev.recency.behaviour.Face.Subject;
import dev.recency.jcache.LruConfiguration.EvictionEvent;
import dev.recency.jcache.LruJCache;
import dev.recency.testing.Policies;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import javax.cache.Cache;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Which entry goes, and what listeners, the writer and the counts learn of it. */
class EvictionTest extends Scenario {
  @Each.NewEntry
  @Tag(Policies.LRU_ONLY)
  void onlyTheLeastRecentlyUsedEntryGoes(Write write) {
    var cache = holding(wired().setCapacity(3), "a", "b", "c");
    cache.get("a");
    write.apply(cache, "d", "D");
    assertThat(cache.keys()).containsExactly("c", "a", "d");
  }

  @Each.Update
  @Tag(Policies.LRU_ONLY)
  void anUpdateIsAUseAndEvictsNothing(Write write) {
    for (var settings : List.of(plain(), wired())) {
      var cache = holding(settings.setCapacity(3), "a", "b", "c");
      write.apply(cache, "a", "B");
      assertThat(cache.keys()).containsExactly("b", "c", "a");
    }
  }

  @Test
  void readsByKeyAndFailedConditionalWritesAreUses() {
    List<Consumer<LruJCache<String, String>>> uses =
        List.of(
            cache -> cache.get("a"),
            cache -> cache.getAll(Set.of("a")),
            cache -> cache.putIfAbsent("a", "other"),
            cache -> cache.replace("a", "wrong", "other"),
            cache -> cache.remove("a", "wrong"),
            cache -> process(cache, "a", entry -> {}),
            cache -> cache.invokeAll(Set.of("a"), (entry, arguments) -> entry.exists()));
    assertThat(uses).allSatisfy(use -> assertThat(orderAfter(use)).containsExactly("b", "a"));
  }

  @Test
  void lookingIsNoUse() {
    List<Consumer<LruJCache<String, String>>> looks =
        List.of(
            cache -> cache.containsKey("a"),
            cache -> cache.peek("a"),
            cache -> cache.eldest(),
            cache -> cache.entries(Order.NEWEST_FIRST),
            cache -> Write.loadAll(cache, Set.of("a"), false));
    assertThat(looks).allSatisfy(look -> assertThat(orderAfter(look)).containsExactly("a", "b"));
  }

  @Each.NewEntry
  void boundsOfZeroOneAndTwoSurviveOverfillEmptyingAndRefill(Write write) {
    List<String> keys = List.of("a", "b", "c", "d");
    List<Consumer<LruJCache<String, String>>> waysToEmpty =
        List.of(Cache::clear, Cache::removeAll, cache -> cache.keys().forEach(cache::remove));
    for (int bound = 0; bound <= 2; bound++) {
      var cache = holding(wired().setCapacity(bound));
      for (var empty : waysToEmpty) {
        keys.forEach(key -> write.apply(cache, key, "value"));
        assertThat(cache.keys()).isEqualTo(keys.subList(keys.size() - bound, keys.size()));
        empty.accept(cache);
        assertThat(cache.size()).isZero();
      }
    }
  }

  @Face.Both
  @Tag(Policies.LRU_ONLY)
  void eachFaceEvictsExactlyAtSmallBounds(Face face) {
    for (int bound = 0; bound <= 2; bound++) {
      Subject cache = face.create(caches, plain().setCapacity(bound));
      for (int round = 0; round < 2; round++) {
        cache.put("a", "A");
        cache.put("b", "B");
        cache.get("a");
        cache.put("c", "C");
        assertThat(cache.view().keys()).isEqualTo(List.of("a", "c").subList(2 - bound, 2));
        cache.clear();
      }
    }
  }

  @Each.NewEntry
  void anEvictionIsARemovedEventThatCountsAsAnEvictionAndDeletesNothing(Write write) {
    var cache = holding(withDepartures(wired()).setCapacity(1), "a");
    write.apply(cache, "b", "B");
    assertThat(listener.events).containsExactly("REMOVED a=A", "CREATED b=B");
    assertThat(departures).containsExactly("EVICTED a=A");
    assertThat(cache.stats().evictions()).isOne();
    assertThat(cache.stats().removals()).isZero();
    assertThat(backend.calls).noneMatch(call -> call.startsWith("delete"));
  }

  @ParameterizedTest
  @EnumSource(EvictionEvent.class)
  void everyWayToEvictEmitsTheConfiguredEventWhichUnwrapsToItsCause(EvictionEvent type) {
    var cache = holding(wired().setCapacity(3).setEvictionEvent(type), "a", "b", "c");
    List<String> heard = new ArrayList<>();
    listener.onEvent =
        event -> {
          if (event.isOldValueAvailable()) {
            heard.add(event.getEventType() + " " + event.unwrap(RemovalCause.class));
          }
        };
    cache.put("d", "D");
    assertThat(cache.pollEldest()).contains(new LruEntry<>("b", "B"));
    assertThat(cache.resize(1)).isOne();
    assertThat(heard)
        .isEqualTo(Collections.nCopies(type == EvictionEvent.NONE ? 0 : 3, type + " EVICTED"));
    assertThat(cache.stats().evictions()).isEqualTo(3);
    assertThat(backend.calls).containsExactly("write d");
  }

  @Each.NewEntry
  void anExpiredEntryGoesBeforeALiveOne(Write write) {
    var cache = holding(wired().setCapacity(2).setExecutor(Runnable::run), "a");
    cache.put("b", "B", Duration.ofSeconds(1));
    clock.advance(Duration.ofSeconds(1));
    write.apply(cache, "c", "C");
    assertThat(cache.keys()).containsExactly("a", "c");
    assertThat(cache.stats().evictions()).isZero();
  }

  @Test
  void aBulkWriteLargerThanTheCacheKeepsItsLastEntries() {
    Map<String, String> many = new TreeMap<>(Map.of("a", "1", "b", "2", "c", "3", "d", "4"));
    for (var settings : List.of(plain(), wired())) {
      var cache = holding(settings.setCapacity(2), "c", "z");
      cache.putAll(many);
      assertThat(cache.entries()).hasToString("[c:3, d:4]");
    }
    assertThat(backend.rows).containsAllEntriesOf(many);
  }

  @Test
  void aBulkLoadLargerThanTheCacheStillReturnsEveryValue() {
    var cache = holding(wired().setCapacity(1));
    assertThat(cache.getAll(Set.of("a", "b", "c"))).isEqualTo(Map.of("a", "A", "b", "B", "c", "C"));
    assertThat(cache.size()).isOne();
  }

  private List<String> orderAfter(Consumer<LruJCache<String, String>> call) {
    var cache = holding(wired(), "a", "b");
    call.accept(cache);
    return cache.keys();
  }
}
