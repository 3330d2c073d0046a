package dev.recency.behaviour;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.recency.behaviour.Face.Subject;
import dev.recency.behaviour.Threads.Gate;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.net.SocketTimeoutException;
import java.nio.channels.ClosedByInterruptException;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** One caller's interruption or cancellation is not the failure of those who wait for its load. */
class CalledOffLoadTest extends Scenario {
  private final Gate gate = threads.gate();

  static Stream<Arguments> waysToBeCalledOff() {
    return Stream.of(Face.values())
        .flatMap(
            face ->
                Stream.of(
                        new InterruptedException(),
                        new IllegalStateException(new InterruptedException()),
                        new CancellationException(),
                        new UncheckedIOException(new InterruptedIOException()),
                        new UncheckedIOException(new ClosedByInterruptException()))
                    .map(failure -> Arguments.of(face, failure)));
  }

  @ParameterizedTest
  @MethodSource("waysToBeCalledOff")
  void theWaitersShareOneNewLoad(Face face, Exception failure) {
    endFirstLoadWith(() -> Backend.throwing(failure).accept("a"));
    Subject cache = face.create(caches, readThrough());
    var first = threads.call(() -> cache.get("a"));
    gate.awaitArrival();
    var waiters =
        Stream.generate(() -> threads.call(() -> cache.get("a")).waiting()).limit(3).toList();

    gate.open();

    assertThatThrownBy(first::result).isInstanceOf(Exception.class);
    assertThat(waiters).allMatch(waiter -> waiter.result().equals("A"));
    assertThat(backend.calls).containsExactly("load a", "load a");
  }

  @Test
  void theInterruptStatusTellsWhereTheExceptionDoesNot() {
    endFirstLoadWith(
        () -> {
          Thread.currentThread().interrupt();
          throw new IllegalStateException("no connection");
        });
    var cache = holding(readThrough());
    var first = threads.call(() -> cache.getAll(Set.of("a", "b")));
    gate.awaitArrival();
    var waiter = threads.call(() -> cache.getAll(Set.of("a", "c"))).waiting();

    gate.open();

    assertThatThrownBy(first::result).hasMessageContaining("no connection");
    assertThat(waiter.result()).isEqualTo(Map.of("a", "A", "c", "C"));
  }

  @Face.Both
  void aTimeoutIsEverybodysFailure(Face face) {
    endFirstLoadWith(
        () -> {
          throw new UncheckedIOException(new SocketTimeoutException());
        });
    Subject cache = face.create(caches, readThrough());
    var first = threads.call(() -> cache.get("a"));
    gate.awaitArrival();
    var waiter = threads.call(() -> cache.get("a")).waiting();

    gate.open();

    assertThatThrownBy(first::result).hasRootCauseInstanceOf(SocketTimeoutException.class);
    assertThatThrownBy(waiter::result).hasRootCauseInstanceOf(SocketTimeoutException.class);
  }

  private void endFirstLoadWith(Runnable end) {
    AtomicBoolean isFirst = new AtomicBoolean(true);
    backend.onLoad =
        key -> {
          if (isFirst.getAndSet(false)) {
            gate.pass();
            end.run();
          }
        };
  }
}
