package dev.recency.jcache.sharing;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** A node's two clocks, for any thread. An injected clock drives both. */
final class Clocks {
  private final @Nullable LongSupplier clock;
  private final long tickOrigin;
  private final long wallOrigin = System.currentTimeMillis();

  Clocks(@Nullable LongSupplier clock) {
    this.clock = clock;
    this.tickOrigin = clock == null ? System.nanoTime() : clock.getAsLong();
  }

  /** Returns the nanoseconds since the cache was made, which never jump. */
  long ticks() {
    return (clock == null ? System.nanoTime() : clock.getAsLong()) - tickOrigin;
  }

  /** Returns the milliseconds since the epoch, which other nodes understand. */
  long wall() {
    return clock == null ? System.currentTimeMillis() : wallOrigin + NANOSECONDS.toMillis(ticks());
  }
}
