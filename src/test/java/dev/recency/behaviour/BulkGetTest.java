package dev.recency.behaviour;

import static dev.recency.behaviour.Answers.HOUR;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.recency.LruCache;
import dev.recency.testing.Policies;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** {@link LruCache#getAll}. */
class BulkGetTest extends Scenario {
  private final LruCache<String, String> cache =
      caches.track(Policies.<String, String>builder().capacity(2).clock(clock).build());

  @Test
  void oneCallLoadsTheMissesAndTheResultIsCompleteAndInOrder() {
    cache.put("c", "hit");
    backend.rows.put("e", Backend.NOTHING);

    Map<String, String> found =
        cache.getAll(List.of("d", "c", "a", "e", "d", "b"), backend::loadAll);

    assertThat(found.toString()).isEqualTo("{d=D, c=hit, a=A, b=B}");
    assertThat(backend.calls).containsExactly("loadAll [a, b, d, e]");
    assertThat(List.of(cache.size(), cache.stats().hits(), cache.stats().misses()))
        .containsExactly(2L, 1L, 4L);
  }

  @Test
  void aRememberedMissIsAHitAndExtraValuesAreIgnored() {
    cache.put("a", null);
    assertThat(cache.getAll(List.of("a"), backend::loadAll)).containsEntry("a", null);
    assertThat(cache.getAll(List.of("b"), keys -> Map.of("b", "B", "z", "Z")))
        .containsOnlyKeys("b");
    assertThat(backend.calls).isEmpty();
    assertThat(cache.containsKey("z")).isFalse();
  }

  @Test
  void aLoadUnderWayIsShared() {
    var pending = new CompletableFuture<String>();
    var unused = cache.getAsync("a", key -> pending);
    var bulk = threads.call(() -> cache.getAll(List.of("a", "b"), backend::loadAll)).waiting();

    pending.complete("shared");

    assertThat(bulk.result()).isEqualTo(Map.of("a", "shared", "b", "B"));
    assertThat(backend.calls).containsExactly("loadAll [b]");
  }

  @Test
  void aHitThatExpiresDuringTheLoadIsLoadedToo() {
    cache.put("a", "old", HOUR);
    backend.onLoad = key -> clock.advance(HOUR);
    assertThat(cache.getAll(List.of("a", "b"), backend::loadAll))
        .isEqualTo(Map.of("a", "A", "b", "B"));
  }

  @Test
  void badInputFailsBeforeAnythingIsLoaded() {
    assertThatThrownBy(() -> cache.getAll(Arrays.asList("a", null), backend::loadAll))
        .hasMessageContaining("keys");
    assertThatThrownBy(() -> cache.getAll(List.of("a"), keys -> null))
        .hasMessageContaining("no map");
    assertThat(backend.calls).isEmpty();
    assertThat(cache.size()).isZero();
  }
}
