package dev.recency.core;

import java.util.concurrent.atomic.AtomicLongArray;
import org.jspecify.annotations.Nullable;

/**
 * Lets threads that collide on the {@link Journal} skip repeated uses of an entry, so that their
 * hits write nothing shared. Any thread may call; a race here only costs a record or blurs the
 * order of calls that overlap anyway.
 *
 * <p><b>No read is forgotten.</b> A use is skipped only if the entry was already recorded in the
 * current {@link Round}, and a round ends before seven eighths of the cache can have overtaken that
 * record or left from behind it. So a skipped entry is never near eviction.
 *
 * <p><b>Exact order comes back.</b> Only a collision, which proves that calls overlap, gives a
 * thread credit, good for {@value #CREDIT} uses. A use by a thread without credit disperses the
 * crowd, and so does every write that takes the lock and every ordered view.
 */
final class Crowd {
  private static final int CREDIT = 512;
  private static final int CREDIT_BITS = 16;

  /** In a smaller cache, rounds would be too short to save anything. */
  private static final int FEWEST_ENTRIES = 64;

  /** Entries that come or go end a round sooner than uses do, since order matters most then. */
  private static final int COST_OF_CHANGE = 8;

  private static final int LONGS_PER_STRIPE = 16;
  private static final int STRIPES =
      Integer.highestOneBit(Math.max(4, Runtime.getRuntime().availableProcessors())) * 4;

  private final RecencyList<?, ?> order;
  private final int fewestEntries;

  /** Null unless the crowd is gathered. A slow thread may put a round here that has ended. */
  private volatile @Nullable Round gathered;

  private volatile @Nullable Round round;

  /** For each stripe of threads, on a cache line of its own: a thread's id and its credit. */
  private volatile long @Nullable [] credits;

  Crowd(RecencyList<?, ?> order) {
    this(order, FEWEST_ENTRIES);
  }

  Crowd(RecencyList<?, ?> order, int fewestEntries) {
    this.order = order;
    this.fewestEntries = fewestEntries;
  }

  /** Returns the round in which the calling thread may skip this use, if there is one. */
  @Nullable Round join() {
    Round current = gathered;
    if (current == null || (current == round && spendCredit(current.credits))) {
      return current;
    }
    gathered = null;
    return null;
  }

  /** Notes that a slot's use is in the journal, which has reached a position. */
  void saw(Round current, int slot, int position) {
    current.add(slot);
    current.lastActive = position;
    if (current.isOver(position)) {
      endRound();
    }
  }

  /** Gathers the crowd, because the calling thread lost a race at a position of the journal. */
  void collided(int position) {
    // Read without the lock: a stale figure only makes the round a little longer or shorter.
    int entries = order.size();
    if (entries < fewestEntries) {
      return;
    }
    long[] stripes = credits;
    if (stripes == null) {
      stripes = new long[(STRIPES + 1) * LONGS_PER_STRIPE];
      credits = stripes;
    }
    Round current = round;
    if (current == null || current.isOver(position) || current.wasLongIdle(position)) {
      current = new Round(stripes, order.slots(), entries, position);
      round = current;
    }
    current.lastActive = position;
    long thread = Thread.currentThread().getId();
    current.credits[stripeOf(thread)] = thread << CREDIT_BITS | CREDIT;
    if (gathered != current) {
      gathered = current;
    }
  }

  void disperse() {
    if (gathered != null) {
      gathered = null;
    }
  }

  /**
   * Called under the lock with the journal's true position. The one that a colliding thread reports
   * may be long past, and must not bring back a round that others have outrun.
   */
  void afterReplay(int position) {
    Round current = round;
    if (current != null && current.isOver(position)) {
      endRound();
    }
  }

  /** Called under the lock when an entry has come or gone. */
  void afterChange() {
    Round current = round;
    if (current != null && !current.shorten()) {
      endRound();
    }
  }

  void endRound() {
    round = null;
    gathered = null;
  }

  private static boolean spendCredit(long[] stripes) {
    long thread = Thread.currentThread().getId();
    int stripe = stripeOf(thread);
    long credit = stripes[stripe] - (thread << CREDIT_BITS);
    if (credit <= 0 || credit > CREDIT) {
      return false;
    }
    stripes[stripe]--;
    return true;
  }

  private static int stripeOf(long thread) {
    return (((int) thread & (STRIPES - 1)) + 1) * LONGS_PER_STRIPE;
  }

  /** The slots recorded over one stretch of the journal. */
  static final class Round {
    private final long[] credits;
    private final AtomicLongArray seen;
    private final int start;
    private final int longestIdle;
    private int length;
    private int lastActive;

    private Round(long[] credits, int slots, int entries, int start) {
      this.credits = credits;
      this.seen = new AtomicLongArray(slots / Long.SIZE + 1);
      this.start = start;
      this.length = entries - entries / 8 - 1;
      this.longestIdle = entries / 64;
      this.lastActive = start;
    }

    boolean hasSeen(int slot) {
      int word = slot >>> 6;
      return word < seen.length() && (seen.get(word) & 1L << slot) != 0;
    }

    private void add(int slot) {
      int word = slot >>> 6;
      if (word < seen.length()) {
        seen.accumulateAndGet(word, 1L << slot, (bits, bit) -> bits | bit);
      }
    }

    private boolean isOver(int position) {
      return position - start >= length;
    }

    /** Uses that did not overlap have come between, and what the crowd does next is newer. */
    private boolean wasLongIdle(int position) {
      return Math.abs(position - lastActive) > longestIdle;
    }

    private boolean shorten() {
      length -= COST_OF_CHANGE;
      return length > 0;
    }
  }
}
