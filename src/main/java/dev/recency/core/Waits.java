package dev.recency.core;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The one place where a thread waits for another's user code, and the one that refuses to deadlock.
 * Any thread may call.
 *
 * <p>A thread notes what it holds (claims, loads, undelivered changes) in a list of its own. Only a
 * thread that waits can be part of a cycle, so the list is published only then, and a call that
 * does not wait touches nothing shared. It spans all caches, because user code does.
 *
 * <p>Resources are compared by identity, so they must not override {@code equals}. Waits are not
 * interruptible, and keep the thread's interrupt status.
 */
public final class Waits {
  /** Most claims end within nanoseconds, far sooner than a parked thread wakes. */
  private static final int SPINS = 64;

  /** Of a JDK class and empty between calls, so that a pooled thread pins no class loader. */
  private static final ThreadLocal<ArrayDeque<Object>> HELD =
      ThreadLocal.withInitial(() -> new ArrayDeque<>(4));

  /** Guards the two maps and every waiter. Taken last: no other lock is taken under it. */
  private static final ReentrantLock LOCK = new ReentrantLock();

  private static final Map<Object, List<Waiter>> WAITING_FOR = new HashMap<>();
  private static final Map<Object, Waiter> HELD_BY = new HashMap<>();

  private Waits() {}

  /** Marks a resource that a thread holds while it calls listeners. */
  public interface Delivery {}

  /** Returns whether the calling thread is inside a listener of any cache. */
  public static boolean isDelivering() {
    return HELD.get().stream().anyMatch(Delivery.class::isInstance);
  }

  /** Notes that others may wait for the calling thread on account of a resource. */
  public static void hold(Object resource) {
    HELD.get().addLast(resource);
  }

  /** Undoes {@link #hold}. It wakes nobody. */
  public static void release(Object resource) {
    ArrayDeque<Object> held = HELD.get();
    Object last = held.removeLast();
    if (last != resource) {
      // No search is long: a claim ends just under its outbox, and a batch ends oldest first.
      if (held.peekLast() == resource) {
        held.removeLast();
      } else {
        held.removeFirstOccurrence(resource);
      }
      held.addLast(last);
    }
  }

  /** Returns whether the calling thread holds a resource. */
  public static boolean holds(Object resource) {
    return HELD.get().contains(resource);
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

  /**
   * Waits until a condition holds. Whoever makes it hold must then {@link #wake} the resource.
   *
   * @param over takes no lock and runs no user code
   * @return false, at once, if the wait would close a cycle in which nobody can yield
   */
  public static boolean await(Object resource, BooleanSupplier over) {
    return await(resource, over, false);
  }

  /** Like {@link #await}, but also returns false to break a cycle that another thread closes. */
  public static boolean awaitOrYield(Object resource, BooleanSupplier over) {
    return await(resource, over, true);
  }

  private static boolean await(Object resource, BooleanSupplier over, boolean yields) {
    LOCK.lock();
    try {
      while (!over.getAsBoolean()) {
        if (!new Waiter(resource, over, yields).park()) {
          return false;
        }
      }
      return true;
    } finally {
      LOCK.unlock();
    }
  }

  /** Has every thread that waits for a resource look at its condition again. */
  public static void wake(Object resource) {
    LOCK.lock();
    try {
      List<Waiter> waiters = WAITING_FOR.remove(resource);
      if (waiters != null) {
        waiters.forEach(Waiter::resume);
      }
    } finally {
      LOCK.unlock();
    }
  }

  private static final class Waiter {
    private final Object resource;
    private final BooleanSupplier over;
    private final boolean yields;
    private final ArrayDeque<Object> held = HELD.get();
    private final Condition resumed = LOCK.newCondition();
    private boolean isParked;
    private boolean hasYielded;

    Waiter(Object resource, BooleanSupplier over, boolean yields) {
      this.resource = resource;
      this.over = over;
      this.yields = yields;
    }

    /** Returns true when woken, and false if this wait must not go on. */
    boolean park() {
      held.forEach(mine -> HELD_BY.put(mine, this));
      if (!breakCycle()) {
        resume();
        return false;
      }
      WAITING_FOR.computeIfAbsent(resource, unused -> new ArrayList<>()).add(this);
      isParked = true;
      while (isParked) {
        resumed.awaitUninterruptibly();
      }
      return !hasYielded;
    }

    /** Returns whether this thread can park: it closes no cycle, or another has yielded. */
    private boolean breakCycle() {
      Waiter yielding = null;
      Waiter next = HELD_BY.get(resource);
      for (int steps = HELD_BY.size(); next != this; steps--) {
        // A waiter whose condition holds is about to be woken.
        if (next == null || steps == 0 || next.over.getAsBoolean()) {
          return true;
        }
        yielding = next.yields ? next : yielding;
        next = HELD_BY.get(next.resource);
      }
      return !yields && makeYield(yielding);
    }

    private static boolean makeYield(@Nullable Waiter waiter) {
      if (waiter != null) {
        waiter.hasYielded = true;
        wake(waiter.resource);
      }
      return waiter != null;
    }

    void resume() {
      held.forEach(mine -> HELD_BY.remove(mine, this));
      isParked = false;
      resumed.signal();
    }
  }
}
