package dev.recency.core.support;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A lock for short holds, which nothing that is thrown can leave taken. It is not reentrant.
 *
 * <p>It is a monitor, which the JVM releases even when the stack or the heap has run out, and a
 * mark that a change is under way. Only a change that ends normally takes its mark away. Whoever
 * gets the monitor and finds the mark first runs the <i>repair</i>, so no change has to be atomic.
 *
 * <p>The mark also gives what a monitor lacks: {@link #tryRun}, for callers that must not wait.
 */
public class ShortLock {
  private static final int FREE = 0;
  private static final int CHANGING = 1;
  private static final int TRYING = 2;

  private static final int SPINS = 64;
  private static final long NAP_NANOS = 20_000;

  /** The lock is hot if it was last fought over within so many holds. */
  private static final int HOT = 256;

  /** After so many naps, the favour passes to the thread that took the last. */
  private static final int NAPS_PER_FAVOUR = 128;

  private static final VarHandle MARK =
      Handles.field(MethodHandles.lookup(), ShortLock.class, "mark", int.class);

  private final Runnable repair;
  private volatile int mark;

  // Hints, on which races do no harm.
  private int heat;
  private long favoured;
  private int naps;

  /** The repair must make whole whatever a change, or the repair itself, left half done. */
  public ShortLock(Runnable repair) {
    this.repair = repair;
  }

  /** Runs a step under the lock, and returns its result. */
  public <R extends @Nullable Object> R call(Supplier<R> step) {
    giveWay();
    synchronized (this) {
      enter();
      R result = step.get();
      exit();
      return result;
    }
  }

  /** Runs a step under the lock. */
  public void run(Runnable step) {
    giveWay();
    synchronized (this) {
      enter();
      step.run();
      exit();
    }
  }

  /** Runs a step under the lock if that is free, and returns whether it did. Never waits. */
  public boolean tryRun(IntConsumer step, int argument) {
    if (mark != FREE || !MARK.compareAndSet(this, FREE, TRYING)) {
      return false;
    }
    int outcome = CHANGING;
    try {
      step.accept(argument);
      outcome = FREE;
    } finally {
      mark = outcome; // no call, so it needs no stack
    }
    return true;
  }

  /**
   * The first step of {@link #run}, for a caller who spells that out to spare a lambda.
   *
   * <p>When the lock is fought over all the time, passing it and its data between cores costs more
   * than the work does. So one thread at a time is favoured, and gets a long run with warm caches,
   * while the others nap. After one nap a thread queues as usual, so no call starves.
   */
  public void giveWay() {
    if (mark == CHANGING) {
      long thread = Thread.currentThread().getId();
      if (heat > 0 && thread != favoured) {
        LockSupport.parkNanos(NAP_NANOS);
        if (++naps % NAPS_PER_FAVOUR == 0) {
          favoured = thread;
        }
      }
      heat = HOT;
    } else if (heat > 0) {
      heat--;
    }
  }

  /** Begins a change. The caller holds this object's monitor. */
  public void enter() {
    if (!MARK.compareAndSet(this, FREE, CHANGING)) {
      enterSlowly();
    }
  }

  /** Ends a change. It must not be called from a {@code finally} block. */
  public void exit() {
    MARK.setRelease(this, FREE);
  }

  private void enterSlowly() {
    for (int looks = 0; !MARK.compareAndSet(this, FREE, CHANGING); looks++) {
      if (mark == CHANGING) {
        repair.run();
        return;
      } else if (looks < SPINS) {
        Thread.onSpinWait();
      } else {
        LockSupport.parkNanos(NAP_NANOS);
      }
    }
  }
}
