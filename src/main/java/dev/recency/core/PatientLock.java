package dev.recency.core;

import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;

/**
 * A lock for very short holds, whose waiters stay out of the holder's way.
 *
 * <p>A waiter first spins, since parking costs far more than a hold. But when the lock is fought
 * over all the time, passing it and its data between cores costs more than the work does. Then one
 * thread at a time is favoured, and gets a long run with warm caches, while the others nap. After
 * one nap a waiter queues as usual, so no call starves.
 */
@SuppressWarnings("serial") // never serialized
final class PatientLock extends ReentrantLock {
  private static final long NAP_NANOS = 20_000;

  /** The lock is hot if it was last fought over within so many holds. */
  private static final int HOT = 256;

  /** After so many naps, the favour passes to the thread that took the last. */
  private static final int NAPS_PER_FAVOUR = 128;

  // Written under the lock, and read without it as hints.
  private int heat;
  private long favoured;
  private int naps;

  @Override
  public void lock() {
    if (!tryLock()) {
      lockAfterFight();
    } else if (heat > 0) {
      heat--;
    }
  }

  private void lockAfterFight() {
    long thread = Thread.currentThread().getId();
    boolean isNapping = heat > 0 && thread != favoured;
    if (isNapping) {
      LockSupport.parkNanos(NAP_NANOS);
    }
    if (!Waits.spin(this::tryLock)) {
      super.lock();
    }
    heat = HOT;
    if (isNapping && ++naps % NAPS_PER_FAVOUR == 0) {
      favoured = thread;
    }
  }
}
