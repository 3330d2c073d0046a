package dev.recency.core;

import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.testing.FakeClock;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** A refresh that comes to nothing must not be the entry's last. */
class LostRefreshTest {
  private static final Duration AGE = Duration.ofMinutes(1);

  private final FakeClock clock = new FakeClock();

  @Test
  void anEntryIsRefreshedAgainAfterAnEmptyLoadOverlappedItsRefresh() {
    Store<String, Integer> store = storeWithOneEntry(Runnable::run);
    readWhenDue(
        store,
        key -> {
          store
              .loading()
              .loadAll(List.of(key), true, keys -> Collections.singletonList(null), (k, v) -> {});
          return 2;
        });
    assertThat(store.peek("a")).isEqualTo(2);

    clock.advance(AGE);
    assertThat(store.get("a", key -> 3)).isEqualTo(2);

    assertThat(store.peek("a")).isEqualTo(3);
    Structure.check(store);
  }

  @Test
  void anEntryIsRefreshedAgainAfterTheExecutorThrewAnError() {
    AtomicInteger tasks = new AtomicInteger();
    Store<String, Integer> store =
        storeWithOneEntry(
            task -> {
              if (tasks.getAndIncrement() == 0) {
                throw new OutOfMemoryError("unable to create a thread");
              }
              task.run();
            });
    readWhenDue(store, key -> 2);

    readWhenDue(store, key -> 3);

    assertThat(store.peek("a")).isEqualTo(3);
    Structure.check(store);
  }

  private Store<String, Integer> storeWithOneEntry(Executor executor) {
    StoreSpec<String, Integer> spec = new StoreSpec<>();
    spec.refreshAfter = AGE.toNanos();
    spec.clock = clock;
    spec.executor = executor;
    Store<String, Integer> store = new Store<>(spec);
    store.loading().load("a", key -> 1);
    return store;
  }

  private void readWhenDue(Store<String, Integer> store, Function<String, Integer> reloader) {
    clock.advance(AGE);
    assertThat(store.get("a", reloader)).isEqualTo(1);
  }
}
