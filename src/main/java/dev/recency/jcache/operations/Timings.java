package dev.recency.jcache.operations;

import dev.recency.core.Counters;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.LongAdder;

/**
 * The average times of gets, puts and removals, for any thread. Reading the clock twice costs more
 * than a hit, so after the first few calls only a sample is timed.
 */
public final class Timings {
  private static final long UNTIMED = Long.MIN_VALUE;
  private static final int ONE_IN = 128;
  private static final int FIRST_FEW = 128;

  private final Counters counters;
  private final Average gets = new Average();
  private final Average puts = new Average();
  private final Average removals = new Average();

  /** Races on it only time a few calls more. */
  private int unsampledLeft = FIRST_FEW;

  /** Times operations while the counters are enabled. */
  public Timings(Counters counters) {
    this.counters = counters;
  }

  /** Returns the average time of a read, without loading. */
  public float getMicros() {
    return gets.micros();
  }

  /** Returns the average time of a write. */
  public float putMicros() {
    return puts.micros();
  }

  /** Returns the average time of a removal. */
  public float removeMicros() {
    return removals.micros();
  }

  /** Forgets the times so far. */
  public void reset() {
    gets.reset();
    puts.reset();
    removals.reset();
    unsampledLeft = FIRST_FEW;
  }

  /** Returns what {@link #stop} needs, reading the clock if this call is in the sample. */
  public long start() {
    if (!counters.isEnabled()) {
      return UNTIMED;
    } else if (unsampledLeft > 0) {
      unsampledLeft--;
      return System.nanoTime();
    }
    return (ThreadLocalRandom.current().nextInt() & (ONE_IN - 1)) == 0
        ? System.nanoTime()
        : UNTIMED;
  }

  /** Ends the timing of one entry's operation. */
  public void stop(long start, Draft.Outcome outcome) {
    if (start != UNTIMED) {
      stop(start, outcome, 1);
    }
  }

  /** Ends the timing of an operation on several entries. */
  public void stop(long start, Draft.Outcome outcome, int entries) {
    if (start == UNTIMED) {
      return;
    }
    switch (outcome) {
      case KEEP, ACCESS -> gets.add(start, entries);
      case WRITE -> puts.add(start, entries);
      case DELETE -> removals.add(start, entries);
      case LOAD, STAY_ABSENT -> {}
    }
  }

  private static final class Average {
    private final LongAdder nanos = new LongAdder();
    private final LongAdder entries = new LongAdder();

    void add(long start, int count) {
      nanos.add(System.nanoTime() - start);
      entries.add(count);
    }

    float micros() {
      long count = entries.sum();
      return count == 0 ? 0 : nanos.sum() / 1000f / count;
    }

    void reset() {
      nanos.reset();
      entries.reset();
    }
  }
}
