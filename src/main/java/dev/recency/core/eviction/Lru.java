package dev.recency.core.eviction;

import static java.util.Objects.requireNonNull;

import dev.recency.core.support.Handles;
import dev.recency.core.support.OutOfLine;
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
 * <p><b>While it is odd, calls overlap.</b> A thread that loses a race for the clock or a stamp
 * makes it so. Threads with {@link Overlap proof} of the overlap then share the clock's present
 * value as their stamp, and skip an entry that is <i>fresh</i>: stamped during this overlap, and so
 * lately that at least an eighth of the cache is older. So most hits write nothing that another
 * core reads. The clock still counts the entries stamped, in batches, which is how a stamp's age is
 * known.
 *
 * <p>A use without proof makes the clock even again, and so does whatever relies on the order or
 * changes the set of entries.
 */
final class Lru implements Policy {
  /** In a smaller cache, skipping would save too little. */
  static final int FEWEST_TO_SKIP = 64;

  /**
   * Up to so many slots, readers leave the tree of stamps to the next eviction, which can scan
   * every block again well within a millisecond.
   */
  static final int MOST_LEFT_STALE = 1 << 17;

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
  private final int mostLeftStale;
  private final OutOfLine useInOverlap = new OutOfLine(this::useInOverlap);
  private final OutOfLine useAfterLostRace = new OutOfLine(this::useAfterLostRace);
  private volatile Stamps stamps;
  private volatile long clock = TICK;

  /** Made at the first overlap, before the clock turns odd. */
  private volatile @Nullable Overlap overlap;

  /** Written under the lock. A reader may see a value that is a moment old. */
  private int size;

  private volatile long overlapBegan = Long.MAX_VALUE;
  private volatile long overlapSeen = Long.MIN_VALUE / 2;
  private volatile long freshFor;

  Lru(ShortLock lock, int fewestToSkip, int mostLeftStale) {
    this.lock = lock;
    this.fewestToSkip = fewestToSkip;
    this.mostLeftStale = mostLeftStale;
    this.stamps = new Stamps(lock, 0, false);
  }

  @Override
  public void use(int slot) {
    long now = clock;
    if (!isOdd(now)) {
      // The clock comes second, to prove that the time and the stamps were still the present ones.
      if (!stamps.tryRaise(slot, now + TICK) || !CLOCK.compareAndSet(this, now, now + TICK)) {
        useAfterLostRace.accept(slot);
      }
    } else if (!requireNonNull(overlap).spendProof() || !isFresh(stamps.of(slot), now)) {
      useInOverlap.accept(slot);
    }
  }

  private void useInOverlap(int slot) {
    Overlap proof = requireNonNull(overlap);
    boolean hasProof = proof.spendProof() || proof.findProof();
    long now = clock;
    if (!hasProof || !isOdd(now)) {
      stamp(slot, tick(1));
    } else if (!isFresh(stamps.of(slot), now)) {
      stamp(slot, now);
      int ticks = proof.countStamp(size);
      if (ticks > 0) {
        overlapSeen = (long) CLOCK.getAndAdd(this, (long) ticks * TICK);
      }
    }
  }

  private void useAfterLostRace(int slot) {
    stamp(slot, afterLostRace());
  }

  private boolean isFresh(long stamp, long now) {
    return stamp >= overlapBegan && now - stamp < freshFor;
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
    // An eighth of the cache stays older than a fresh stamp, with those that are not counted yet.
    freshFor = (long) (size - size / 8 - proof.mostUncounted(size)) * TICK;
    long now = (long) CLOCK.getAndBitwiseOr(this, 1L) | 1;
    // A thread that loses its processor for a moment interrupts an overlap, but begins no new one.
    if (now - overlapSeen > (long) (size / 2) * TICK) {
      overlapBegan = now;
    }
    overlapSeen = now;
    return now;
  }

  /** Either the resize finds the stamp in the old array, or this thread finds the new array. */
  private void stamp(int slot, long time) {
    Stamps present;
    do {
      present = stamps;
      present.raise(slot, time);
    } while (present != stamps);
  }

  @Override
  public void add(int slot, int hash, long cost, long room) {
    stamps.fill(slot, tick(TICKS_PER_ADDITION));
    size++;
  }

  @Override
  public void setCost(int slot, long cost) {}

  @Override
  public void remove(int slot, int hash) {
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
    Stamps fresh = new Stamps(lock, slots, slots > mostLeftStale);
    fresh.copyFrom(old, slots);
    stamps = fresh;
    tick(1); // a use that has not been validated by now will look at the stamps again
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
