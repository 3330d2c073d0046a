package dev.recency.core.keys;

import org.jspecify.annotations.Nullable;

/** Something that depends on another thread's user code, and that a {@link Waiter} waits for. */
public interface Awaited {
  /**
   * Returns whether the wait is over. If it is not, whoever ends it must then {@linkplain
   * Waiter#wake wake} the waiter. Only the waiter's own thread calls it.
   */
  boolean isOverOrWillWake(Waiter waiter);

  /** Returns the call that stands in the way, or null if none does. It takes no lock. */
  @Nullable Call blocker();
}
