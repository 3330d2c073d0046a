package dev.recency.jcache.sharing;

import static dev.recency.core.time.Lifetimes.FOREVER;
import static dev.recency.core.time.Lifetimes.UNCHANGED;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.recency.core.time.Lifetimes;
import org.jspecify.annotations.Nullable;

/**
 * An entry's times, in milliseconds since the epoch, which is the only scale that nodes share.
 *
 * @param limit the time beyond which no read moves the deadline, or {@link #FIXED}
 */
record EntryTimes(long writtenAt, long deadline, long limit) {
  /** The limit of a deadline that is the entry's own, which reads do not move. */
  static final long FIXED = -1;

  /** For an envelope that holds no entry. */
  static final EntryTimes NONE = new EntryTimes(0, 0, FIXED);

  /** Returns the times of a value that is written with a lifetime of its own, in nanoseconds. */
  static EntryTimes own(long lifetime, long now) {
    return new EntryTimes(now, after(now, lifetime), FIXED);
  }

  /** Returns the times of a value that is written under the cache's rules. */
  static EntryTimes byRules(Lifetimes rules, @Nullable EntryTimes replaced, long now) {
    long lifetime = replaced == null ? rules.onCreation() : rules.onUpdate();
    long deadline =
        replaced != null && lifetime == UNCHANGED ? replaced.deadline : after(now, lifetime);
    return new EntryTimes(now, deadline, after(now, rules.limit()));
  }

  /** Adds nanoseconds to a time. It rounds down, so that no entry outlives its lifetime. */
  static long after(long time, long nanos) {
    return nanos == FOREVER ? FOREVER : time + NANOSECONDS.toMillis(nanos);
  }
}
