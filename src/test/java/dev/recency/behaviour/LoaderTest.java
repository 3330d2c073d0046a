package dev.recency.behaviour;

import static dev.recency.behaviour.Backend.at;
import static dev.recency.behaviour.Backend.throwing;
import static dev.recency.behaviour.Threads.eventually;
import static dev.recency.behaviour.Write.process;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.recency.behaviour.Face.Subject;
import dev.recency.behaviour.Threads.Gate;
import dev.recency.behaviour.Threads.Task;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.cache.Cache;
import javax.cache.integration.CacheLoaderException;
import javax.cache.integration.CompletionListener;
import javax.cache.processor.MutableEntry;
import org.junit.jupiter.api.Test;

/** Loads: how many there are, whom they delay, and when their result is kept. */
class LoaderTest extends Scenario {
  @Face.Both
  void threadsThatMissOneKeyShareOneLoad(Face face) {
    Subject cache = face.create(caches, readThrough());
    Gate gate = blockLoadOf("a");
    var first = threads.call(() -> cache.get("a"));
    gate.awaitArrival();
    var others =
        Stream.generate(() -> threads.call(() -> cache.get("a")).waiting()).limit(8).toList();
    gate.open();
    assertThat(first.result()).isEqualTo("A");
    assertThat(others).extracting(Task::result).containsOnly("A");
    assertThat(backend.calls).containsExactly("load a");
  }

  @Each.Load
  void everyMethodJoinsALoadThatAnotherStarted(Write starter) {
    var cache = holding(wired());
    Gate gate = blockLoadOf("a");
    threads.run(() -> starter.apply(cache, "a", "ignored"));
    gate.awaitArrival();
    List<Callable<String>> joiners =
        List.of(
            () -> cache.get("a"),
            () -> cache.getAll(Set.of("a")).get("a"),
            () -> cache.invoke("a", (entry, arguments) -> entry.getValue()));
    var waiting = joiners.stream().map(call -> threads.call(call).waiting()).toList();
    gate.open();
    assertThat(waiting).extracting(Task::result).containsOnly("A");
    assertThat(backend.calls).hasSize(1);
  }

  @Face.Both
  void waitersShareAFailureAndTheNextCallTriesAgain(Face face) {
    Subject cache = face.create(caches, readThrough());
    Gate gate = blockLoadOf("a");
    backend.onLoad = backend.onLoad.andThen(throwing(new IllegalStateException("down")));
    var first = threads.call(() -> cache.get("a"));
    gate.awaitArrival();
    var second = threads.call(() -> cache.get("a")).waiting();
    gate.open();
    assertThatThrownBy(first::result).hasMessageContaining("down");
    assertThatThrownBy(second::result).hasMessageContaining("down");
    backend.onLoad = key -> {};
    assertThat(cache.get("a")).isEqualTo("A");
    assertThat(backend.calls).containsExactly("load a", "load a");
  }

  @Each.Load
  void aNullResultStoresAndEvictsNothing(Write write) {
    var cache = holding(wired().setCapacity(1), "z");
    backend.rows.put("a", Backend.NOTHING);
    write.apply(cache, "a", "ignored");
    write.apply(cache, "a", "ignored");
    assertThat(backend.calls).hasSize(2);
    assertThat(cache.keys()).containsExactly("z");
    assertThat(listener.events).isEmpty();
  }

  @Each.Load
  void aFailureIsALoaderExceptionAndIsNotCached(Write write) {
    var cache = holding(wired());
    var failure = new IOException("down");
    backend.onLoad = throwing(failure);
    assertThatThrownBy(() -> write.apply(cache, "a", "ignored"))
        .isInstanceOf(CacheLoaderException.class)
        .hasMessageContaining(cache.getName())
        .hasCause(failure);
    backend.onLoad = key -> {};
    write.apply(cache, "a", "ignored");
    assertThat(listener.events).containsExactly("CREATED a=A");
    assertThat(backend.calls).as("no write of a loaded value").allMatch(c -> c.startsWith("load"));
  }

  @Test
  void getAllSendsItsMissesToOneLoadAll() {
    var cache = holding(wired(), "b");
    backend.rows.put("d", Backend.NOTHING);
    assertThat(cache.getAll(Set.of("a", "b", "c", "d")))
        .isEqualTo(Map.of("a", "A", "b", "B", "c", "C"));
    cache.getAll(Set.of("a", "b"));
    assertThat(backend.calls).containsExactly("loadAll [a, c, d]");
  }

  @Test
  void loadAllReplacesPresentEntriesOnlyIfAskedTo() {
    var cache = holding(wired().setReadThrough(false), "a");
    backend.rows.put("a", "newer");
    Write.loadAll(cache, Set.of("a", "b"), false);
    Write.loadAll(cache, Set.of("a"), true);
    assertThat(backend.calls).containsExactly("loadAll [b]", "loadAll [a]");
    assertThat(listener.events).containsExactly("CREATED b=B", "UPDATED a=A>newer");
  }

  @Test
  void loadAllEndsExactlyOnceIfTheCacheClosesBeforeItStarts() {
    Postponed executor = new Postponed();
    var cache = holding(wired().setExecutor(executor));
    Ends ends = new Ends();
    cache.loadAll(Set.of("a"), false, ends);
    cache.close();
    executor.runAll();
    assertThat(ends.heard).containsExactly("IllegalStateException");
    assertThat(backend.calls).containsExactly("close");
  }

