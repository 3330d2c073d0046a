package dev.recency.behaviour;

import static dev.recency.behaviour.Backend.at;
import static dev.recency.behaviour.Write.process;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.recency.LruCache;
import dev.recency.behaviour.Face.Subject;
import dev.recency.behaviour.Threads.Gate;
import dev.recency.behaviour.Threads.Task;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.cache.Cache;
import javax.cache.CacheException;
import javax.cache.event.EventType;
import javax.cache.integration.CacheWriterException;
import javax.cache.processor.EntryProcessorResult;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Cycles that user code builds end in an exception, and the cache's own calls build none. */
class DeadlockTest extends Scenario {
  @Each.WriteOrRemoval
  void ofTwoProcessorsThatNeedEachOthersKeysTheSecondIsRefused(Write write) {
    var cache = readyFor(write, wired());
    Gate gate = threads.gate();
    var second =
        threads.run(
            () ->
                process(
                    cache,
                    "b",
                    entry -> {
                      gate.pass();
                      write.apply(cache, "a", "B");
                    }));
    gate.awaitArrival();
    var first = threads.run(() -> process(cache, "a", entry -> cache.put("b", "first"))).waiting();
    gate.open();
    assertThatThrownBy(second::result)
        .rootCause()
        .isInstanceOf(CacheException.class)
        .hasMessageContainingAll(cache.getName(), "deadlock", "'a'", "fixed order");
    first.result();
    assertThat(cache.peek("b")).isEqualTo("first");
  }

  @Test
  void aRingThroughAProcessorAWriterAndLoadersOfFourCachesRefusesOneCall() {
    var processed = holding(plain());
    var written = holding(wired());
    var loaded = holding(readThrough());
    LruCache<String, String> alone = caches.track(LruCache.withCapacity(1));
    CountDownLatch allInside = new CountDownLatch(4);
    Gate gate = threads.gate();
    Consumer<Runnable> onceAllAreInside =
        next -> {
          allInside.countDown();
          if (allInside.getCount() == 0) {
            gate.open();
          }
          gate.pass();
          next.run();
        };
    // Once one call is refused the others go on, and must not run round the ring again.
    Set<String> entered = ConcurrentHashMap.newKeySet();
    BiConsumer<String, Runnable> hop =
        (place, next) -> {
          if (entered.add(place)) {
            onceAllAreInside.accept(next);
          }
        };
    backend.onWrite = key -> hop.accept("writer", () -> loaded.get("k"));
    backend.onLoad = key -> hop.accept("loader", () -> alone.get("k", unused -> "late"));
    Function<String, String> closesTheRing =
        key -> {
          hop.accept("function", () -> processed.put("k", "V"));
          return "V";
        };
    List<Task<Throwable>> ring =
        Stream.<ThrowingCallable>of(
                () ->
                    process(
                        processed, "k", e -> hop.accept("processor", () -> written.put("k", "V"))),
                () -> written.put("k", "V"),
                () -> loaded.get("k"),
                () -> alone.get("k", closesTheRing))
            .map(call -> threads.call(() -> catchThrowable(call)))
            .toList();
    // A refusal inside a loader also fails those who wait for that load.
    var refusals =
        ring.stream()
            .map(Task::result)
            .filter(Objects::nonNull)
            .map(DeadlockTest::rootOf)
            .distinct();
    assertThat(refusals.toList()).singleElement().asString().contains("deadlock", "'k'");
  }

  @Face.Both
  void loadersThatNeedEachOthersKeysFailRatherThanHang(Face face) {
    Subject cache = face.create(caches, readThrough());
    Gate gate = threads.gate();
    backend.onLoad = at("b", gate::pass).andThen(key -> cache.get(key.equals("a") ? "b" : "a"));
    var second = threads.call(() -> cache.get("b"));
    gate.awaitArrival();
    var first = threads.call(() -> cache.get("a")).waiting();
    gate.open();
    assertThatThrownBy(second::result).hasMessageContaining("deadlock");
    assertThatThrownBy(first::result).hasMessageContaining("deadlock");
    assertThat(cache.view().size()).isZero();
  }

