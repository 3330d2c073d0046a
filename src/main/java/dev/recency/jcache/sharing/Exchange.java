package dev.recency.jcache.sharing;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.recency.jcache.sharing.Envelope.Step;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One thread's compare-and-sets at one address, each from the envelope that it last saw there.
 *
 * <p>An engine's "no" is not taken at its word. A client that misses an answer sends the call
 * again, and then reports that the write failed because it has itself been made. So after a "no"
 * the address is read, and its {@link Stamps} say what happened.
 */
final class Exchange {
  /** No client repeats a call sooner, by default, so a quicker "no" is a true one. */
  private static final long RESEND_NANOS = MILLISECONDS.toNanos(500);

  private static final int MOST_LOSSES = 200;
  private static final int MOST_OLD_READS = 12;
  private static final long LONGEST_PAUSE_NANOS = MILLISECONDS.toNanos(20);

  private final NodeState<?> state;
  private final String address;

  private @Nullable Envelope seen;
  private boolean mayBeRepeated;
  private int losses;
  private int oldReads;
  private int waits;

  Exchange(NodeState<?> state, String address) {
    this.state = state;
    this.address = address;
  }

  @Nullable Envelope seen() {
    return seen;
  }

  /** Takes what the engine held a moment ago, or a guess. If that is wrong, a write will tell. */
  void assume(@Nullable Envelope found) {
    seen = found;
  }

  void read() {
    seen = state.connection.read(address);
  }

  /** Reads again after a pause, for as long as another node has a lease. */
  void awaitChange() {
    sleep(randomPause(++waits));
    read();
  }

  /**
   * Writes an envelope, or returns false having seen the winner of the race.
   *
   * @param mustBeOnce whether to throw, rather than return false, if it may have been written
   */
  boolean swap(Envelope next, boolean mustBeOnce) {
    mayBeRepeated = false;
    return attempt(next, mustBeOnce, () -> state.connection.swap(address, seen, next));
  }

  /**
   * Follows a tombstone's {@link #swap} that threw: takes the envelope away, which needs no room.
   * Sees none afterwards, unless the tombstone was written after all.
   */
  boolean deleteInPlaceOf(Envelope tombstone, boolean mustBeOnce) {
    boolean[] isDeleted = {false};
    boolean isGone =
        attempt(
            tombstone,
            mustBeOnce,
            () -> {
              isDeleted[0] = seen == null || state.connection.delete(address, seen);
              return isDeleted[0];
            });
    seen = isDeleted[0] ? null : seen;
    return isGone;
  }

  /** Returns whether the last write took so long that the client may have sent it twice. */
  boolean mayBeRepeated() {
    return mayBeRepeated;
  }

  private boolean attempt(Envelope next, boolean mustBeOnce, BooleanSupplier call) {
    while (true) {
      Envelope expected = seen;
      long start = state.clocks.ticks();
      try {
        if (call.getAsBoolean()) {
          seen = next;
          return true;
        }
      } finally {
        mayBeRepeated |= state.clocks.ticks() - start >= RESEND_NANOS;
      }
      sleep(randomPause(losses++ - 1));
      read();
      Envelope found = seen;
      if (found != null && Stamps.shows(found, next)) {
        // A lease or a marker is of use only while it is there.
        return next.heldUntil() == 0 || found.equals(next);
      } else if (mayBeRepeated && mustBeOnce && !isTraced(found, expected)) {
        throw inDoubt();
      } else if (losses >= MOST_LOSSES || oldReads >= MOST_OLD_READS) {
        throw failure(
            "has given up a write that its engine turned down %d times. Other nodes keep changing the key, or the engine reads from a replica that lags"
                .formatted(losses));
      } else if (Objects.equals(found, expected)) {
        sleep(MILLISECONDS.toNanos(1L << oldReads++));
      } else if (!isMerelyRenewed(found, expected) || next.step() == Step.EXPIRED) {
        return false;
      }
    }
  }

  private static boolean isTraced(@Nullable Envelope found, @Nullable Envelope expected) {
    return isMerelyRenewed(found, expected)
        || (found != null && expected != null && Stamps.hasWholeTrail(found, expected));
  }

  /** Readers move deadlines all the time, which is no reason to run a processor again. */
  private static boolean isMerelyRenewed(@Nullable Envelope found, @Nullable Envelope expected) {
    return found != null && expected != null && found.stamp().equals(expected.stamp());
  }

  EngineException inDoubt() {
    return failure(
        "cannot tell whether a write was made, or how often: the engine answered late, and the entry has been removed or created since. Read the key to find out");
  }

  private EngineException failure(String problem) {
    return new EngineException(state.label + " " + problem + ".", null);
  }

  private static long randomPause(int round) {
    return round <= 0
        ? 0
        : ThreadLocalRandom.current()
            .nextLong(Math.min(LONGEST_PAUSE_NANOS, 250_000L << Math.min(round, 10)));
  }

  /** Like every wait of a cache, it is not interruptible, and keeps the interrupt status. */
  private static void sleep(long nanos) {
    boolean isInterrupted = Thread.interrupted();
    LockSupport.parkNanos(nanos);
    if (isInterrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
