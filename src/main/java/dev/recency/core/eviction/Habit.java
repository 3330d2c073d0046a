package dev.recency.core.eviction;

/**
 * Sorts keys into sixteen classes by their past: how often they have come back, and how long they
 * were away the last time. Keys of one habit are taken to have the same future.
 */
final class Habit {
  static final int BITS = 4;
  static final int COUNT = 1 << BITS;

  /** That of a key which has not been seen to come back. */
  static final int NEW = 0;

  /** The habits after the first come in fives of these: away briefly, for a while, or for long. */
  private static final int GAPS = 3;

  private static final int BRIEF = Ages.TURNOVER / 4;
  private static final int LONG = Ages.TURNOVER * 3 / 4;

  /** Uses this close are one burst, which says little about the next. */
  private static final int BURST = Ages.TURNOVER / 16;

  private Habit() {}

  /** Returns the habit of a key that has come back after so many ticks. */
  static int after(int habit, int gap) {
    if (habit != NEW && gap < BURST) {
      return habit;
    }
    int returns = Math.min((habit + GAPS - 1) / GAPS, COUNT / GAPS - 1);
    return 1 + returns * GAPS + (gap < BRIEF ? 0 : 1) + (gap < LONG ? 0 : 1);
  }

  /** Returns the habit with the same gap and one return fewer, which has a lower number. */
  static int before(int habit) {
    return Math.max(NEW, habit - GAPS);
  }
}
