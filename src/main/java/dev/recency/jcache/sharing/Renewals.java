package dev.recency.jcache.sharing;

import static dev.recency.core.Lifetimes.UNCHANGED;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

/**
 * Applies the access lifetime to entries in the engine, for any thread. A hit that told the engine
 * every time would be no hit, so a deadline is moved only once it would gain an eighth of that
 * lifetime. An entry may thus expire that much early, and never late.
 */
final class Renewals<K> {
  private static final int SLACK_SHARE = 8;

  private final Parts<K> parts;
  private final boolean slides;

  Renewals(Parts<K> parts) {
    this.parts = parts;
    this.slides = parts.lifetimes.slides();
  }

  /** Takes a read of the entry that has this stamp and life. */
  void onAccess(K key, String stamp, Life life) {
    long lifetime = slides && life.limit() != Life.FIXED ? parts.lifetimes.onAccess() : UNCHANGED;
    if (lifetime == UNCHANGED) {
      return;
    }
    long now = parts.times.wall();
    long moved = Math.min(Life.after(now, lifetime), life.limit());
    long gain = moved - life.deadline();
    // While the engine is down, a hit should not wait for it merely to prolong a life.
    if (gain < 0
        || (gain > NANOSECONDS.toMillis(lifetime) / SLACK_SHARE && !parts.link.isSuspect())) {
      move(key, stamp, moved, gain < 0);
    }
  }

  private void move(K key, String stamp, long deadline, boolean isNearer) {
    String address = parts.wire.address(key);
    try {
      Envelope found = parts.link.read(address);
      if (found != null
          && found.stamp().equals(stamp)
          && found.step() != Envelope.Step.LEASED
          && found.isLive(parts.times.wall())) {
        // Losing the race is fine: the winner was a write, or a read at the same moment.
        parts.link.swap(address, found, found.touched(deadline));
        parts.agenda.expect(key, deadline);
      }
    } catch (EngineException e) {
      Log.debug(parts.label + " could not move an entry's deadline", e);
      if (!isNearer) {
        return;
      }
    }
    parts.copies.drop(key);
  }
}
