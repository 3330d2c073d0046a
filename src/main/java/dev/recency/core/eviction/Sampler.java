package dev.recency.core.eviction;

import java.util.Arrays;
import java.util.function.IntToLongFunction;

/**
 * Knows which slots are taken, and finds one of low rank without looking at all of them. For the
 * holder of the lock.
 *
 * <p>It compares the next few slots of a sweep, the runner-up of the last choice, and the slot that
 * was filled a moment ago. The sweep alone would be slow to find the entries of a scan.
 */
final class Sampler {
  private static final int SAMPLE = 16;
  private static final int MOST_SAMPLES = 8;
  private static final int GOLDEN_RATIO = 0x9E3779B9;
  private static final long NO_RANK = Long.MAX_VALUE;

  /** Ranks keep these low bits free for their slot. */
  static final int SLOT_BITS = 30;

  /** Above the slot a rank has these for breaking ties, and then a {@link ReuseModel#logarithm}. */
  static final int TIE_BITS = 15;

  /** A victim that is worth half as much again as the usual one calls for another sample. */
  private static final long TOO_GOOD = 64L << (TIE_BITS + SLOT_BITS);

  private long[] taken = new long[1];
  private int size;

  // The sweep: its word of the set, and the bits of that word that are still ahead.
  private int word;
  private long ahead = -1;

  private int leap;
  private int runnerUp = Policy.NONE;

  /** The mean rank of the last victims. */
  private long usual;

  /** The slots that were filled last, in a ring. */
  private int[] newcomers = new int[1];

  private int oldestNewcomer;

  int size() {
    return size;
  }

  boolean isTaken(int slot) {
    return slot >>> 6 < taken.length && (taken[slot >>> 6] & 1L << slot) != 0;
  }

  void take(int slot) {
    size += isTaken(slot) ? 0 : 1;
    taken[slot >>> 6] |= 1L << slot;
  }

  void free(int slot) {
    size -= isTaken(slot) ? 1 : 0;
    taken[slot >>> 6] &= ~(1L << slot);
  }

  /** Has a slot compared when so many more have been filled. */
  void compareAfter(int slot, int additions) {
    if (oldestNewcomer >= newcomers.length) {
      newcomers = Arrays.copyOf(newcomers, 2 * oldestNewcomer);
    }
    newcomers[oldestNewcomer] = slot;
    oldestNewcomer = oldestNewcomer >= additions ? 0 : oldestNewcomer + 1;
  }

  /** Returns the lowest in rank of a sample. Some slot must be taken. */
  int choose(IntToLongFunction rank) {
    int newcomer = oldestNewcomer < newcomers.length ? newcomers[oldestNewcomer] : Policy.NONE;
    long least = sweep(rank, isTaken(newcomer) ? rank.applyAsLong(newcomer) | newcomer : NO_RANK);
    // Entries that came together lie together, so a whole sample may be of the best.
    for (int tries = 1; least - usual > TOO_GOOD && tries < MOST_SAMPLES; tries++) {
      leap += GOLDEN_RATIO;
      word = (int) ((Integer.toUnsignedLong(leap) * taken.length) >>> 32);
      ahead = -1;
      least = sweep(rank, least);
    }
    usual += (least - usual) / SAMPLE;
    return slotOf(least);
  }

  /** Compares one slot, given with its rank, with the runner-up and a sample. */
  private long sweep(IntToLongFunction rank, long one) {
    long other = isTaken(runnerUp) ? rank.applyAsLong(runnerUp) | runnerUp : NO_RANK;
    long least = Stamps.lesser(one, other);
    long second = one ^ other ^ least;
    long[] words = taken;
    int at = word;
    long bits = ahead & words[at];
    for (int left = Math.min(SAMPLE, size); left > 0; left--) {
      while (bits == 0) {
        at = at + 1 < words.length ? at + 1 : 0;
        bits = words[at];
      }
      int slot = at << 6 | Long.numberOfTrailingZeros(bits);
      bits &= bits - 1;
      long ranked = rank.applyAsLong(slot) | slot;
      long lesser = Stamps.lesser(least, ranked);
      second = Stamps.lesser(second, least ^ ranked ^ lesser);
      least = lesser;
    }
    word = at;
    ahead = bits;
    runnerUp = slotOf(second);
    return least;
  }

  private static int slotOf(long ranked) {
    return (int) ranked & ((1 << SLOT_BITS) - 1);
  }

  /** Returns the taken slots that the sweep will come to next, at most so many samples of them. */
  int[] upcoming(int samples) {
    int[] found = new int[(int) Math.min((long) samples * SAMPLE, size)];
    int slot = word << 6;
    for (int count = 0; count < found.length; slot = (slot + 1) % (taken.length << 6)) {
      if (isTaken(slot)) {
        found[count++] = slot;
      }
    }
    return found;
  }

  /** Frees the slots beyond a number, or adds free ones. */
  void resize(int slots) {
    for (int slot = slots; slot < taken.length << 6; slot++) {
      free(slot);
    }
    long[] resized = Arrays.copyOf(taken, (slots >>> 6) + 1);
    if (resized.length < taken.length) {
      newcomers = new int[1];
      oldestNewcomer = 0;
      word = 0;
    }
    taken = resized;
  }

  void clear() {
    Arrays.fill(taken, 0);
    size = 0;
  }
}
