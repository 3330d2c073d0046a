package dev.recency.behaviour;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.recency.LruCache;
import dev.recency.testing.Policies;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** {@link LruCache.Builder#expireAfter}, with each value a number of minutes. */
class ValueLifetimeTest extends Scenario {
  private final LruCache.Builder<String, Integer> builder =
      Policies.<String, Integer>builder()
          .clock(clock)
          .expireAfter((key, minutes) -> Duration.ofMinutes(minutes));

  @Test
  void everyWayToWriteAsksTheValue() {
    LruCache<String, Integer> cache = caches.track(builder.build());
    cache.put("updated", 9);
    cache.put("updated", 2);
    cache.push("pushed", 2);
    cache.asMap().merge("merged", 2, Integer::sum);
    cache.get("loaded", key -> 2);
    cache.getAll(List.of("bulk"), keys -> Map.of("bulk", 2));
    cache.getAsync("async", key -> CompletableFuture.completedFuture(2)).join();
    cache.put("own", 1, Duration.ofMinutes(3));

    clock.advance(Duration.ofSeconds(119));
    assertThat(cache.size()).isEqualTo(7);
    clock.advance(Duration.ofSeconds(1));
    assertThat(cache.keys()).containsExactly("own");
  }

  @Test
  void aValueWithNoTimeLeftIsReturnedAndNotKept() {
    LruCache<String, Integer> cache = caches.track(builder.build());
    cache.put("a", 5);
    cache.put("a", -1);
    assertThat(cache.get("b", key -> 0)).isZero();
    assertThat(cache.size()).isZero();
  }

  @Test
  void aFunctionThatThrowsFailsTheWrite() {
    LruCache<String, Integer> cache = caches.track(builder.build());
    cache.put("a", 5);
    assertThatThrownBy(() -> cache.put("a", null)).isInstanceOf(NullPointerException.class);
    assertThat(cache.get("a")).isEqualTo(5);
  }

  @Test
  void theSoonestOfAllLifetimesEndsTheEntry() {
    LruCache<String, Integer> cache =
        caches.track(
            builder
                .expireAfterAccess(Duration.ofMinutes(2))
                .expireAfterWrite(Duration.ofMinutes(6))
                .build());
    cache.asMap().putAll(Map.of("by value", 4, "by write", 9, "by access", 9));
    Map<String, Integer> endedAt = new HashMap<>();
    for (int minute = 1; minute < 9; minute++) {
      clock.advance(Duration.ofMinutes(1));
      cache.get("by value");
      cache.get("by write");
      for (String key : List.of("by value", "by write", "by access")) {
        if (!cache.containsKey(key)) {
          endedAt.putIfAbsent(key, minute);
        }
      }
    }
    assertThat(endedAt).isEqualTo(Map.of("by access", 2, "by value", 4, "by write", 6));
  }
}
