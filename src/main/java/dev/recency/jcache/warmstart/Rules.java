package dev.recency.jcache.warmstart;

import static dev.recency.core.time.Lifetimes.FOREVER;

import dev.recency.core.Transfer.Times;
import dev.recency.core.time.Lifetimes;
import java.util.function.UnaryOperator;

/**
 * A cache's lifetimes, as far as they can be compared with those of an earlier run.
 *
 * @param lifetime that of a new entry, or {@link #CUSTOM}
 * @param limit the time after a write beyond which no read keeps an entry alive
 */
record Rules(long lifetime, long limit) {
  static final long CUSTOM = -1;

  static Rules of(Lifetimes lifetimes) {
    return new Rules(
        lifetimes instanceof Lifetimes.Fixed ? lifetimes.onCreation() : CUSTOM, lifetimes.limit());
  }

  /**
   * Returns what shortens the times of these rules' entries, where the present ones are stricter.
   */
  UnaryOperator<Times> changedTo(Lifetimes present) {
    if (lifetime != CUSTOM && equals(of(present))) {
      return times -> times;
    }
    long newLifetime = present.onCreation();
    return times -> {
      // The limit counts from the last write. So does the deadline, unless reads move it.
      long newLimit =
          times.slides()
              ? shortened(times.limit(), limit, present.limit())
              : shortened(times.deadline(), lifetime, present.limit());
      long deadline = Math.min(newLimit, shortened(times.deadline(), lifetime, newLifetime));
      return new Times(deadline, newLimit, times.refresh(), times.slides());
    };
  }

  private static long shortened(long left, long before, long now) {
    long age = before == FOREVER || before == CUSTOM ? 0 : Math.max(0, before - left);
    return now == FOREVER ? left : Math.min(left, Math.max(0, now - age));
  }
}
