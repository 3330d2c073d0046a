package dev.recency.races;

import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.LruCache;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A future's load races its callers and the key's writers. */
@Tag(ModelChecker.TAG)
class AsyncLincheckTest {
  @Test
  void aCallerThatComesAsTheLoadEndsGetsItsValue() {
    Race.explore(
        () -> {
          LruCache<String, String> cache = LruCache.withCapacity(2);
          var load = new CompletableFuture<String>();
          var first = cache.getAsync("k", key -> load);
          AtomicReference<CompletableFuture<String>> second = new AtomicReference<>();
          return Race.on(
                  cache,
                  () -> load.complete("v"),
                  () ->
                      second.set(
                          cache.getAsync("k", key -> CompletableFuture.completedFuture("again"))))
              .then(
                  () ->
                      assertThat(List.of(first, second.get()))
                          .allMatch(future -> "v".equals(future.getNow(null))));
        });
  }

  @Test
  void aRemovalThatRacesTheEndOfTheLoadWins() {
    Race.explore(
        () -> {
          LruCache<String, String> cache = LruCache.withCapacity(2);
          var load = new CompletableFuture<String>();
          var result = cache.getAsync("k", key -> load);
          return Race.on(cache, () -> load.complete("v"), () -> cache.remove("k"))
              .then(() -> assertThat(result).isCompletedWithValue("v"))
              .then(() -> assertThat(cache.size()).isZero());
        });
  }

  @Test
  void aBlockingAndAnAsynchronousCallerShareOneLoad() {
    Race.explore(
        () -> {
          LruCache<String, Integer> cache = LruCache.withCapacity(2);
          AtomicInteger loads = new AtomicInteger();
          AtomicReference<CompletableFuture<Integer>> result = new AtomicReference<>();
          return Race.on(
                  cache,
                  () ->
                      Race.require(
                          cache.get("k", key -> loads.incrementAndGet()) == 1, "a second load"),
                  () ->
                      result.set(
                          cache.getAsync(
                              "k",
                              key -> CompletableFuture.completedFuture(loads.incrementAndGet()))))
              .then(() -> assertThat(result.get()).isCompletedWithValue(1));
        });
  }
}
