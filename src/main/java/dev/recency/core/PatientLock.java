package dev.recency.core;

import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;

/**
 * A lock for very short holds, whose waiters stay out of the holder's way.
 *
 * <p>A waiter first spins, since parking costs far more than a hold. But when the lock is fought
 * over all the time, passing it and its data between cores costs more than the work does, so a
 * waiter naps, and the holder gets a long run with warm caches. After one nap it queues as usual.
 */
@SuppressWarnings("serial") // never serialized
final class PatientLock extends ReentrantLock {
  private static final long NAP_NANOS = 20_000;

  /** The lock is hot if it was last fought over within so many holds. */
  private static final int HOT = 32;

  /** Counts down from {@link #HOT}. Written under the lock, and read without it as a hint. */
  private int heat;

  @Override
  public void lock() {
    if (!tryLock()) {
      lockAfterFight();
    } else if (heat > 0) {
      heat--;
    }
  }

  private void lockAfterFight() {
    if (heat > 0) {
      LockSupport.parkNanos(NAP_NANOS);
    }
    if (!Waits.spin(this::tryLock)) {
      super.lock();
    }
    heat = HOT;
  }
}
