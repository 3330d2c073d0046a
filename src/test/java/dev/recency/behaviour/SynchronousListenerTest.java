package dev.recency.behaviour;

import static dev.recency.behaviour.Backend.at;
import static dev.recency.behaviour.Backend.throwing;
import static dev.recency.behaviour.Threads.eventually;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.recency.LruEntry;
import dev.recency.RemovalListener;
import dev.recency.behaviour.Face.Subject;
import dev.recency.behaviour.Threads.Gate;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import javax.cache.event.CacheEntryListenerException;
import javax.cache.event.EventType;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Listeners that run before the call returns. */
class SynchronousListenerTest extends Scenario {
  @Each.Change
  void itHasRunOnceWhenTheCallReturnsAndSeesTheChangeMade(Write write) {
    var cache = readyFor(write, wired());
    List<String> seen = new ArrayList<>();
    listener.onEvent = event -> seen.add(cache.peek("a"));
    write.apply(cache, "a", "B");
    assertThat(listener.events).containsExactly(write.event());
    assertThat(seen).containsExactly(write.outcome());
  }

  @Each.Change
  void ifItThrowsTheChangeStandsTheOthersRunAndTheCallerHears(Write write) {
    var cache = readyFor(write, wired());
    Listener<String, String> later = new Listener<>();
    cache.registerCacheEntryListener(later.synchronous());
    var failure = new IOException("refused");
    listener.onEvent = throwing(failure);
    assertThatThrownBy(() -> write.apply(cache, "a", "B"))
        .isInstanceOf(CacheEntryListenerException.class)
        .hasMessageContaining(cache.getName())
        .hasCause(failure);
    assertThat(cache.peek("a")).isEqualTo(write.outcome());
    assertThat(later.events).containsExactly(write.event());
  }

