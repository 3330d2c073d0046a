package dev.recency.core;

import static java.util.Objects.requireNonNull;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * How the {@link Journal} works while calls overlap: each thread appends to a lane of its own, and
 * skips an entry that the current round has already made new. Most hits then write nothing shared.
 * The first group of methods is for any thread, the second for the holder of the lock.
 *
 * <p><b>No read is forgotten.</b> A round ends before seven eighths of the cache can have overtaken
 * one of its entries or left from behind it. So a skipped entry is never near eviction.
 *
 * <p><b>Exact order comes back.</b> A use by a thread without {@link Credits credit} disperses the
 * crowd, and so does every insertion and every ordered view.
 */
final class Crowd {
  /** In a smaller cache, rounds would be too short to save anything. */
  static final int FEWEST_ENTRIES = 64;

  /** Entries that come or go end a round sooner than uses do, since order matters most then. */
  private static final int COST_OF_CHANGE = 8;

  /** A round that never fills still ends, after about this many uses for each entry. */
  private static final int USES_PER_ENTRY = 64;

  private static final int MOST_DUE = 512;
  private static final VarHandle WORD = MethodHandles.arrayElementVarHandle(long[].class);

  private final ReentrantLock lock;
  private final RecencyList<?, ?> order;
  private final int laneSize;
  private final int fewestEntries;

  /** The same as {@link #seen} while the crowd is gathered, and else null. */
  private volatile long @Nullable [] gathered;

  /** Whether the lanes may hold records. */
  private volatile boolean hasRecords;

  // Written under the lock before the crowd gathers; a stale count does no harm.
  private @Nullable Credits credits;
  private @Nullable AtomicReferenceArray<@Nullable Ring> lanes;
  private int entries;

  // Guarded by the lock: a bit for each slot that this round has promoted, and what is left of it.
  private long[] seen = {};
  private int budget;

  Crowd(ReentrantLock lock, RecencyList<?, ?> order, int laneSize, int fewestEntries) {
    this.lock = lock;
    this.order = order;
    this.laneSize = laneSize;
    this.fewestEntries = fewestEntries;
  }

  long @Nullable [] seenIfGathered() {
    return gathered;
  }

  static boolean has(long[] seen, int slot) {
    int word = slot >>> 6;
    return word < seen.length && ((long) WORD.getOpaque(seen, word) & (1L << slot)) != 0;
  }

  /** Takes one use from the calling thread's credit, if it has any. */
  boolean callerSpends() {
    return requireNonNull(credits).spend();
  }

  boolean admitsCaller() {
    return callerSpends() || requireNonNull(credits).renew();
  }

  Ring laneOfCaller() {
    AtomicReferenceArray<@Nullable Ring> all = requireNonNull(lanes);
    int stripe = Credits.stripeOfCaller();
    if (all.get(stripe) == null) {
      all.compareAndSet(stripe, null, new Ring(laneSize));
    }
    return requireNonNull(all.get(stripe));
  }

  void afterAppend() {
    if (!hasRecords) {
      hasRecords = true;
    }
  }

  /** A lane's backlog overtakes the round's entries uncounted, so it is kept small. */
  boolean isDue(Ring lane) {
    return lane.backlog() >= Math.min(entries / 64, MOST_DUE);
  }

  boolean isOverdue(int backlog) {
    return backlog >= entries / 8;
  }

  void disperse() {
    if (gathered != null) {
      gathered = null;
    }
  }

  // The methods below are for the holder of the lock.

  /** Gathers the crowd, and gives the calling thread credit. */
  void gather() {
    if (order.size() < fewestEntries) {
      return;
    }
    if (credits == null) {
      lanes = new AtomicReferenceArray<>(Credits.STRIPES);
      credits = new Credits(lock);
    }
    if (budget <= 0 || credits.isUsedUp()) {
      beginRound();
    }
    credits.grant();
    gathered = seen;
  }

  /** Notes that a lane's slots have been promoted. */
  void afterReplay(int[] slots, int count) {
    if (budget <= 0) {
      return;
    }
    int added = 0; // not in the field, whose cache line every hit reads
    for (int i = 0; i < count; i++) {
      int word = slots[i] >>> 6;
      if (!has(seen, slots[i])) {
        added++;
        if (word < seen.length) {
          WORD.setOpaque(seen, word, seen[word] | (1L << slots[i]));
        }
      }
    }
    budget -= added;
    if (budget <= 0 && gathered != null) {
      beginRound();
    }
  }

  /** Notes that an entry has come or gone. */
  void afterChange() {
    afterOvertaking(COST_OF_CHANGE);
  }

  /** Notes that so many uses have been promoted other than from a lane. */
  void afterOvertaking(int count) {
    if (budget > 0 && count > 0) {
      budget -= count;
      if (budget <= 0) {
        disperse();
      }
    }
  }

  /** Returns whether the crowd has dispersed and left records, which the caller now replays. */
  boolean takeLeftovers() {
    if (!hasRecords || gathered != null) {
      return false;
    }
    hasRecords = false;
    return true;
  }

  void forEachLane(Consumer<Ring> action) {
    AtomicReferenceArray<@Nullable Ring> all = requireNonNull(lanes);
    for (int stripe = 0; stripe < all.length(); stripe++) {
      Ring lane = all.get(stripe);
      if (lane != null) {
        action.accept(lane);
      }
    }
  }

  /** Ends the round before slots change hands. A slow reader may still be looking at its bits. */
  void endRound() {
    disperse();
    budget = 0;
    Arrays.fill(seen, 0);
    seen = new long[0];
    hasRecords = lanes != null; // a thread that has appended may not have said so yet
  }

  private void beginRound() {
    Arrays.fill(seen, 0);
    int words = order.slots() / Long.SIZE + 1;
    if (seen.length < words) {
      seen = new long[words];
      disperse();
    }
    entries = order.size();
    budget = entries - entries / 8;
    requireNonNull(credits).refill((long) entries * USES_PER_ENTRY);
  }
}
