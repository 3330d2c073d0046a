package dev.recency.core;

import org.jspecify.annotations.Nullable;

/**
 * One key's load, run by one thread, whose outcome others can wait for. It is not a claim: a write
 * to the key does not wait for it, but revokes it, and then its value is returned but not stored.
 */
final class Load<K, V> {
  final K key;
  final Activity<K, V> activity;

  // Both are published by the write of done.
  @Nullable V value;
  private @Nullable Throwable failure;
  private volatile boolean done;
  private volatile boolean awaited;

  Load(K key, Activity<K, V> activity) {
    this.key = key;
    this.activity = activity;
  }

  boolean isRevoked() {
    return activity.load != this;
  }

  boolean isDone() {
    return done;
  }

  /** Returns true if the load is done, and else makes sure that its end wakes the waiters. */
  boolean isDoneOrWillWake() {
    awaited = true;
    return done;
  }

  void finish(@Nullable Throwable thrown) {
    failure = thrown;
    done = true;
    if (awaited) {
      Waits.wake(this);
    }
  }

  /** Returns what the finished load gave, or throws what it threw. */
  @Nullable V outcome() {
    if (failure != null) {
      throw Failures.rethrow(failure);
    }
    return value;
  }
}
