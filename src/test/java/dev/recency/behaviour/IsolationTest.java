package dev.recency.behaviour;

import static dev.recency.behaviour.Backend.at;
import static dev.recency.behaviour.Backend.throwing;
import static dev.recency.behaviour.Threads.resultOf;
import static dev.recency.behaviour.Write.process;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.recency.LruCache;
import dev.recency.Weigher;
import dev.recency.behaviour.Face.Subject;
import dev.recency.behaviour.Threads.Gate;
import dev.recency.jcache.LruJCache;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.TreeSet;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;

/** User code that blocks or throws harms its own key and call, and nothing else. */
class IsolationTest extends Scenario {
  /** These have the hash code of {@link #BLOCKED}. */
  private static final List<String> TWINS = List.of("AaBB", "BBAa", "BBBB");

  private static final String BLOCKED = "AaAa";

  @Test
  void aBulkLoadThatWaitsForOneKeysWriterLetsTheOtherKeysGo() {
    var cache = holding(wired());
    Gate loading = threads.gate();
    Gate writing = threads.gate();
    backend.onLoad = at("a", loading::pass);
    backend.onWrite = at("a", writing::pass);
    var bulk = threads.call(() -> cache.getAll(new TreeSet<>(List.of("a", "b"))));
    loading.awaitArrival();
    var write = threads.run(() -> cache.put("a", "written"));
    writing.awaitArrival();
    var other = threads.call(() -> cache.get("b")).waitingOrDone();

    loading.open();

    assertThat(other.result()).isEqualTo("B");
    writing.open();
    write.result();
    assertThat(bulk.result()).containsOnlyKeys("a", "b");
    assertThat(cache.peek("a")).isEqualTo("written");
  }

  @Each.Change
  void aBlockedLoaderOrWriterDelaysNoOtherKeyAndStopsNoEviction(Write write) {
    var cache =
        write.needsEntry()
            ? holding(wired().setCapacity(2), BLOCKED)
            : holding(wired().setCapacity(2));
    Gate gate = threads.gate();
    backend.onLoad = at(BLOCKED, gate::pass);
    backend.onWrite = backend.onLoad;
    threads.run(() -> write.apply(cache, BLOCKED, "B"));
    gate.awaitArrival();
    assertThat(cache.peek(BLOCKED)).isEqualTo(write.needsEntry() ? "AAAA" : null);
    useTwinsInEveryWay(cache);
  }

  @Each.Change
  void aBlockedListenerDelaysNoOtherKeyAndNoHit(Write write) {
    var cache = write.needsEntry() ? holding(wired(), BLOCKED) : holding(wired());
    Gate gate = threads.gate();
    listener.onEvent = event -> at(BLOCKED, gate::pass).accept(event.getKey());
    threads.run(() -> write.apply(cache, BLOCKED, "B"));
    gate.awaitArrival();
    assertThat(cache.containsKey(BLOCKED)).isEqualTo(!write.removes());
    assertThat(cache.get(BLOCKED + "?")).isEqualTo("AAAA?");
    useTwinsInEveryWay(cache);
  }

  @Test
  void aBlockedProcessorDelaysNoHitOnItsKeyAndNoOtherKey() {
    var cache = holding(wired().setCapacity(2), BLOCKED);
    Gate gate = threads.gate();
    threads.run(() -> process(cache, BLOCKED, entry -> gate.pass()));
    gate.awaitArrival();
    assertThat(cache.get(BLOCKED)).isEqualTo("AAAA");
    useTwinsInEveryWay(cache);
  }

  @Face.Both
  void aBlockedLoaderOnEitherFaceDelaysNoKeyWithAnEqualHash(Face face) {
    Subject cache = face.create(caches, readThrough().setCapacity(2));
    Gate gate = threads.gate();
    backend.onLoad = at(BLOCKED, gate::pass);
    threads.call(() -> cache.get(BLOCKED));
    gate.awaitArrival();
    TWINS.forEach(cache::get);
    assertThat(cache.view().keys()).isEqualTo(TWINS.subList(1, 3));
  }

