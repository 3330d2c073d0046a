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

  // Before the lanes: the last two lanes to have proof, which the others watch.
  private static final int WITNESS = STRIDE;
  private static final int OTHER_WITNESS = WITNESS + 1;
  private static final int FIRST_LANE = 2 * STRIDE;

  // In a lane: a thread's id with the uses that it has left, and then this.
  private static final int UNCOUNTED = 1;
  private static final int ID_SHIFT = 16;

  private static final VarHandle CELL = MethodHandles.arrayElementVarHandle(long[].class);

  private final int lanes;
  private final long[] cells;

  Overlap(int entries) {
    lanes = lanesFor(entries);
    cells = new long[FIRST_LANE + lanes * STRIDE];
  }

  /** Returns whether there are lanes enough for a cache that has grown to this size. */
  boolean suits(int entries) {
    return lanes >= lanesFor(entries);
  }

  /** Returns whether the calling thread has proof for one more use, or can find it now. */
  boolean coversCaller() {
    long id = Thread.currentThread().getId();
    int lane = laneOf(id);
    long account = cells[lane];
    long left = account - (id << ID_SHIFT);
    if (left > 0 && left <= USES) {
      CELL.setOpaque(cells, lane, account - 1);
      return true;
    }
    return findProof(id, lane);
  }

  /** Notes that the calling thread has proof. */
  void admitCaller() {
    long id = Thread.currentThread().getId();
    int lane = laneOf(id);
    CELL.setOpaque(cells, lane, (id << ID_SHIFT) + USES - 1);
    long witness = cell(WITNESS);
    if (witness != lane && cell(OTHER_WITNESS) != lane) {
      CELL.setOpaque(cells, OTHER_WITNESS, witness);
      CELL.setOpaque(cells, WITNESS, (long) lane);
    }
  }

  /**
   * Counts a stamp, and returns how many the clock should now hear of. All lanes together hold back
   * no more than a sixteenth of the entries.
   */
  int countStamp(int entries) {
    int cell = laneOf(Thread.currentThread().getId()) + UNCOUNTED;
    int count = (int) cells[cell] + 1;
    boolean isDue = count >= MOST_UNCOUNTED || count * lanes * 16 > entries;
    cells[cell] = isDue ? 0 : count;
    return isDue ? count : 0;
  }

  private boolean findProof(long id, int lane) {
    int witness = (int) cell(WITNESS);
    int watched = witness != lane ? witness : (int) cell(OTHER_WITNESS);
    long before = cell(watched);
    for (int look = 1; look <= LOOKS; look++) {
      // Keeps moving, with no uses left, since the other thread may be watching this one just now.
      CELL.setOpaque(cells, lane, (id << ID_SHIFT) + USES + look);
      Thread.onSpinWait();
      if (watched != lane && cell(watched) != before) {
        admitCaller();
        return true;
      }
    }
    return false;
  }

  private long cell(int index) {
    return (long) CELL.getOpaque(cells, index);
  }

  private int laneOf(long id) {
    return FIRST_LANE + ((int) id & (lanes - 1)) * STRIDE;
  }

  private static int lanesFor(int entries) {
    return Math.min(MOST_LANES, Integer.highestOneBit(Math.max(2, entries / ENTRIES_PER_LANE)));
  }
}
