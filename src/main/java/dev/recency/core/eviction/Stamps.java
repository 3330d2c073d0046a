package dev.recency.core.eviction;

import dev.recency.core.support.MinTree;
import dev.recency.core.support.ShortLock;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The time of each slot's last use, for a fixed number of slots. Any thread may read and {@link
 * #raise} a stamp; the rest is for the holder of the lock.
 *
 * <p>Without the lock a stamp only grows, and a free slot has the greatest of all. So a thread that
 * stalled with an old time can neither undo a later use nor fill a free slot, and the tree's times
 * are never too great: a leader whose stamp has not changed is the oldest of its block.
 */
final class Stamps extends MinTree {
  private static final int SHIFT = 4;
  private static final int BLOCK = 1 << SHIFT;

  /** Leaves room for a place in a block below the stamp. A clock takes decades to get here. */
  static final long FREE = Long.MAX_VALUE >> SHIFT & ~1L;

  private static final VarHandle STAMP = MethodHandles.arrayElementVarHandle(long[].class);

  private final long[] stamps;

  /** Whether a reader who raises a leader reports it, so that no eviction finds much to scan. */
  private final boolean isKeptUp;

  Stamps(ShortLock lock, int slots, boolean isKeptUp) {
    super(lock, Math.max(1, (slots + BLOCK - 1) >> SHIFT));
    this.isKeptUp = isKeptUp;
    stamps = new long[blocks() << SHIFT];
    Arrays.fill(stamps, FREE);
  }

  long of(int slot) {
    return slot >= 0 && slot < stamps.length ? (long) STAMP.getVolatile(stamps, slot) : FREE;
  }

  void raise(int slot, long time) {
    while (!tryRaise(slot, time)) {
      Thread.onSpinWait();
    }
  }

  /** Returns false if another thread changed the stamp meanwhile. */
  boolean tryRaise(int slot, long time) {
    long stamp = of(slot);
    if (stamp >= time) {
      return true;
    } else if (!STAMP.compareAndSet(stamps, slot, stamp, time)) {
      return false;
    }
    if (isKeptUp && leaderOf(slot >> SHIFT) == slot) {
      outdate(slot >> SHIFT);
    }
    return true;
  }

  void fill(int slot, long time) {
    STAMP.setRelease(stamps, slot, time);
    if (time < leastIn(slot >> SHIFT)) {
      set(slot >> SHIFT, time, slot);
    }
  }

  void free(int slot) {
    STAMP.setRelease(stamps, slot, FREE);
    if (leaderOf(slot >> SHIFT) == slot) {
      scan(slot >> SHIFT);
    }
  }

  /**
   * Returns the slot with the least stamp. If all have been used after {@code now}, any will do, so
   * readers cannot keep the caller here.
   */
  int oldest(long now) {
    while (least() < FREE) {
      int slot = leader();
      if (of(slot) == least() || least() > now) {
        return slot;
      }
      scan(slot >> SHIFT);
    }
    return Policy.NONE;
  }

  /** Returns the slots of the blocks whose leaders are the oldest. */
  int[] oldestBlocks(int count, long now) {
    int[] found = new int[count];
    int taken = 0;
    for (; taken < count && least() < FREE; taken++) {
      found[taken] = oldest(now) >> SHIFT;
      set(found[taken], NEVER, Policy.NONE);
    }
    IntStream.of(found).forEach(this::scan);
    return IntStream.range(0, taken << SHIFT)
        .map(index -> (found[index >> SHIFT] << SHIFT) + (index & (BLOCK - 1)))
        .toArray();
  }

  /** Fills stamps that nobody else can see yet. */
  void copyFrom(Stamps old, int slots) {
    for (int slot = Math.min(slots, old.stamps.length) - 1; slot >= 0; slot--) {
      stamps[slot] = (long) STAMP.getOpaque(old.stamps, slot);
    }
    scanAll();
  }

  /** Brings over the uses that went to the old stamps since {@link #copyFrom}. */
  void catchUpWith(Stamps old, int slots) {
    for (int slot = Math.min(slots, old.stamps.length) - 1; slot >= 0; slot--) {
      raise(slot, old.of(slot));
    }
    catchUp();
  }

  /** Frees the slots that are not taken, fills those that are, and returns their number. */
  int repair(IntPredicate isTaken, long now) {
    int taken = 0;
    for (int slot = 0; slot < stamps.length; slot++) {
      if (!isTaken.test(slot)) {
        STAMP.setRelease(stamps, slot, FREE);
      } else {
        STAMP.compareAndSet(stamps, slot, FREE, now);
        taken++;
      }
    }
    scanAll();
    return taken;
  }

  /** Each stamp carries its place in its low bits, so the least of them names its slot too. */
  @Override
  protected void scan(int block) {
    int first = block << SHIFT;
    long least = Long.MAX_VALUE;
    for (int place = 0; place < BLOCK; place += 4) {
      long low = lesser(placed(first, place), placed(first, place + 1));
      long high = lesser(placed(first, place + 2), placed(first, place + 3));
      least = lesser(least, lesser(low, high));
    }
    set(block, least >> SHIFT, first + ((int) least & (BLOCK - 1)));
  }

  private long placed(int first, int place) {
    return (long) STAMP.getOpaque(stamps, first + place) << SHIFT | place;
  }

  /** Unlike {@link Math#min(long, long)} on Java 17, this is sure to have no branch. */
  static long lesser(long one, long other) {
    long lead = other - one;
    return one + (lead & (lead >> 63));
  }
}
