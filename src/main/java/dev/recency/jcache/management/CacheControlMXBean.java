package dev.recency.jcache.management;

import java.util.Map;

/** What an operator can see and change of one cache, beyond the beans that JSR-107 defines. */
public interface CacheControlMXBean {
  /** Returns the number of live entries. */
  long getSize();

  /**
   * Returns the sum of their weights; under max-memory that is bytes, and with neither each weighs
   * 1.
   */
  long getWeight();

  /** Returns the most entries, or {@link Long#MAX_VALUE} if there is no such bound. */
  long getCapacity();

  /** Changes the capacity until the cache closes, evicting what no longer fits. */
  void setCapacity(long capacity);

  /** Returns the number of entries whose lifetime ended. */
  long getExpirations();

  /** Returns the number of calls of the loader that returned. */
  long getLoads();

  /** Returns the number of calls of the loader that threw. */
  long getLoadFailures();

  /** Returns the time spent in both kinds of call. */
  double getTotalLoadTimeMillis();

  /** Returns the mean time of both kinds of call, or 0 before the first. */
  double getAverageLoadTimeMillis();

  /** Returns {@code lru} or {@code adaptive}. */
  String getEviction();

  /** Returns what LRU would hit with today's room, from 0 to 1; NaN if the curve is off. */
  double getEstimatedLruHitRate();

  /** Returns the same for the adaptive policy. */
  double getEstimatedAdaptiveHitRate();

  /**
   * Returns LRU's estimated hit rates by capacity, up to eight times today's; none if it is off.
   */
  Map<Long, Double> getHitRateCurve();

  /** Returns one point of the curve, as a fraction from 0 to 1. */
  double estimatedHitRate(long capacity);

  /** Makes the curve describe the reads from now on. */
  void resetHitRateCurve();

  /** Removes every entry, with no event and no call of the writer. */
  void clear();

  /** Returns the HTML report of this cache's manager. */
  String report();
}