  @Test
  void loadAllEndsExactlyOnceIfTheManagerClosesWhileItRuns() {
    var cache = holding(wired().setExecutor(threads::run));
    Gate gate = blockLoadOf("a");
    Ends ends = new Ends();
    cache.loadAll(Set.of("a"), false, ends);
    gate.awaitArrival();
    caches.manager().close();
    threads.finish();
    assertThat(ends.heard).containsExactly("completed");
    assertThat(listener.events).isEmpty();
  }

  @Test
  void everyLoadAllThatRacesCloseEitherThrowsOrEnds() {
    var cache = holding(wired());
    Ends ends = new Ends();
    AtomicInteger accepted = new AtomicInteger();
    threads.race(
        4,
        number -> {
          for (int step = 0; step < 20; step++) {
            Throwable refusal = catchThrowable(() -> cache.loadAll(Set.of("a"), true, ends));
            accepted.addAndGet(refusal == null ? 1 : 0);
            if (number == 0 && step == 10) {
              caches.manager().close();
            }
          }
        });
    eventually().until(() -> ends.heard.size() == accepted.get());
  }

  @Test
  void loadAllEndsExactlyOnceIfTheExecutorRefusesTheLoaderErrsOrTheListenerThrows() {
    Ends ends = new Ends();
    ends.then = throwing(new IllegalStateException());
    var direct = holding(wired().setExecutor(Runnable::run));
    direct.loadAll(Set.of("a"), false, ends);
    backend.onLoad = throwing(new StackOverflowError());
    direct.loadAll(Set.of("b"), false, ends);
    holding(wired().setExecutor(throwing(new RejectedExecutionException())::accept))
        .loadAll(Set.of("c"), false, ends);
    assertThat(ends.heard)
        .containsExactly("completed", "CacheLoaderException", "RejectedExecutionException");
  }

  @Each.Change
  void anyChangeDuringALoadWinsAndDoesNotWaitForIt(Write write) {
    var cache = readyFor(write, wired());
    Gate gate = blockLoadOf("a");
    backend.rows.put("a", "stale");
    var load = threads.run(() -> Write.LOAD_BY_LOAD_ALL_REPLACING.apply(cache, "a", "ignored"));
    gate.awaitArrival();
    backend.onLoad = key -> {};
    backend.rows.put("a", "A");
    // These need the value, and so wait for the load and then work on its result.
    boolean joins =
        write.loads()
            ? write != Write.LOAD_BY_LOAD_ALL_REPLACING
            : write.name().startsWith("CREATE_BY_INVOKE");
    if (joins) {
      gate.open();
    }
    write.apply(cache, "a", "B");
    gate.open();
    load.result();
    assertThat(cache.peek("a")).isEqualTo(joins && write.loads() ? "stale" : write.outcome());
  }

  @Each.Load
  void anInvalidationOfAnAbsentKeyDuringItsLoadWins(Write write) {
    List<Consumer<Cache<String, String>>> invalidations =
        List.of(
            cache -> cache.remove("a"),
            cache -> cache.getAndRemove("a"),
            cache -> cache.removeAll(Set.of("a")),
            cache -> process(cache, "a", MutableEntry::remove),
            Cache::removeAll,
            Cache::clear);
    for (boolean writeThrough : List.of(false, true)) {
      for (var invalidation : invalidations) {
        var cache = holding(wired().setWriteThrough(writeThrough));
        Gate gate = blockLoadOf("a");
        var load = threads.run(() -> write.apply(cache, "a", "ignored"));
        gate.awaitArrival();
        var removal = threads.run(() -> invalidation.accept(cache)).waitingOrDone();
        gate.open();
        load.result();
        removal.result();
        assertThat(cache.keys()).as("way %d", invalidations.indexOf(invalidation)).isEmpty();
      }
    }
  }

  @Face.Both
  void aReadAfterAnInvalidationDoesNotJoinTheOlderLoad(Face face) {
    Subject cache = face.create(caches, readThrough());
    for (Runnable invalidate : List.<Runnable>of(() -> cache.remove("a"), cache::clear)) {
      cache.clear();
      Gate gate = blockLoadOf("a");
      backend.rows.put("a", "old");
      var early = threads.call(() -> cache.get("a"));
      gate.awaitArrival();
      backend.onLoad = key -> {};
      backend.rows.put("a", "new");
      invalidate.run();
      assertThat(cache.get("a")).isEqualTo("new");
      gate.open();
      assertThat(early.result()).isEqualTo("old");
      assertThat(cache.get("a")).isEqualTo("new");
    }
  }

  @Test
  void anInterruptedWaiterStillGetsTheValueAndKeepsItsInterrupt() {
    var cache = holding(wired());
    Gate gate = blockLoadOf("a");
    threads.call(() -> cache.get("a"));
    gate.awaitArrival();
    var waiter = threads.call(() -> cache.get("a") + " " + Thread.interrupted()).waiting();
    waiter.thread.interrupt();
    gate.open();
    assertThat(waiter.result()).isEqualTo("A true");
  }

  private Gate blockLoadOf(String key) {
    Gate gate = threads.gate();
    backend.onLoad = at(key, gate::pass);
    return gate;
  }

  private static final class Ends implements CompletionListener {
    final List<String> heard = new CopyOnWriteArrayList<>();
    Consumer<Object> then = unused -> {};

    @Override
    public void onCompletion() {
      heard.add("completed");
      then.accept(this);
    }

    @Override
    public void onException(Exception e) {
      heard.add(e.getClass().getSimpleName());
      then.accept(this);
    }
  }
}
