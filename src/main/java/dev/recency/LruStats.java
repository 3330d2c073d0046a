package dev.recency;

import java.time.Duration;

/**
 * What a cache has done so far, as counted at one moment.
 *
 * @param hits reads that found a value
 * @param misses reads that found none, whether or not one was then loaded
 * @param puts values written by callers; loaded values are not among them
 * @param removals entries removed by key; clearing counts none
 * @param evictions entries that made room under the bound or were taken by {@code pollEldest}
 * @param expirations entries whose lifetime ended
 * @param loads calls of a loader that returned
 * @param loadFailures calls of a loader that threw
 * @param loadTime the time spent in loaders
 */
public record LruStats(
    long hits,
    long misses,
    long puts,
    long removals,
    long evictions,
    long expirations,
    long loads,
    long loadFailures,
    Duration loadTime) {

  /** Returns the fraction of reads that were hits, or 0 before the first read. */
  public double hitRate() {
    return hits == 0 ? 0 : (double) hits / (hits + misses);
  }
}
