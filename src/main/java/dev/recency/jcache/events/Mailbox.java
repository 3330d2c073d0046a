package dev.recency.jcache.events;

import dev.recency.core.keys.Awaited;
import dev.recency.core.keys.Call;
import dev.recency.core.keys.Waiter;
import dev.recency.core.keys.Waiters;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * An asynchronous listener's queue of calls, which one thread at a time runs in order. Any thread
 * may post, and calls must not throw.
 *
 * <p>Posting never waits, because the poster has its key's turn and the listener may need that key.
 * The poster waits for room afterwards instead.
 */
public final class Mailbox implements Awaited {
  private static final int ROOM = 1024;

  /** An executor that has not started by then may be full of the very writers who wait for it. */
  private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(1);

  private static final long POLL_NANOS = TimeUnit.MICROSECONDS.toNanos(200);

  private final Executor executor;
  private final int room;
  private final long patienceNanos;

  private final Waiters waiters = new Waiters();

  // Guarded by this object's monitor; the volatile fields are also read without it.
  private Link taken = new Link(null);
  private Link last = taken;
  private volatile int size;
  private volatile @Nullable Call runner;
  private boolean isScheduled;
  private volatile long scheduledAt;

  /** Unlike the JDK's queues, these change without a call that could run out of stack half way. */
  private static final class Link {
    @Nullable Runnable call;
    @Nullable Link next;

    Link(@Nullable Runnable call) {
      this.call = call;
    }
  }

  /** Starts empty. */
  public Mailbox(Executor executor) {
    this(executor, ROOM, PATIENCE_NANOS);
  }

  Mailbox(Executor executor, int room, long patienceNanos) {
    this.executor = executor;
    this.room = room;
    this.patienceNanos = patienceNanos;
  }

  /** Waits while the queue is over its limit, unless the caller is a listener. */
  public void awaitRoom() {
    if (size <= room || Call.isInsideListener()) {
      return;
    }
    while (size > room) {
      if (runner != null) {
        if (!Waiter.awaitOrYield(this)) {
          return;
        }
      } else if (System.nanoTime() - scheduledAt < patienceNanos) {
        LockSupport.parkNanos(POLL_NANOS);
      } else {
        drain();
      }
    }
  }

  @Override
  public boolean isOverOrWillWake(Waiter waiter) {
    waiters.add(waiter);
    return size <= room || runner == null;
  }

  @Override
  public @Nullable Call blocker() {
    return size <= room ? null : runner;
  }

  /** Queues a call. */
  public void post(Runnable call) {
    Link link = new Link(call);
    boolean schedules;
    synchronized (this) {
      schedules = runner == null && !isScheduled;
      last.next = link;
      last = link;
      size = size + 1;
      if (schedules) {
        scheduledAt = System.nanoTime();
        isScheduled = true;
      }
    }
    if (schedules) {
      try {
        executor.execute(this::drainAsScheduled);
      } catch (RuntimeException | Error refused) {
        synchronized (this) {
          isScheduled = false;
        }
        drain(); // no event is lost
      }
    }
  }

  private void drainAsScheduled() {
    synchronized (this) {
      isScheduled = false;
    }
    drain();
  }

  private void drain() {
    Call.run(
        own -> {
          own.markAsListener();
          synchronized (this) {
            if (runner != null) {
              return;
            }
            runner = own;
          }
          try {
            for (Runnable call = take(); call != null; call = take()) {
              call.run();
            }
          } finally {
            if (runner == own) { // the stack or the heap has run out, and the next post carries on
              runner = null;
            }
          }
        });
  }

  private synchronized @Nullable Runnable take() {
    Link next = taken.next;
    if (next == null) {
      runner = null;
      return null;
    }
    Runnable call = next.call;
    next.call = null;
    taken = next;
    size = size - 1;
    if (size == room) {
      waiters.wakeAll();
    }
    return call;
  }
}