  @Face.Both
  void aLoaderThatAsksForItsOwnKeyFailsAtOnce(Face face) {
    Subject cache = face.create(caches, readThrough());
    backend.onLoad = cache::get;
    assertThatThrownBy(() -> cache.get("a")).hasMessageContainingAll("'a'", "wait for itself");
  }

  @Each.WriteOrRemoval
  void aWriterThatWritesItsOwnKeyFailsAtOnce(Write write) {
    var cache = readyFor(write, wired());
    backend.onWrite = cache::remove;
    assertThatThrownBy(() -> write.apply(cache, "a", "B"))
        .isInstanceOf(CacheWriterException.class)
        .hasMessageContainingAll("'a'", "wait for itself");
  }

  @Test
  void listenersThatWriteEachOthersKeysNeitherHangNorFail() {
    var cache = holding(wired());
    Gate gate = threads.gate();
    listener.onEvent =
        event -> {
          if (event.getEventType() == EventType.CREATED) {
            at("b", gate::pass).accept(event.getKey());
            cache.put(event.getKey().equals("a") ? "b" : "a", "crossed");
          }
        };
    threads.run(() -> cache.put("b", "B"));
    gate.awaitArrival();
    threads.run(() -> cache.put("a", "A")).waiting();
    threads.finish();
    assertThat(listener.events)
        .containsSubsequence("CREATED a=A", "UPDATED a=A>crossed")
        .containsSubsequence("CREATED b=B", "UPDATED b=B>crossed")
        .hasSize(4);
  }

  /** The calls that work on many keys. */
  enum Bulk {
    PUT_ALL,
    REMOVE_SOME,
    REMOVE_ALL,
    CLEAR,
    GET_ALL,
    LOAD_ALL,
    INVOKE_ALL;

    void apply(Cache<String, String> cache, List<String> keys) {
      Set<String> inOrder = new LinkedHashSet<>(keys);
      switch (this) {
        case PUT_ALL -> {
          Map<String, String> entries = new LinkedHashMap<>();
          keys.forEach(key -> entries.put(key, "bulk"));
          cache.putAll(entries);
        }
        case REMOVE_SOME -> cache.removeAll(inOrder);
        case REMOVE_ALL -> cache.removeAll();
        case CLEAR -> cache.clear();
        case GET_ALL -> cache.getAll(inOrder);
        case LOAD_ALL -> Write.loadAll(cache, inOrder, true);
        case INVOKE_ALL ->
            cache
                .invokeAll(inOrder, (entry, arguments) -> entry.getValue())
                .values()
                .forEach(EntryProcessorResult::get);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(Bulk.class)
  void aBulkCallHoldsNoKeyWhileItWaitsForAnother(Bulk bulk) {
    var cache = holding(wired().setExecutor(Runnable::run));
    Gate gate = threads.gate();
    var processor =
        threads.run(
            () ->
                process(
                    cache,
                    "b",
                    entry -> {
                      gate.pass();
                      entry.setValue(cache.get("a") + cache.get("c"));
                      fill(cache, "a", "c");
                    }));
    gate.awaitArrival();
    var call = threads.run(() -> bulk.apply(cache, List.of("a", "b", "c"))).waiting();
    gate.open();
    assertThat(processor.result()).isTrue();
    assertThat(call.result()).isTrue();
  }

  @Test
  void bulkCallsThatRaceInEveryOrderAllSucceed() {
    var cache = holding(wired().setCapacity(4).setExecutor(Runnable::run));
    backend.onLoad = key -> Threads.giveWay();
    backend.onWrite = backend.onLoad;
    AtomicInteger finished = new AtomicInteger();
    threads.race(
        4,
        seed -> {
          Random random = new Random(seed);
          List<String> keys = new ArrayList<>(List.of("a", "b", "c", "d", "e", "f"));
          for (int step = 0; step < 100; step++) {
            Collections.shuffle(keys, random);
            anyOf(List.of(Bulk.values()), random).apply(cache, keys);
            finished.incrementAndGet();
          }
        });
    assertThat(finished).hasValue(400);
  }

  private static Throwable rootOf(Throwable failure) {
    return failure.getCause() == null ? failure : rootOf(failure.getCause());
  }
}
