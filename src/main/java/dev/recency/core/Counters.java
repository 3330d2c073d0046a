package dev.recency.core;

import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link Store} has done, for any thread. Reads, writes and evictions are counted only while
 * enabled; expirations and loads are rare or slow enough to be counted always.
 */
public final class Counters {
  /** The things counted. */
  public enum Count {
    HITS,
    MISSES,
    PUTS,
    REMOVALS,
    EVICTIONS,
    EXPIRATIONS,
    LOADS,
    LOAD_FAILURES,
    LOAD_NANOS
  }

  private final LongAdder[] adders = new LongAdder[Count.values().length];
  private volatile boolean enabled;

  /** Starts at zero, and disabled. */
  public Counters() {
    Arrays.setAll(adders, unused -> new LongAdder());
  }

  /** Returns whether reads, writes and evictions are being counted. */
  public boolean isEnabled() {
    return enabled;
  }

  /** Starts or stops counting reads, writes and evictions. */
  public void setEnabled(boolean enabled) {
    this.enabled = enabled;
  }

  /** Returns a count. */
  public long get(Count count) {
    return adder(count).sum();
  }

  /** Makes a face's record of the counts. */
  public interface Snapshot<T> {
    /** Takes the counts in the order of {@link Count}. */
    T of(
        long hits,
        long misses,
        long puts,
        long removals,
        long evictions,
        long expirations,
        long loads,
        long loadFailures,
        Duration loadTime);
  }

  /** Returns all counts. */
  public <T> T snapshot(Snapshot<T> record) {
    return record.of(
        get(Count.HITS),
        get(Count.MISSES),
        get(Count.PUTS),
        get(Count.REMOVALS),
        get(Count.EVICTIONS),
        get(Count.EXPIRATIONS),
        get(Count.LOADS),
        get(Count.LOAD_FAILURES),
        Duration.ofNanos(get(Count.LOAD_NANOS)));
  }

  /** Sets every count to zero. */
  public void reset() {
    for (LongAdder adder : adders) {
      adder.reset();
    }
  }

  /** Counts a hit or a miss. */
  public void countRead(boolean hit) {
    countIfEnabled(hit ? Count.HITS : Count.MISSES);
  }

  /** Counts a value that a caller wrote. */
  public void countPut() {
    countIfEnabled(Count.PUTS);
  }

  /** Counts an entry that a caller removed. */
  public void countRemoval() {
    countIfEnabled(Count.REMOVALS);
  }

  /** Runs a loader, and counts the call and its time. */
  public <T extends @Nullable Object> T timeLoad(Supplier<T> loader) {
    long start = System.nanoTime();
    boolean hasFailed = true;
    try {
      T result = loader.get();
      hasFailed = false;
      return result;
    } finally {
      countLoad(start, hasFailed);
    }
  }

  /** Counts a call of a loader that began at this {@link System#nanoTime} and has just ended. */
  public void countLoad(long start, boolean hasFailed) {
    adder(hasFailed ? Count.LOAD_FAILURES : Count.LOADS).increment();
    adder(Count.LOAD_NANOS).add(System.nanoTime() - start);
  }

  /** Counts an entry that made room. */
  public void countEviction() {
    countIfEnabled(Count.EVICTIONS);
  }

  /** Counts an entry whose lifetime ended. */
  public void countExpiration() {
    adder(Count.EXPIRATIONS).increment();
  }

  private void countIfEnabled(Count count) {
    if (enabled) {
      adder(count).increment();
    }
  }

  @SuppressWarnings("EnumOrdinal") // an EnumMap costs a hit two more checks
  private LongAdder adder(Count count) {
    return adders[count.ordinal()];
  }
}
