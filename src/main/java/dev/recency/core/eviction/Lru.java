package dev.recency.core.eviction;

import dev.recency.core.support.Handles;
import dev.recency.core.support.ShortLock;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Least recently used, by stamps. A use takes the next number from a logical clock and writes it in
 * its slot, and the victim is the slot with the least of the {@link Stamps}.
 *
 * <p><b>While the clock is even, order is exact.</b> Every use moves it on by two.
 *
 * <p><b>While it is odd, calls overlap.</b> A thread that loses the race for the clock makes it so.
 * Threads with {@link Overlap proof} of the overlap then share the clock's present value as their
 * stamp, and skip an entry that has such an odd stamp from not long ago. So most hits write nothing
 * that another core reads. The clock still counts the entries stamped, in batches, so that "not
 * long ago" can mean that at least an eighth of the cache is older.
 *
 * <p>A use without proof makes the clock even again, and so does whatever relies on the order or
 * changes the set of entries.
 */
final class Lru implements Policy {
  /** In a smaller cache, skipping would save too little. */
  static final int FEWEST_TO_SKIP = 64;

  private static final int TICK = 2;

  /** A new entry ages the others as much as this many uses, since order matters most then. */
  private static final int TICKS_PER_ADDITION = 8;

  private static final VarHandle CLOCK =
      Handles.field(MethodHandles.lookup(), Lru.class, "clock", long.class);

  static {
    Handles.initialize(MethodHandles.lookup(), Overlap.class);
  }

  private final ShortLock lock;
  private final int fewestToSkip;
  private volatile Stamps stamps;
  private volatile long clock = TICK;

  /** Made at the first overlap, before the clock turns odd. */
  private volatile @Nullable Overlap overlap;

  /** Written under the lock. A reader may see a value that is a moment old. */
  private int size;

  Lru(ShortLock lock, int fewestToSkip) {
    this.lock = lock;
    this.fewestToSkip = fewestToSkip;
    this.stamps = new Stamps(lock, 0);
  }

  @Override
  public void use(int slot) {
    long now = clock;
    Overlap proof = isOdd(now) ? overlap : null;
    if (proof == null || !proof.coversCaller()) {
      long next = evenAfter(now, 1);
      stamp(slot, CLOCK.compareAndSet(this, now, next) ? next : afterLostRace());
    } else if (!isFresh(stamps.of(slot), now)) {
      stamp(slot, now);
      int ticks = proof.countStamp(size);
      if (ticks > 0) {
        long unused = (long) CLOCK.getAndAdd(this, (long) ticks * TICK);
      }
    }
  }

  /** Leaves an eighth of the cache, and a sixteenth for the stamps that are not counted yet. */
  private boolean isFresh(long stamp, long now) {
    return isOdd(stamp) && now - stamp < (long) (size - (size >> 3) - (size >> 4)) * TICK;
  }

  /** Returns a stamp for a thread that has proof of an overlap. */
  long afterLostRace() {
    if (size < fewestToSkip) {
      return tick(1);
    }
    Overlap proof = overlap;
    if (proof == null || !proof.suits(size)) {
      proof = new Overlap(size);
      overlap = proof;
    }
    proof.admitCaller();
    return (long) CLOCK.getAndBitwiseOr(this, 1L) | 1;
  }

  /** Either the resize finds the stamp in the old array, or this thread finds the new array. */
  private void stamp(int slot, long time) {
    Stamps present = stamps;
    present.raise(slot, time);
    if (present != stamps) {
      stamp(slot, time);
    }
  }

  @Override
  public void add(int slot) {
    stamps.fill(slot, tick(TICKS_PER_ADDITION));
    size++;
  }

  @Override
  public void remove(int slot) {
    endOverlap();
    stamps.free(slot);
    size--;
  }

  @Override
  public int victim() {
    return stamps.oldest(endOverlap());
  }

  @Override
  public long rank(int slot) {
    endOverlap();
    return stamps.of(slot);
  }

  @Override
  public int[] candidates(int victims) {
    return stamps.oldestBlocks(victims, endOverlap());
  }

  @Override
  public void copy(int from, int to) {
    if (stamps.of(to) == Stamps.FREE) {
      stamps.fill(to, stamps.of(from));
    }
    stamps.raise(to, stamps.of(from));
  }

  @Override
  public void resize(int slots) {
    Stamps old = stamps;
    Stamps fresh = new Stamps(lock, slots);
    fresh.copyFrom(old, slots);
    stamps = fresh;
    fresh.catchUpWith(old, slots);
  }

  @Override
  public void repair(IntPredicate isTaken) {
    size = stamps.repair(isTaken, tick(1));
  }

  /** Returns the time, which is even. */
  private long endOverlap() {
    long now = clock;
    return isOdd(now) ? tick(1) : now;
  }

  private long tick(int ticks) {
    while (true) {
      long now = clock;
      long next = evenAfter(now, ticks);
      if (CLOCK.compareAndSet(this, now, next)) {
        return next;
      }
    }
  }

  private static long evenAfter(long time, int ticks) {
    return (time & ~1L) + (long) ticks * TICK;
  }

  private static boolean isOdd(long time) {
    return (time & 1) != 0;
  }
}
