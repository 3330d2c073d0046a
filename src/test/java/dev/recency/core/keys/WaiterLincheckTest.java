package dev.recency.core.keys;

import static dev.recency.races.Race.explore;
import static dev.recency.races.Race.require;
import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.races.ModelChecker;
import dev.recency.races.Race;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Every wait ends, and only one that is part of a cycle is given up. */
@Tag(ModelChecker.TAG)
class WaiterLincheckTest {
  @Test
  void aChainOfWaitsIsNeverRefused() {
    explore(
        () -> {
          Job a = new Job();
          Job b = new Job();
          Job c = new Job();
          return Race.of(
              () -> a.run(() -> require(b.await(), "refused")),
              () -> b.run(() -> require(c.awaitOrYield(), "yielded")),
              () -> c.run(() -> {}));
        });
  }

  @Test
  void exactlyOneWaitOfACycleIsRefused() {
    explore(
        () -> {
          Job a = new Job();
          Job b = new Job();
          Job c = new Job();
          AtomicInteger refusals = new AtomicInteger();
          return Race.of(
                  () -> a.run(count(refusals, b::await)),
                  () -> b.run(count(refusals, c::await)),
                  () -> c.run(count(refusals, a::await)))
              .then(() -> assertThat(refusals).hasValue(1));
        });
  }

  @Test
  void theWaitThatCanYieldBreaksTheCycleWhoeverClosesIt() {
    explore(
        () -> {
          Job a = new Job();
          Job b = new Job();
          Job c = new Job();
          return Race.of(
              () -> a.run(() -> require(b.await(), "refused")),
              () -> b.run(() -> require(!c.awaitOrYield(), "did not yield")),
              () -> c.run(() -> require(a.await(), "refused")));
        });
  }

  private static Runnable count(AtomicInteger refusals, BooleanSupplier wait) {
    return () -> refusals.addAndGet(wait.getAsBoolean() ? 0 : 1);
  }

  /** A resource that one thread holds while it works, as it does a load. */
  private static final class Job implements Awaited {
    private final Waiters waiters = new Waiters();
    private volatile Call worker;
    private volatile boolean isDone;

    void run(Runnable work) {
      Call.run(
          call -> {
            worker = call;
            try {
              work.run();
            } finally {
              isDone = true;
              waiters.wakeAll();
            }
          });
    }

    boolean await() {
      return Waiter.await(this);
    }

    boolean awaitOrYield() {
      return Waiter.awaitOrYield(this);
    }

    @Override
    public boolean isOverOrWillWake(Waiter waiter) {
      waiters.add(waiter);
      return isDone;
    }

    @Override
    public Call blocker() {
      return isDone ? null : worker;
    }
  }
}
