package dev.recency.jcache.sharing;

import static dev.recency.core.time.Lifetimes.UNCHANGED;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

/**
 * Applies the access lifetime to entries in the engine, for any thread. A hit that told the engine
 * every time would be no hit, so a deadline is moved only once it would gain an eighth of that
 * lifetime. An entry may thus expire that much early, and never late.
 */
final class Renewals<K> {
  private static final int SLACK_SHARE = 8;
  private static final long PAUSE_NANOS = 1_000_000_000;

  private final NodeState<K> state;
  private final boolean slides;

  /** In ticks. After a failure, as of a full engine, hits leave it alone for a moment. */
  private volatile long pausedUntil;

  Renewals(NodeState<K> state) {
    this.state = state;
    this.slides = state.lifetimes.slides();
  }

  /** Takes a read of the entry that has this stamp and these times. */
  void onAccess(K key, String stamp, EntryTimes times) {
    long lifetime =
        slides && times.limit() != EntryTimes.FIXED ? state.lifetimes.onAccess() : UNCHANGED;
    if (lifetime == UNCHANGED) {
      return;
    }
    long now = state.clocks.wall();
    long moved = Math.min(EntryTimes.after(now, lifetime), times.limit());
    long gain = moved - times.deadline();
    // While the engine is down, a hit should not wait for it merely to prolong a life.
    if (gain < 0
        || (gain > NANOSECONDS.toMillis(lifetime) / SLACK_SHARE
            && !state.connection.isSuspect()
            && state.clocks.ticks() >= pausedUntil)) {
      move(key, stamp, moved, gain < 0);
    }
  }

  private void move(K key, String stamp, long deadline, boolean isNearer) {
    String address = state.wire.address(key);
    try {
      Envelope found = state.connection.read(address);
      if (found != null
          && found.stamp().equals(stamp)
          && found.step() != Envelope.Step.LEASED
          && found.isLive(state.clocks.wall())) {
        // Losing the race is fine: the winner was a write, or a read at the same moment.
        state.connection.swap(address, found, found.touched(deadline));
        state.schedule.expect(key, deadline);
      }
    } catch (EngineException e) {
      Log.debug(state.label + " could not move an entry's deadline", e);
      pausedUntil = state.clocks.ticks() + PAUSE_NANOS;
      if (!isNearer) {
        return;
      }
    }
    state.copies.drop(key);
  }
}
