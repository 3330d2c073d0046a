package dev.recency.core.time;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** How long entries live, in nanoseconds. It is asked under no lock and must not throw. */
public interface Lifetimes {
  /** A lifetime without end, and the deadline that goes with it. */
  long FOREVER = Long.MAX_VALUE;

  /** Leaves the entry's deadline where it is. */
  long UNCHANGED = -1;

  /** In place of a write's own lifetime: the cache's rules give it one. */
  long BY_RULES = -2;

  /** Entries live until they are evicted or removed. */
  Lifetimes ETERNAL = after(FOREVER, FOREVER);

  /** Returns a new entry's lifetime. */
  long onCreation();

  /** Returns an entry's lifetime after a write, or {@link #UNCHANGED}. */
  long onUpdate();

  /** Returns an entry's lifetime after a read, or {@link #UNCHANGED}. */
  long onAccess();

  /** Returns whether {@link #onAccess} can ever change a deadline. */
  boolean slides();

  /** Returns the time after a write beyond which no read keeps an entry alive. */
  default long limit() {
    return FOREVER;
  }

  /** Returns lifetimes that end so long after the last write, or after the last use if sooner. */
  static Lifetimes after(long write, long access) {
    long first = Math.min(write, access);
    return access < write
        ? new Fixed(first, first, access, write)
        : new Fixed(first, first, UNCHANGED, FOREVER);
  }

  /**
   * Converts a duration, saturating at {@link #FOREVER}.
   *
   * @throws IllegalArgumentException if it is negative, naming the argument
   */
  static long nanos(Duration duration, String argument) {
    if (requireNonNull(duration, argument).isNegative()) {
      throw new IllegalArgumentException(argument + " must not be negative, but is " + duration);
    }
    return TimeUnit.NANOSECONDS.convert(duration);
  }

  /** Lifetimes that are the same for every entry. */
  record Fixed(long onCreation, long onUpdate, long onAccess, long limit) implements Lifetimes {
    @Override
    public boolean slides() {
      return onAccess != UNCHANGED;
    }
  }
}
