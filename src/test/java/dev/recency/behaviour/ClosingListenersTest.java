package dev.recency.behaviour;

import static dev.recency.behaviour.Threads.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.recency.behaviour.Threads.Gate;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import javax.cache.configuration.MutableCacheEntryListenerConfiguration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** No call of a listener begins once its cache, or the listener itself, has been closed. */
@Tag("slow")
class ClosingListenersTest extends Scenario {
  private final Gate gate = threads.gate();

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void whatAHungListenerHasQueuedIsDroppedWithAWarning(boolean isDeregisteredFirst) {
    listener.onEvent = event -> gate.pass();
    var cache = holding(plain().addCacheEntryListenerConfiguration(listener.asynchronous()));
    fill(cache, "a", "b");
    gate.awaitArrival();
    if (isDeregisteredFirst) {
      cache.deregisterCacheEntryListener(listener.asynchronous());
    }

    cache.close();

    assertThat(listener.isClosed).as("closed under its own call").isFalse();
    gate.open();
    eventually().until(() -> listener.isClosed);
    assertThat(listener.events).containsExactly("CREATED a=A");
    assertThat(log.warnings("drops up to 2 events")).hasSize(1);
  }

  @Test
  void closingGivesAListenerTheTimeToTakeItsQueue() {
    Postponed executor = new Postponed();
    var settings = plain().setExecutor(executor);
    var cache = holding(settings.addCacheEntryListenerConfiguration(listener.asynchronous()));
    fill(cache, "a", "b");

    var closing = threads.run(cache::close);
    eventually().until(cache::isClosed);
    executor.runAll();
    closing.result();

    // Only a machine that stalls for a second may lose them, and then says so.
    assertThat(listener.events.size() == 2).isNotEqualTo(log.warnings("drops").size() == 1);
    assertThat(listener.isClosed).isTrue();
  }

  @Test
  void aFilterThatOutlastsTheCloseLetsNothingThrough() {
    var filtered =
        new MutableCacheEntryListenerConfiguration<String, String>(
            () -> listener,
            () ->
                event -> {
                  gate.pass();
                  return true;
                },
            true,
            true);
    var cache = holding(plain().addCacheEntryListenerConfiguration(filtered));
    var put = threads.run(() -> cache.put("a", "A"));
    gate.awaitArrival();

    cache.close();
    gate.open();
    put.result();

    assertThat(listener.events).isEmpty();
    assertThat(listener.isClosed).isTrue();
  }

  @Test
  void theRemovalListenerHearsNothingOfAWriteThatOutlastsTheClose() {
    var cache = holding(withDepartures(wired()), "a");
    listener.onEvent = event -> gate.pass();
    var removal = threads.run(() -> cache.remove("a"));
    gate.awaitArrival();

    cache.close();
    gate.open();
    removal.result();

    assertThat(departures).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void writersThatRaceTheCloseStartNoLateCall(boolean isSynchronous) {
    AtomicInteger late = new AtomicInteger();
    for (int round = 0; round < 100; round++) {
      AtomicBoolean hasReturned = new AtomicBoolean();
      Listener<String, String> own = new Listener<>();
      own.onEvent = event -> late.addAndGet(hasReturned.get() || own.isClosed ? 1 : 0);
      var cache =
          holding(plain().addCacheEntryListenerConfiguration(own.configuration(isSynchronous)));
      var writer =
          threads.run(
              () ->
                  assertThatThrownBy(
                          () -> {
                            while (true) {
                              cache.put("a", "A");
                            }
                          })
                      .isInstanceOf(IllegalStateException.class));
      eventually().until(() -> !own.events.isEmpty());
      cache.close();
      hasReturned.set(true);
      writer.result();
      eventually().until(() -> own.isClosed);
    }
    assertThat(late).hasValue(0);
  }
}
