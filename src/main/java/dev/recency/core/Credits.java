package dev.recency.core;

import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Decides which threads belong to the {@link Crowd}: those with fresh proof that their calls
 * overlap with another's. Any thread may call, and a race only costs or spares a thread one such
 * proof.
 *
 * <p>Proof is seeing another thread record a use, spend credit or hold the lock during one's own
 * call. It is good for {@value #USES} uses, which is the longest that order can stay approximate
 * once the overlap has ended.
 */
final class Credits {
  static final int USES = 512;

  static final int STRIPES =
      Integer.highestOneBit(Math.max(4, Runtime.getRuntime().availableProcessors())) * 4;

  private static final int CREDIT_BITS = 16;

  /** Enough for a cache line to go to the other thread and back, with a few misses between. */
  private static final int LOOKS = 128;

  /** Two cache lines, since processors fetch them in pairs. */
  private static final int LONGS_PER_STRIPE = 16;

  // Before the stripes: where credit was last given, and how many more times it may be this round.
  private static final int LATEST = LONGS_PER_STRIPE;
  private static final int RENEWALS_LEFT = LATEST + 1;

  // In a stripe: a thread's id with its credit, then the account that it watches.
  private static final int WATCHED = 1;

  private final AtomicLongArray cells = new AtomicLongArray((STRIPES + 2) * LONGS_PER_STRIPE);

  private final ReentrantLock lock;

  Credits(ReentrantLock lock) {
    this.lock = lock;
  }

  static int stripeOfCaller() {
    return (int) Thread.currentThread().getId() & (STRIPES - 1);
  }

  /** Takes one use from the calling thread's credit, if it has any. */
  boolean spend() {
    int account = accountOfCaller();
    long balance = cells.getPlain(account);
    long credit = balance - emptyBalance();
    if (credit > 0 && credit <= USES) {
      cells.setOpaque(account, balance - 1);
      return true;
    }
    return false;
  }

  /** Gives the calling thread credit. */
  void grant() {
    int account = accountOfCaller();
    watchLatest(account);
    cells.setOpaque(LATEST, account);
    cells.setOpaque(account, emptyBalance() + USES);
  }

  /** Allows so many more uses on renewed credit. */
  void refill(long uses) {
    cells.setOpaque(RENEWALS_LEFT, uses / USES + 1);
  }

  boolean isUsedUp() {
    return cells.getOpaque(RENEWALS_LEFT) <= 0;
  }

  /** Looks for fresh proof, and with it gives the calling thread credit. */
  boolean renew() {
    int account = accountOfCaller();
    int other = watchLatest(account);
    if (other == 0 || isUsedUp()) {
      return false;
    }
    long before = cells.getOpaque(other);
    for (int look = 1; look <= LOOKS; look++) {
      // Keeps moving, with no credit, since the other thread may be watching this one just now.
      cells.setOpaque(account, emptyBalance() + USES + look);
      Thread.onSpinWait();
      if (cells.getOpaque(other) != before || lock.isLocked()) {
        cells.setOpaque(RENEWALS_LEFT, cells.getOpaque(RENEWALS_LEFT) - 1);
        grant();
        return true;
      }
    }
    return false;
  }

  /** Returns the account of the last other thread known to have had credit, or 0. */
  private int watchLatest(int account) {
    long latest = cells.getOpaque(LATEST);
    if (latest != account) {
      cells.setOpaque(account + WATCHED, latest);
    }
    return (int) cells.getOpaque(account + WATCHED);
  }

  private static int accountOfCaller() {
    return (stripeOfCaller() + 2) * LONGS_PER_STRIPE;
  }

  private static long emptyBalance() {
    return Thread.currentThread().getId() << CREDIT_BITS;
  }
}
