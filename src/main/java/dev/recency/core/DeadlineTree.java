package dev.recency.core;

import static dev.recency.core.Lifetimes.FOREVER;

import java.util.Arrays;

/**
 * Finds the slot with the earliest deadline, for one thread at a time.
 *
 * <p>The lowest level holds a time for each slot, and each cell above it the earliest of the eight
 * cells below. Unlike a timer wheel it is exact to the nanosecond, which "an expired entry goes
 * before a live one" needs, and it never has a bucket to cascade: a change reads at most one cache
 * line on each of at most eleven levels. It takes no memory until a deadline is set.
 */
final class DeadlineTree {
  private static final int SHIFT = 3;
  private static final int FAN_OUT = 1 << SHIFT;
  private static final long[][] EMPTY = {};

  private long[][] levels = EMPTY;

  long earliest() {
    return levels.length == 0 ? FOREVER : levels[levels.length - 1][0];
  }

  /** Returns the slot whose time is {@link #earliest}, which must not be forever. */
  int earliestSlot() {
    long earliest = earliest();
    int index = 0;
    for (int level = levels.length - 2; level >= 0; level--) {
      index <<= SHIFT;
      while (levels[level][index] != earliest) {
        index++;
      }
    }
    return index;
  }

  long get(int slot) {
    return levels.length == 0 || slot >= levels[0].length ? FOREVER : levels[0][slot];
  }

  /** Sets a slot's time. Unless that is forever, {@link #growFor} must have made room. */
  void set(int slot, long time) {
    if (get(slot) == time) {
      return;
    }
    long before = levels[0][slot];
    levels[0][slot] = time;
    long after = time;
    int index = slot;
    for (int level = 1; level < levels.length; level++) {
      index >>= SHIFT;
      long parent = levels[level][index];
      if (after > parent) {
        after = before == parent ? earliestChild(levels[level - 1], index) : parent;
      }
      if (after == parent) {
        return;
      }
      before = parent;
      levels[level][index] = after;
    }
  }

  void growFor(int slots) {
    if (levels.length > 0 && levels[0].length >= slots) {
      return;
    }
    int height = 1;
    for (int width = slots; width > 1; width = widthAbove(width)) {
      height++;
    }
    long[][] grown = new long[height][];
    grown[0] = levels.length == 0 ? new long[slots] : Arrays.copyOf(levels[0], slots);
    Arrays.fill(grown[0], levels.length == 0 ? 0 : levels[0].length, slots, FOREVER);
    for (int level = 1; level < height; level++) {
      long[] below = grown[level - 1];
      grown[level] = new long[widthAbove(below.length)];
      Arrays.setAll(grown[level], index -> earliestChild(below, index));
    }
    levels = grown;
  }

  void clear() {
    levels = EMPTY;
  }

  private static int widthAbove(int width) {
    return (width + FAN_OUT - 1) >> SHIFT;
  }

  private static long earliestChild(long[] children, int parent) {
    int first = parent << SHIFT;
    long earliest = FOREVER;
    for (int child = Math.min(first + FAN_OUT, children.length) - 1; child >= first; child--) {
      earliest = Math.min(earliest, children[child]);
    }
    return earliest;
  }
}
