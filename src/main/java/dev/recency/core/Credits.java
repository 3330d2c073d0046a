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

  // Before the stripes: two accounts to watch, and whether a thread has run out of renewals.
  private static final int FOUNDER = LONGS_PER_STRIPE;
  private static final int FOLLOWER = FOUNDER + 1;
  private static final int USED_UP = FOUNDER + 2;

  // In a stripe: an account, which is a thread's id with its credit, and then this.
  private static final int RENEWALS_LEFT = 1;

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

  /** Gives credit to the calling thread, which others without credit will then watch. */
  void grant() {
    int account = accountOfCaller();
    cells.setOpaque(FOUNDER, account);
    cells.setOpaque(account, emptyBalance() + USES);
  }

  /** Lets each thread renew its credit for so many more uses. */
  void refill(long uses) {
    for (int stripe = 0; stripe < STRIPES; stripe++) {
      cells.setOpaque(accountOf(stripe) + RENEWALS_LEFT, uses / USES + 1);
    }
    cells.setOpaque(USED_UP, 0);
  }

  boolean isUsedUp() {
    return cells.getOpaque(USED_UP) != 0;
  }

  /** Looks for fresh proof, and with it gives the calling thread credit. */
  boolean renew() {
    int account = accountOfCaller();
    long renewalsLeft = cells.getOpaque(account + RENEWALS_LEFT);
    if (renewalsLeft <= 0) {
      cells.setOpaque(USED_UP, 1);
      return false;
    }
    // The others watch the founder, who watches the last of them to renew.
    int founder = (int) cells.getOpaque(FOUNDER);
    if (!seesWork(account, (int) cells.getOpaque(account == founder ? FOLLOWER : FOUNDER))) {
      return false;
    }
    if (account != founder && cells.getOpaque(FOLLOWER) != account) {
      cells.setOpaque(FOLLOWER, account);
    }
    cells.setOpaque(account + RENEWALS_LEFT, renewalsLeft - 1);
    cells.setOpaque(account, emptyBalance() + USES);
    return true;
  }

  private boolean seesWork(int account, int other) {
    long before = cells.getOpaque(other);
    for (int look = 1; look <= LOOKS; look++) {
      // Keeps moving, with no credit, since the other thread may be watching this one just now.
      cells.setOpaque(account, emptyBalance() + USES + look);
      Thread.onSpinWait();
      if ((other != account && cells.getOpaque(other) != before) || lock.isLocked()) {
        return true;
      }
    }
    return false;
  }

  private static int accountOf(int stripe) {
    return (stripe + 2) * LONGS_PER_STRIPE;
  }

  private static int accountOfCaller() {
    return accountOf(stripeOfCaller());
  }

  private static long emptyBalance() {
    return Thread.currentThread().getId() << CREDIT_BITS;
  }
}
