package dev.recency.behaviour;

import static dev.recency.behaviour.Backend.at;
import static dev.recency.behaviour.Backend.throwing;
import static dev.recency.behaviour.Threads.eventually;
import static dev.recency.behaviour.Write.process;
import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.behaviour.Threads.Gate;
import dev.recency.jcache.LruConfiguration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import javax.cache.Cache;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Listeners that run on the executor, behind a queue of their own. */
class AsynchronousListenerTest extends Scenario {
  /** The events that may wait for one listener before writers are slowed down. */
  private static final int ROOM = 1024;

  @Each.Change
  void itRunsOnTheExecutorAndItsFailureIsOnlyLogged(Write write) {
    Postponed executor = new Postponed();
    var cache = readyFor(write, readThrough().setExecutor(executor));
    cache.registerCacheEntryListener(listener.asynchronous());
    listener.onEvent = throwing(new AssertionError("refused"));
    if (write.name().startsWith("LOAD_BY_LOAD_ALL")) {
      cache.loadAll(Set.of("a"), write == Write.LOAD_BY_LOAD_ALL_REPLACING, null);
    } else {
      write.apply(cache, "a", "B");
    }
    assertThat(listener.events).isEmpty();
    executor.runAll();
    assertThat(listener.events).containsExactly(write.event());
    assertThat(log.warnings(cache.getName())).hasSize(1);
  }

  @Test
  void aSlowListenerHoldsTheWriterBackButNoReaderAndLosesNothing() {
    var cache = holding(listening());
    Gate gate = threads.gate();
    listener.onEvent = event -> gate.pass();
    cache.put("first", "F");
    gate.awaitArrival();
    var writer = threads.run(() -> putNumbers(cache, 3 * ROOM)).waiting();
    assertThat(cache.size()).as("one in the listener, a full queue, one more").isEqualTo(ROOM + 2);
    assertThat(cache.get("first")).isEqualTo("F");
    gate.open();
    writer.result();
    eventually().until(() -> listener.events.size() == 3 * ROOM + 1);
    assertThat(listener.events.stream().skip(1).toList())
        .isEqualTo(IntStream.range(0, 3 * ROOM).mapToObj(n -> "CREATED " + n + "=n").toList());
  }

  @Test
  void aListenerNeverWaitsForRoom() {
    var cache = holding(listening());
    listener.onEvent = event -> at("go", () -> putNumbers(cache, 2 * ROOM)).accept(event.getKey());
    cache.put("go", "G");
    eventually().until(() -> listener.events.size() == 2 * ROOM + 1);
  }

  @Test
  void aProcessorThatFillsTheQueueDoesNotWaitForAListenerThatNeedsItsKey() {
    var cache = holding(listening());
    listener.onEvent = event -> at("go", () -> cache.put("held", "late")).accept(event.getKey());
    process(
        cache,
        "held",
        entry -> {
          cache.put("go", "G");
          eventually().until(() -> !listener.events.isEmpty());
          putNumbers(cache, 2 * ROOM);
        });
    eventually().until(() -> listener.events.size() == 2 * ROOM + 2);
    assertThat(cache.peek("held")).isEqualTo("late");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aListenerMayCallBothCachesFromAPoolThatIsFullOfWriters(boolean synchronous) {
    ForkJoinPool pool =
        new ForkJoinPool(
            2,
            ForkJoinPool.defaultForkJoinWorkerThreadFactory,
            null,
            false,
            2,
            2,
            1,
            full -> true,
            1,
            TimeUnit.MINUTES);
    try {
      var cache = holding(plain().setExecutor(pool));
      var mirror = holding(plain().setExecutor(pool));
      cache.registerCacheEntryListener(listener.configuration(synchronous));
      listener.onEvent = event -> mirror.put(event.getKey(), cache.get(event.getKey()));
      CountDownLatch bothStarted = new CountDownLatch(2);
      Callable<Void> writer =
          () -> {
            bothStarted.countDown();
            bothStarted.await();
            putNumbers(cache, 2 * ROOM);
            return null;
          };
      List.of(pool.submit(writer), pool.submit(writer)).forEach(Threads::resultOf);
      eventually().until(() -> listener.events.size() == 4 * ROOM && mirror.size() == 2 * ROOM);
    } finally {
      pool.shutdown();
    }
  }

  @Test
  void anExecutorThatRefusesLosesNoEvent() {
    var cache =
        holding(listening().setExecutor(throwing(new RejectedExecutionException())::accept));
    cache.put("a", "A");
    cache.remove("a");
    assertThat(listener.events).containsExactly("CREATED a=A", "REMOVED a=A");
  }

  @Test
  void oneSlowListenerDoesNotDelayAnother() {
    var cache = holding(listening());
    Listener<String, String> other = new Listener<>();
    cache.registerCacheEntryListener(other.asynchronous());
    Gate gate = threads.gate();
    listener.onEvent = event -> gate.pass();
    fill(cache, "a", "b");
    eventually().until(() -> other.events.size() == 2);
    gate.awaitArrival();
    assertThat(listener.events).containsExactly("CREATED a=A");
  }

  private LruConfiguration<String, String> listening() {
    return plain().addCacheEntryListenerConfiguration(listener.asynchronous());
  }

  private static void putNumbers(Cache<String, String> cache, int count) {
    for (int number = 0; number < count; number++) {
      cache.put(Integer.toString(number), "n");
    }
  }
}
