package dev.recency.core.eviction;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * Knows which threads have fresh proof that their calls overlap with another's. Any thread may
 * call, and a race only costs or spares a thread one such proof.
 *
 * <p>Proof is losing the race for the clock, or seeing another thread make a use during one's own.
 * It is good for {@value #USES} uses, which is the longest that order can stay approximate once the
 * overlap has ended. Each thread counts them down in a lane, on a cache line of its own.
 */
final class Overlap {
  static final int USES = 512;

  private static final int MOST_LANES =
      Integer.highestOneBit(Math.max(4, Runtime.getRuntime().availableProcessors())) * 4;

  /** Keeps the lanes from outweighing a small cache. */
  private static final int ENTRIES_PER_LANE = 8;

  /** A thread tells the clock of its stamps after so many at the latest. */
  private static final int MOST_UNCOUNTED = 64;

  /** Enough for a cache line to go to the other thread and back, with a few misses between. */
  private static final int LOOKS = 128;

  /** Two cache lines, since processors fetch them in pairs. */
  private static final int STRIDE = 16;

  // Places in a lane, past its first line: the first lane shares that with the array's length.
  private static final int ACCOUNT = 8;
  private static final int UNCOUNTED = 9;

  /** An account is a thread's id, and below it the uses that it has left. */
  private static final int ID_SHIFT = 16;

  private static final VarHandle CELL = MethodHandles.arrayElementVarHandle(long[].class);

  private final long[] cells;

  /** The accounts of the last two threads to have proof, which the others watch. */
  private final int[] witnesses = {ACCOUNT, ACCOUNT};

  Overlap(int entries) {
    cells = new long[lanesFor(entries) * STRIDE];
  }

  /** Returns whether there are lanes enough for a cache that has grown to this size. */
  boolean suits(int entries) {
    return cells.length / STRIDE >= lanesFor(entries);
  }

  /** Takes one use from the calling thread's proof, if it has any left. */
  boolean spendProof() {
    long id = Thread.currentThread().getId();
    int own = cell(id, ACCOUNT);
    long account = cells[own];
    long left = account - (id << ID_SHIFT);
    if (left <= 0 || left > USES) {
      return false;
    }
    cells[own] = account - 1;
    return true;
  }

  /** Watches another thread for a moment, and has proof if that makes a use meanwhile. */
  boolean findProof() {
    long id = Thread.currentThread().getId();
    int own = cell(id, ACCOUNT);
    int watched = witnesses[witnesses[0] != own ? 0 : 1];
    long before = (long) CELL.getOpaque(cells, watched);
    for (int look = 1; look <= LOOKS; look++) {
      // Keeps moving, with no uses left, since the other thread may be watching this one just now.
      CELL.setOpaque(cells, own, (id << ID_SHIFT) + USES + look);
      Thread.onSpinWait();
      if (watched != own && (long) CELL.getOpaque(cells, watched) != before) {
        admitCaller();
        return true;
      }
    }
    return false;
  }

  /** Notes that the calling thread has proof. */
  void admitCaller() {
    long id = Thread.currentThread().getId();
    int own = cell(id, ACCOUNT);
    CELL.setOpaque(cells, own, (id << ID_SHIFT) + USES - 1);
    int witness = witnesses[0];
    if (witness != own && witnesses[1] != own) {
      witnesses[1] = witness;
      witnesses[0] = own;
    }
  }

  /** Counts a stamp, and returns how many the clock should now hear of. */
  int countStamp(int entries) {
    int own = cell(Thread.currentThread().getId(), UNCOUNTED);
    int count = (int) cells[own] + 1;
    boolean isDue = count >= MOST_UNCOUNTED || count * (cells.length / STRIDE) > entries / 16;
    cells[own] = isDue ? 0 : count;
    return isDue ? count : 0;
  }

  /** Returns the most stamps that all lanes together hold back. */
  int mostUncounted(int entries) {
    return Math.min(entries / 16, cells.length / STRIDE * MOST_UNCOUNTED);
  }

  private int cell(long id, int place) {
    return ((int) id * STRIDE + place) & (cells.length - 1);
  }

  private static int lanesFor(int entries) {
    return Math.min(MOST_LANES, Integer.highestOneBit(Math.max(2, entries / ENTRIES_PER_LANE)));
  }
}
