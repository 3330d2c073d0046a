package dev.recency.core.keys;

import org.jspecify.annotations.Nullable;

/** The threads that wait for one thing, and all go on together. Any thread may call. */
public final class Waiters {
  private volatile @Nullable Waiter newest;

  /** Starts with none. */
  public Waiters() {}

  /** Adds a waiter, which must then look at its condition again. */
  public synchronized void add(Waiter waiter) {
    if (!waiter.isListed) {
      waiter.isListed = true;
      waiter.older = newest;
      newest = waiter;
    }
  }

  /** Wakes and forgets them all. */
  public void wakeAll() {
    if (newest != null) {
      synchronized (this) {
        for (Waiter waiter = newest; waiter != null; waiter = newest) {
          waiter.wake();
          waiter.isListed = false;
          newest = waiter.older;
        }
      }
    }
  }
}