  @Test
  void aFilterChoosesEventsAndItsFailureIsAListenersFailure() {
    var filtered =
        listener
            .synchronous()
            .setCacheEntryEventFilterFactory(() -> event -> Integer.parseInt(event.getValue()) > 1);
    var cache = holding(plain().addCacheEntryListenerConfiguration(filtered));
    cache.put("a", "1");
    cache.put("b", "2");
    assertThatThrownBy(() -> cache.put("c", "three"))
        .isInstanceOf(CacheEntryListenerException.class);
    assertThat(listener.events).containsExactly("CREATED b=2");
    assertThat(cache.keys()).containsExactly("a", "b", "c");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aBulkCallGoesOnAfterItThrows(boolean writeThrough) {
    var cache = holding(wired().setWriteThrough(writeThrough));
    listener.onEvent = throwing(new IllegalStateException());
    Map<ThrowingCallable, Integer> sizeAfter = new LinkedHashMap<>();
    sizeAfter.put(() -> cache.putAll(Map.of("a", "A", "b", "B", "c", "C")), 3);
    sizeAfter.put(() -> cache.getAll(Set.of("d", "e", "f")), 6);
    sizeAfter.put(() -> cache.removeAll(Set.of("a", "b")), 4);
    sizeAfter.put(() -> cache.resize(2), 2);
    sizeAfter.put(cache::removeAll, 0);
    sizeAfter.forEach(
        (call, size) -> {
          assertThatThrownBy(call).isInstanceOf(CacheEntryListenerException.class);
          assertThat(cache.size()).isEqualTo((long) size);
        });
    assertThat(listener.events).hasSize(12);
  }

  @Test
  void aFailureOnAnExpiryIsLoggedAndNotBlamedOnWhoeverFoundIt() {
    var cache = holding(wired().setExpireAfterWrite(Duration.ofSeconds(1)), "a");
    listener.onEvent = throwing(new IllegalStateException());
    clock.advance(Duration.ofSeconds(1));
    assertThat(cache.containsKey("a")).isFalse();
    eventually().until(() -> log.warnings("failed on a EXPIRED event").size() == 1);
  }

  @Face.Both
  void aRemovalListenersExceptionIsLoggedAndTheChangeStands(Face face) {
    RemovalListener<String, String> failing =
        (key, value, cause) -> {
          throw new IllegalStateException();
        };
    Subject cache = face.create(caches, plain().setCapacity(1).setRemovalListener(failing));
    cache.put("a", "A");
    cache.put("b", "B");
    assertThat(cache.view().keys()).containsExactly("b");
    assertThat(log.warnings("removal listener")).hasSize(1);
  }

  @Test
  void removeAllEmitsAnEventForEachEntryAndClearEmitsNone() {
    var cache = holding(withDepartures(wired()), "a", "b");
    cache.removeAll();
    assertThat(listener.events).containsExactlyInAnyOrder("REMOVED a=A", "REMOVED b=B");
    fill(cache, "c");
    listener.events.clear();
    backend.calls.clear();
    cache.clear();
    assertThat(listener.events).isEmpty();
    assertThat(backend.calls).isEmpty();
    assertThat(departures).containsExactlyInAnyOrder("REMOVED a=A", "REMOVED b=B", "CLEARED c=C");
  }

  @Each.Update
  void aKeysNextEventWaitsForTheListenerToFinishTheLastButOtherKeysDoNot(Write write) {
    var cache = holding(wired());
    Gate gate = threads.gate();
    listener.onEvent = event -> at("A", gate::pass).accept(event.getValue());
    threads.run(() -> cache.put("a", "A"));
    gate.awaitArrival();
    var second = threads.run(() -> write.apply(cache, "a", "B")).waiting();
    cache.put("z", "Z");
    assertThat(listener.events).containsExactly("CREATED a=A", "CREATED z=Z");
    gate.open();
    second.result();
    assertThat(listener.events).endsWith("UPDATED a=A>B");
  }

  @Each.Change
  void itMayWriteTheKeyThatItIsToldOfAndHearsOfThatNext(Write write) {
    var cache = readyFor(write, wired());
    listener.onEvent =
        event -> {
          if (listener.events.size() == 1) {
            cache.put("a", "C");
            listener.events.add("returned");
          }
        };
    write.apply(cache, "a", "B");
    String next = write.removes() ? "CREATED a=C" : "UPDATED a=" + write.outcome() + ">C";
    assertThat(listener.events).containsExactly(write.event(), "returned", next);
    assertThat(cache.peek("a")).isEqualTo("C");
  }

  @Face.Both
  void aRemovalListenerMayCallItsCache(Face face) {
    AtomicReference<Subject> self = new AtomicReference<>();
    RemovalListener<String, String> keepsA =
        (key, value, cause) -> at("a", () -> self.get().put(key, value + "+")).accept(key);
    self.set(face.create(caches, plain().setCapacity(2).setRemovalListener(keepsA)));
    List.of("a", "b", "c").forEach(key -> self.get().put(key, key));
    assertThat(self.get().view().entries()).hasToString("[c:c, a:a+]");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void underRacesEachKeysEventsFormOneChainThatEndsAtTheContents(boolean synchronous) {
    var cache =
        holding(
            readThrough()
                .setCapacity(3)
                .addCacheEntryListenerConfiguration(listener.configuration(synchronous)));
    Map<String, String> replayed = new ConcurrentHashMap<>();
    List<String> breaks = new CopyOnWriteArrayList<>();
    listener.onEvent =
        event -> {
          String before =
              event.getEventType() == EventType.REMOVED
                  ? replayed.remove(event.getKey())
                  : replayed.put(event.getKey(), event.getValue());
          if (!Objects.equals(before, event.getOldValue())) {
            breaks.add(event + " came after " + before);
          }
        };
    threads.race(
        4,
        seed -> {
          Random random = new Random(seed);
          for (int step = 0; step < 500; step++) {
            Write write = anyOf(List.of(Write.values()), random);
            write.apply(cache, "k" + random.nextInt(5), seed + "." + step);
          }
        });
    cache.deregisterCacheEntryListener(listener.configuration(synchronous));
    eventually().until(() -> listener.isClosed);
    assertThat(breaks).isEmpty();
    assertThat(replayed)
        .isEqualTo(cache.entries().stream().collect(toMap(LruEntry::key, LruEntry::value)));
  }

  @Test
  void registeringAndDeregisteringWaitForNoListenerAndNoWrite() {
    var cache = holding(wired());
    Gate inListener = threads.gate();
    Gate inWriter = threads.gate();
    listener.onEvent = event -> inListener.pass();
    backend.onWrite = at("b", inWriter::pass);
    threads.run(() -> cache.put("a", "A"));
    var write = threads.run(() -> cache.put("b", "B"));
    inListener.awaitArrival();
    inWriter.awaitArrival();
    Listener<String, String> next = new Listener<>();
    cache.deregisterCacheEntryListener(listener.synchronous());
    cache.registerCacheEntryListener(next.synchronous());
    inWriter.open();
    write.result();
    assertThat(listener.events).containsExactly("CREATED a=A");
    assertThat(next.events).containsExactly("CREATED b=B");
  }

  @Test
  void aListenerThatStaysMissesNothingWhileOthersComeAndGo() {
    var cache = holding(wired());
    threads.race(
        4,
        number -> {
          for (int step = 0; step < 200; step++) {
            var visitor = new Listener<String, String>().configuration(number % 2 == 0);
            cache.registerCacheEntryListener(visitor);
            cache.put("a", number + "." + step);
            cache.deregisterCacheEntryListener(visitor);
          }
        });
    assertThat(listener.events).hasSize(800);
  }

  @Test
  void aListenerThatHasBeenClosedGetsNoEventThatWasOnItsWay() {
    var cache = holding(wired());
    Listener<String, String> later = new Listener<>();
    cache.registerCacheEntryListener(later.synchronous());
    listener.onEvent = event -> cache.close();
    cache.put("a", "A");
    assertThat(later.isClosed).isTrue();
    assertThat(later.events).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aListenerMayDeregisterItself(boolean synchronous) {
    var registration = listener.configuration(synchronous);
    var cache = holding(plain().addCacheEntryListenerConfiguration(registration));
    listener.onEvent = event -> cache.deregisterCacheEntryListener(registration);
    cache.put("a", "A");
    eventually().until(() -> listener.isClosed);
    cache.put("b", "B");
    assertThat(listener.events).containsExactly("CREATED a=A");
  }
}
