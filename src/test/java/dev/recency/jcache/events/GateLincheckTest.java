package dev.recency.jcache.events;

import static dev.recency.races.Race.explore;
import static dev.recency.races.Race.require;

import dev.recency.races.ModelChecker;
import dev.recency.races.Race;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** With endless patience, a gate that has been shut has no call inside and lets none in. */
@Tag(ModelChecker.TAG)
class GateLincheckTest {
  @Test
  void noCallRunsOnceAnyOfTwoClosersHasReturned() {
    explore(
        () -> {
          Gate gate = new Gate(Long.MAX_VALUE);
          AtomicBoolean hasReturned = new AtomicBoolean();
          Runnable close =
              () -> {
                require(gate.shut() == 0, "nothing was queued");
                hasReturned.set(true);
              };
          return Race.of(
              close, close, () -> gate.pass(() -> require(!hasReturned.get(), "a late call")));
        });
  }

  @Test
  void whatIsQueuedGetsThrough() {
    explore(
        () -> {
          Gate gate = new Gate(Long.MAX_VALUE);
          AtomicBoolean wasCalled = new AtomicBoolean();
          return Race.of(
              gate.expect(() -> gate.pass(() -> wasCalled.set(true))),
              () -> require(gate.shut() == 0 && wasCalled.get(), "an event was dropped"));
        });
  }
}
