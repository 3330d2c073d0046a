package dev.recency.behaviour;

import static dev.recency.behaviour.Answers.HOUR;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.recency.LruCache;
import dev.recency.behaviour.Threads.Gate;
import dev.recency.testing.Policies;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@link LruCache#getAsync}. A scenario on one thread shows that nothing blocks. */
class AsyncGetTest extends Scenario {
  private final List<CompletableFuture<String>> loads = new CopyOnWriteArrayList<>();
  private final LruCache<String, String> cache =
      caches.track(
          Policies.<String, String>builder()
              .clock(clock)
              .refreshAfter(HOUR)
              .executor(Runnable::run)
              .maxWeight(100, (key, value) -> value.length() - 1)
              .removalListener((key, value, cause) -> departures.add(cause + " " + value))
              .build());

  private CompletableFuture<String> get() {
    return cache.getAsync(
        "a",
        key -> {
          loads.add(new CompletableFuture<>());
          return loads.get(loads.size() - 1);
        });
  }

  @Test
  void callersOfBothKindsShareOneLoadWhoseValueIsStoredFirst() {
    var stored = get().thenApply(value -> cache.peek("a"));
    var second = get();
    var blocking = threads.call(() -> cache.get("a", backend::load)).waiting();
    assertThat(cache.containsKey("a")).isFalse();

    loads.get(0).complete("A");

    assertThat(List.of(stored, second, get())).allMatch(future -> "A".equals(future.getNow(null)));
    assertThat(blocking.result()).isEqualTo("A");
    assertThat(loads).hasSize(1);
    assertThat(cache.stats().loads()).isEqualTo(1);
  }

  @Test
  void itJoinsABlockingLoadToo() {
    Gate gate = threads.gate();
    backend.onLoad = key -> gate.pass();
    threads.call(() -> cache.getAll(List.of("a", "b"), backend::loadAll));
    gate.awaitArrival();
    var later = get().thenApply(value -> value + cache.get("b", key -> "not shared"));

    gate.open();

    assertThat(Threads.resultOf(later)).isEqualTo("AB");
    assertThat(loads).isEmpty();
  }

  @Test
  void aFailureIsSharedAndNotKept() {
    var first = get();
    var second = get();
    var blocking = threads.call(() -> cache.get("a", backend::load)).waiting();

    loads.get(0).completeExceptionally(new IOException());

    assertThatThrownBy(first::get).hasCauseInstanceOf(IOException.class);
    assertThatThrownBy(second::get).hasCauseInstanceOf(IOException.class);
    assertThatThrownBy(blocking::result).isInstanceOf(CompletionException.class);
    assertThat(get()).isNotDone();
    loads.get(1).complete(null);
    assertThat(List.of(cache.size(), cache.stats().loadFailures())).containsExactly(0L, 1L);
  }

  @Test
  void whatGoesWrongAroundTheLoaderFailsTheFuture() {
    assertThatThrownBy(cache.getAsync("a", key -> null)::get).hasMessageContaining("no future");
    assertThatThrownBy(cache.getAsync("a", key -> CompletableFuture.completedFuture(""))::get)
        .hasMessageContaining("weight -1");
    assertThatThrownBy(
            cache.getAsync(
                    "a", key -> CompletableFuture.completedFuture(cache.get("a", backend::load)))
                ::get)
        .hasMessageContaining("wait for itself");
    assertThat(cache.size()).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"put", "compute", "remove", "clear"})
  void aWriteOrRemovalMeanwhileWins(String way) {
    var overtaken = get();
    switch (way) {
      case "put" -> cache.put("a", "new");
      case "compute" -> cache.asMap().computeIfAbsent("a", key -> "new");
      case "remove" -> cache.remove("a");
      default -> cache.clear();
    }
    String left = cache.peek("a");

    loads.get(0).complete("old");

    assertThat(overtaken).isCompletedWithValue("old");
    assertThat(cache.peek("a")).isEqualTo(left);
  }

  @Test
  void oneCallersCancellationSparesTheOthersAndTheLoad() {
    var first = get();
    var second = get();
    first.cancel(true);
    loads.get(0).complete("A");
    assertThat(second).isCompletedWithValue("A");
  }

  @Test
  void ifTheLoadersOwnFutureIsCancelledTheOthersLoadAgainOnce() {
    var first = get();
    var others = Stream.generate(this::get).limit(10_000).toList();

    loads.get(0).cancel(true);
    loads.get(1).complete("A");

    assertThat(first).isCancelled();
    assertThat(others).allMatch(future -> "A".equals(future.getNow(null)));
    assertThat(loads).hasSize(2);
  }

  @Test
  void aRefreshBlocksNoThreadEither() {
    cache.put("a", "old");
    clock.advance(HOUR);
    assertThat(List.of(get(), get())).allMatch(future -> "old".equals(future.getNow(null)));
    clock.advance(HOUR);
    assertThat(get()).isCompletedWithValue("old");
    assertThat(loads).hasSize(1);
    loads.get(0).completeExceptionally(new IOException());
    assertThat(log.warnings("could not refresh")).hasSize(1);

    clock.advance(HOUR);
    assertThat(get()).isCompletedWithValue("old");
    loads.get(1).complete("new");
    clock.advance(HOUR);
    assertThat(get()).isCompletedWithValue("new");
    cache.remove("a");
    loads.get(2).complete("unseen");

    assertThat(departures).containsExactly("REPLACED old", "REMOVED new", "REMOVED unseen");
  }
}
