package dev.recency.jcache.sharing;

import java.util.concurrent.atomic.AtomicBoolean;

/** What a node keeps of an entry that it has read or written. Any thread may use it. */
final class Copy {
  final Object frozen;
  final String stamp;
  final EntryTimes times;

  /**
   * In {@link Clocks#ticks}: when the entry expires or the copy gets too old, if that is sooner.
   */
  final long goodUntil;

  private final AtomicBoolean hasStartedRefresh = new AtomicBoolean();

  Copy(Object frozen, Envelope envelope, long goodUntil) {
    this.frozen = frozen;
    this.stamp = envelope.stamp();
    this.times = envelope.times();
    this.goodUntil = goodUntil;
  }

  /** Returns true to the one caller who should start a reload. */
  boolean takeRefresh() {
    return !hasStartedRefresh.get() && !hasStartedRefresh.getAndSet(true);
  }
}
