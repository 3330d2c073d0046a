package dev.recency.core.eviction;

import java.util.Arrays;

/**
 * The last marks of keys that have left, by hash, for the holder of the lock. It shows when keys
 * come back that were not kept for long enough, and gives them back their habit.
 *
 * <p>A key has one cell, which a later key may take. So half of the keys are forgotten within a
 * turnover and a half, and a few last for many, enough to find a loop far longer than the cache.
 */
final class History {
  /** What stands for a key that is not remembered. */
  static final int NOTHING = 0;

  /** A cell has the low bits of a mark, enough for 256 turnovers, under some of the hash. */
  static final int MARK_BITS = 20;

  private static final int CELLS_PER_ENTRY = 2;

  /** Pages are made when first written, so that no eviction waits for a large array. */
  private static final int PAGE_BITS = 12;

  private static final int PAGE = 1 << PAGE_BITS;
  private static final int[] BLANK = {};

  private final int[][] pages;
  private final int length;

  /** Makes a history for a cache of so many entries; with none, it remembers nothing. */
  History(int entries) {
    length = entries * CELLS_PER_ENTRY;
    pages = new int[(length >> PAGE_BITS) + 1][];
    Arrays.fill(pages, BLANK);
  }

  /** Returns whether this is within half of the right length for so many entries. */
  boolean suits(int entries) {
    long right = (long) entries * CELLS_PER_ENTRY;
    return 2 * right <= 3L * length && 2L * length <= 3 * right;
  }

  int length() {
    return length;
  }

  /** Returns a cell, whose low {@link #MARK_BITS} are those of a mark, or {@link #NOTHING}. */
  int at(int index) {
    int[] page = pages[index >> PAGE_BITS];
    int place = index & (PAGE - 1);
    return place < page.length ? page[place] : NOTHING;
  }

  void put(int hash, int mark) {
    if (length > 0) {
      long mixed = mix(hash);
      set(indexOf(mixed), fingerprint(mixed) << MARK_BITS | (mark & ((1 << MARK_BITS) - 1)));
    }
  }

  /** Forgets a key, and returns what {@link #at} gave for it. */
  int take(int hash) {
    long mixed = mix(hash);
    int index = indexOf(mixed);
    int cell = at(index);
    if (cell >>> MARK_BITS != fingerprint(mixed)) {
      return NOTHING;
    }
    set(index, NOTHING);
    return cell;
  }

  private void set(int index, int cell) {
    int page = index >> PAGE_BITS;
    if (pages[page].length == 0) {
      pages[page] = new int[Math.min(PAGE, length - (page << PAGE_BITS))];
    }
    pages[page][index & (PAGE - 1)] = cell;
  }

  private int indexOf(long mixed) {
    return (int) (((mixed >>> 32) * length) >>> 32);
  }

  /** Never zero, so that an empty cell matches no key. */
  private static int fingerprint(long mixed) {
    return Math.max(1, (int) mixed >>> MARK_BITS);
  }

  private static long mix(int hash) {
    long mixed = (hash + 1L) * 0x9E3779B97F4A7C15L;
    return (mixed ^ (mixed >>> 29)) * 0xBF58476D1CE4E5B9L;
  }
}
