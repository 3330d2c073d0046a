package dev.recency.jcache.events;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;

/**
 * Lets one cache's listener calls through until it is shut, and none begins afterwards. Any thread
 * may call.
 *
 * <p>From outside, a call that is about to begin looks like one that has. So shutting waits for the
 * calls that were let through, but only so long: one that has not ended by then has begun.
 */
final class Gate {
  private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(1);
  private static final long POLL_NANOS = TimeUnit.MICROSECONDS.toNanos(200);

  private final long patienceNanos;
  private final AtomicInteger queued = new AtomicInteger();
  private final AtomicInteger running = new AtomicInteger();
  private volatile boolean isShut;
  private volatile boolean isQuiet;

  Gate() {
    this(PATIENCE_NANOS);
  }

  Gate(long patienceNanos) {
    this.patienceNanos = patienceNanos;
  }

  /** Makes a call, unless the gate is shut. */
  void pass(Runnable call) {
    running.incrementAndGet();
    try {
      if (!isShut) {
        call.run();
      }
    } finally {
      running.decrementAndGet();
    }
  }

  /** Returns a task for a queue, which is given some time to run before the gate shuts. */
  Runnable expect(Runnable task) {
    queued.incrementAndGet();
    return () -> {
      try {
        task.run();
      } finally {
        queued.decrementAndGet();
      }
    };
  }

  /** Shuts the gate, and returns to the first caller how many queued tasks had not ended. */
  int shut() {
    if (isQuiet) {
      return 0;
    }
    awaitZero(queued);
    int late = isShut ? 0 : queued.get();
    isShut = true;
    awaitZero(running);
    isQuiet = true;
    return late;
  }

  private void awaitZero(AtomicInteger count) {
    boolean isInterrupted = false;
    long start = System.nanoTime();
    while (count.get() > 0 && System.nanoTime() - start < patienceNanos) {
      isInterrupted |= Thread.interrupted();
      LockSupport.parkNanos(POLL_NANOS);
    }
    if (isInterrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
