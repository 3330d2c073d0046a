package dev.recency.behaviour;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.recency.behaviour.Threads.Gate;
import dev.recency.testing.Policies;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import javax.cache.Cache;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The JCache iterator, over a cache that changes beneath it. */
class IteratorTest extends Scenario {
  private static final String[] KEYS =
      IntStream.range(0, 300).mapToObj(number -> "k" + number).toArray(String[]::new);

  @Test
  @Tag(Policies.LRU_ONLY)
  void itCountsAndRenewsOnlyTheEntriesThatItReturnsAndLeavesTheOrderAlone() {
    var cache = holding(plain().setExpireAfterAccess(Duration.ofMinutes(2)), KEYS);
    clock.advance(Duration.ofMinutes(1));
    var entries = cache.iterator();
    String returned = entries.next().getKey();
    assertThat(entries.hasNext()).isTrue();
    assertThat(cache.stats().hits()).isOne();
    assertThat(cache.keys()).containsExactly(KEYS);
    clock.advance(Duration.ofMinutes(1));
    assertThat(cache.keys()).containsExactly(returned);
  }

  @Test
  void itIsLazyAndSoShowsValuesWrittenAfterItWasMade() {
    var cache = holding(plain(), "a", "b", "c");
    var entries = cache.iterator();
    assertThat(entries.hasNext()).isTrue();
    cache.putAll(Map.of("a", "new", "b", "new"));
    cache.remove("c");
    assertThat(entries)
        .toIterable()
        .extracting(Cache.Entry::getValue)
        .containsExactly("new", "new");
  }

  @Test
  void itEndsWithEachKeyOnceWhateverTheLoopDoesToThatKey() {
    List<BiConsumer<Cache<String, String>, String>> bodies =
        List.of(
            Cache::get,
            (cache, key) -> cache.put(key, "again"),
            (cache, key) -> cache.put(key, cache.getAndRemove(key)));
    for (var body : bodies) {
      var cache = holding(wired(), KEYS);
      List<String> met = new ArrayList<>();
      for (var entry : cache) {
        met.add(entry.getKey());
        body.accept(cache, entry.getKey());
      }
      assertThat(met).containsExactlyInAnyOrder(KEYS);
    }
  }

  @Test
  void itMeetsEachLastingKeyOnceWhileTheTableGrowsAndShrinks() {
    var cache = holding(plain(), KEYS);
    Set<String> visitors = IntStream.range(0, 5_000).mapToObj(n -> "v" + n).collect(toSet());
    List<String> met = new ArrayList<>();
    for (var entry : cache) {
      if (entry.getKey().startsWith("k") && met.add(entry.getKey()) && met.size() == 100) {
        visitors.forEach(key -> cache.put(key, "V"));
      } else if (met.size() == 200) {
        cache.removeAll(visitors);
        cache.resize(KEYS.length);
      }
    }
    assertThat(met).containsExactlyInAnyOrder(KEYS);
  }

  @Test
  void itSkipsAnEntryThatExpiredSinceHasNextIfALiveOneIsLeft() {
    var cache = holding(plain(), "a", "b");
    String first = cache.iterator().next().getKey();
    cache.put(first, "brief", Duration.ofSeconds(1));
    var entries = cache.iterator();
    assertThat(entries.hasNext()).isTrue();
    clock.advance(Duration.ofSeconds(1));
    assertThat(entries.next().getKey()).isNotEqualTo(first);
    assertThat(entries.hasNext()).isFalse();
  }

  @Test
  void itKeepsThePromiseOfHasNextRatherThanReturnNull() {
    var cache = holding(plain(), "a");
    var entries = cache.iterator();
    assertThat(entries.hasNext()).isTrue();
    cache.clear();
    assertThat(entries.next().getValue()).isEqualTo("A");
    assertThatThrownBy(entries::next).isInstanceOf(NoSuchElementException.class);
  }

  @Test
  void itNeitherShowsNorWaitsForAKeyThatIsBeingLoaded() {
    var cache = holding(wired(), "a");
    Gate gate = threads.gate();
    backend.onLoad = key -> gate.pass();
    threads.call(() -> cache.get("b"));
    gate.awaitArrival();
    assertThat(cache).extracting(Cache.Entry::getKey).containsExactly("a");
  }
}
