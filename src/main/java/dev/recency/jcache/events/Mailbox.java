package dev.recency.jcache.events;

import dev.recency.core.Waits;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * An asynchronous listener's queue of calls, which one thread at a time runs in order. Any thread
 * may post, and calls must not throw.
 *
 * <p>Posting never waits, because the poster has its key's turn and the listener may need that key.
 * The poster waits for room afterwards instead.
 */
public final class Mailbox implements Waits.Delivery {
  private static final int ROOM = 1024;

  /** An executor that has not started by then may be full of the very writers who wait for it. */
  private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(1);

  private static final long POLL_NANOS = TimeUnit.MICROSECONDS.toNanos(200);

  private final Executor executor;
  private final int room;
  private final long patienceNanos;

  /** Guards all that follows; the volatile fields are also read without it. */
  private final ReentrantLock lock = new ReentrantLock();

  private final Queue<Runnable> calls = new ArrayDeque<>();
  private volatile int size;
  private volatile boolean isRunning;
  private boolean isScheduled;
  private volatile long scheduledAt;
  private boolean isClosed;

  /** Starts empty. */
  public Mailbox(Executor executor) {
    this(executor, ROOM, PATIENCE_NANOS);
  }

  Mailbox(Executor executor, int room, long patienceNanos) {
    this.executor = executor;
    this.room = room;
    this.patienceNanos = patienceNanos;
  }

  /** Queues a call. */
  public void post(Runnable call) {
    enqueue(call, false);
  }

  /** Takes no more calls, and runs a last one after those queued: at once, if there are none. */
  void close(Runnable last) {
    enqueue(last, true);
  }

  /** Waits while the queue is over its limit, unless the caller is a listener. */
  public void awaitRoom() {
    if (size <= room || Waits.isDelivering()) {
      return;
    }
    while (size > room) {
      if (isRunning) {
        if (!Waits.awaitOrYield(this, () -> size <= room || !isRunning)) {
          return;
        }
      } else if (System.nanoTime() - scheduledAt < patienceNanos) {
        LockSupport.parkNanos(POLL_NANOS);
      } else {
        drain(false);
      }
    }
  }

  private void enqueue(Runnable call, boolean isLast) {
    boolean runsNow;
    boolean schedules;
    lock.lock();
    try {
      if (isClosed) {
        return;
      }
      isClosed = isLast;
      runsNow = isLast && calls.isEmpty() && !isRunning;
      schedules = !isRunning && !isScheduled && !runsNow;
      if (schedules) {
        isScheduled = true;
        scheduledAt = System.nanoTime();
      }
      calls.add(call);
      size = calls.size();
    } finally {
      lock.unlock();
    }
    if (runsNow) {
      drain(false);
    } else if (schedules) {
      try {
        executor.execute(() -> drain(true));
      } catch (RuntimeException | Error refused) {
        drain(true); // no event is lost
      }
    }
  }

  private void drain(boolean isScheduledRun) {
    lock.lock();
    try {
      isScheduled &= !isScheduledRun;
      if (isRunning) {
        return;
      }
      isRunning = true;
    } finally {
      lock.unlock();
    }
    Waits.hold(this);
    try {
      for (Runnable call = take(); call != null; call = take()) {
        call.run();
      }
    } finally {
      Waits.release(this);
    }
  }

  private @Nullable Runnable take() {
    lock.lock();
    try {
      Runnable call = calls.poll();
      size = calls.size();
      isRunning = call != null;
      if (size == room) {
        Waits.wake(this);
      }
      return call;
    } finally {
      lock.unlock();
    }
  }
}
