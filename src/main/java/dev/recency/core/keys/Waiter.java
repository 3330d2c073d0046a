package dev.recency.core.keys;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The one way in which a thread waits for another's user code, and the one that refuses to
 * deadlock. Waits are not interruptible, and keep the thread's interrupt status.
 *
 * <p>A waiter shows what it holds and what it waits for, and then follows the chain: the call that
 * blocks it, what that call's thread waits for, and so on. The last thread to join a cycle comes
 * back to itself. Only then is a lock taken, so that just one wait of the cycle is given up.
 */
public final class Waiter {
  /** Most claims end within nanoseconds, far sooner than a parked thread wakes. */
  private static final int SPINS = 64;

  private static final Object CYCLE_LOCK = new Object();

  /**
   * An orphaned {@link Call} can wake nobody, so a waiter looks for itself this often. The model
   * checker sets it to 0, for never, or it could not see a lost wake-up.
   */
  private static long nanosBetweenLooks = TimeUnit.SECONDS.toNanos(1);

  // Guarded by the one Waiters that this is in.
  boolean isListed;
  @Nullable Waiter older;

  private final Thread thread = Thread.currentThread();
  private final Awaited awaited;
  private final boolean yields;
  private volatile boolean hasEnded;

  private Waiter(Awaited awaited, boolean yields) {
    this.awaited = awaited;
    this.yields = yields;
  }

  /** Waits, and returns true; or false, at once, if that closes a cycle in which nobody yields. */
  public static boolean await(Awaited awaited) {
    return new Waiter(awaited, false).run();
  }

  /** Like {@link #await}, but also returns false to break a cycle that another thread closes. */
  public static boolean awaitOrYield(Awaited awaited) {
    return new Waiter(awaited, true).run();
  }

  /** Returns whether a condition came to hold within a few moments. */
  static boolean spin(BooleanSupplier over) {
    for (int spin = 0; spin < SPINS; spin++) {
      if (over.getAsBoolean()) {
        return true;
      }
      Thread.onSpinWait();
    }
    return false;
  }

  /** Has this waiter look at its condition, and for a cycle, again. Any thread may call. */
  void wake() {
    if (!hasEnded) {
      LockSupport.unpark(thread);
    }
  }

  private boolean run() {
    Call call = Call.innermost(); // outside a call a thread holds nothing, and is in no cycle
    boolean wasInterrupted = false;
    try {
      if (call != null) {
        call.publishHolds();
        call.setWaiter(this);
      }
      while (true) {
        Call.finishOrphans();
        if (awaited.isOverOrWillWake(this)) {
          return true;
        } else if (hasEnded || (call != null && mustGiveUp())) {
          return false;
        }
        park();
        wasInterrupted |= Thread.interrupted();
      }
    } finally {
      hasEnded = true;
      if (call != null) {
        call.thread[Call.WAITER] = null;
      }
      if (wasInterrupted) {
        thread.interrupt();
      }
    }
  }

  private void park() {
    if (nanosBetweenLooks == 0) {
      LockSupport.park(awaited);
    } else {
      LockSupport.parkNanos(awaited, nanosBetweenLooks);
    }
  }

  private boolean mustGiveUp() {
    if (next() == this) {
      return true;
    } else if (whoGivesUp() == null) {
      return false;
    }
    synchronized (CYCLE_LOCK) {
      Waiter loser = whoGivesUp();
      if (loser != null) {
        loser.hasEnded = true;
        LockSupport.unpark(loser.thread);
      }
      return loser == this;
    }
  }

  /** Returns null if this wait is in no cycle; else one in it that yields, or failing that this. */
  private @Nullable Waiter whoGivesUp() {
    Waiter loser = this;
    Waiter landmark = null;
    int steps = 0;
    for (Waiter other = next(); other != this; other = other.next()) {
      if (other == null || other == landmark) {
        return null; // the chain ends, or runs into a cycle of others
      }
      loser = !loser.yields && other.yields ? other : loser;
      landmark = Integer.bitCount(++steps) == 1 ? other : landmark;
    }
    return loser;
  }

  /** Returns the wait that holds this one up. It looks twice, to know that both hold together. */
  private @Nullable Waiter next() {
    Call blocker = awaited.blocker();
    Waiter next = blocker == null ? null : blocker.waiter();
    return next != null && awaited.blocker() == blocker && !hasEnded ? next : null;
  }
}