  @Each.Change
  void userCodeRunsUnderNoLockAndInsideNoMonitor(Write write) {
    var cache = readyFor(write, wired());
    List<Integer> monitorsHeld = new CopyOnWriteArrayList<>();
    Consumer<Object> look =
        unused -> {
          monitorsHeld.add(monitorsOfThisThread());
          threads.run(() -> cache.resize(cache.size() + 5)).result(); // needs the cache's lock
        };
    backend.onLoad = look::accept;
    backend.onWrite = look::accept;
    listener.onEvent = look::accept;
    write.apply(cache, "a", "B");
    assertThat(monitorsHeld).containsExactly(0, 0);
  }

  @Each.Change
  void whateverUserCodeThrowsTheKeyIsFreeAfterwardsAndTheStoreAgrees(Write write) {
    AtomicReference<Consumer<Object>> onWeigh = new AtomicReference<>();
    Weigher<String, String> weigher =
        (key, value) -> {
          onWeigh.get().accept(key);
          return 1;
        };
    List<Consumer<Consumer<Object>>> places =
        List.of(
            hook -> {
              backend.onLoad = hook::accept;
              backend.onWrite = hook::accept;
            },
            hook -> listener.onEvent = hook::accept,
            onWeigh::set);
    for (var place : places.subList(0, write.removes() ? 2 : 3)) {
      for (Throwable failure :
          List.of(
              new IllegalStateException("!"), new IOException("!"), new OutOfMemoryError("!"))) {
        places.forEach(any -> any.accept(unused -> {}));
        backend.rows.clear();
        var cache = readyFor(write, wired().setMaxWeight(9).setWeigher(weigher));
        place.accept(throwing(failure));
        assertThatThrownBy(() -> write.apply(cache, "a", "B"))
            .matches(thrown -> failure.equals(thrown) || failure.equals(thrown.getCause()));
        assertThat(write.loads() ? null : cache.peek("a")).isEqualTo(backend.rows.get("a"));
        place.accept(unused -> {});
        threads.run(() -> cache.put("a", "C")).result();
        assertThat(cache.entries()).hasToString("[a:C]");
      }
    }
  }

  @Test
  void whateverAnLruCachesLoaderThrowsReachesTheCallerAsItIs() {
    LruCache<String, String> cache = caches.track(LruCache.withCapacity(1));
    for (Throwable failure :
        List.of(new IllegalStateException(), new IOException(), new OutOfMemoryError())) {
      backend.onLoad = throwing(failure);
      assertThatThrownBy(() -> cache.get("a", backend::load)).isSameAs(failure);
    }
    assertThat(cache.get("a", key -> null)).isNull();
    assertThat(cache.containsKey("a")).isFalse();
    assertThat(threads.call(() -> cache.get("a", key -> "A")).result()).isEqualTo("A");
  }

  @Face.Both
  @EnabledForJreRange(minVersion = 21)
  void tenThousandVirtualThreadsBlockedInLoadersAllFinish(Face face) throws Exception {
    int count = 10_000;
    Subject cache = face.create(caches, readThrough().setCapacity(100));
    CountDownLatch allInside = new CountDownLatch(count);
    Gate gate = threads.gate();
    backend.onLoad =
        key -> {
          allInside.countDown();
          gate.pass();
        };
    var virtual =
        (ExecutorService) Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
    // Each key is asked for twice, so that as many threads again wait for another's load.
    List<Future<String>> results =
        IntStream.range(0, 2 * count)
            .mapToObj(number -> virtual.submit(() -> cache.get("k" + number / 2)))
            .toList();
    virtual.shutdown();
    allInside.await();
    gate.open();
    for (int number = 0; number < results.size(); number++) {
      assertThat(resultOf(results.get(number))).isEqualTo("K" + number / 2);
    }
    assertThat(cache.view().size()).isEqualTo(100);
  }

  private static void useTwinsInEveryWay(LruJCache<String, String> cache) {
    for (Write write : Write.values()) {
      if (write != Write.REMOVE_EVERYTHING) { // that one is about the blocked key too
        TWINS.forEach(twin -> write.apply(cache, twin, "T"));
        assertThat(cache.size()).isLessThanOrEqualTo(cache.capacity());
      }
    }
    assertThat(cache.containsKey("BBBB")).isTrue();
  }

  private static int monitorsOfThisThread() {
    @SuppressWarnings("deprecation") // threadId() came after Java 17
    long[] self = {Thread.currentThread().getId()};
    return ManagementFactory.getThreadMXBean()
        .getThreadInfo(self, true, false)[0]
        .getLockedMonitors()
        .length;
  }
}
