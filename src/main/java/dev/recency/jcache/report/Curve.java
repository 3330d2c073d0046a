package dev.recency.jcache.report;

import dev.recency.Eviction;
import dev.recency.LruOperations;
import java.util.Collections;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Points of a cache's hit-rate curve under LRU, evenly spread on a logarithmic scale around today.
 *
 * @param today the capacity, or the size where the capacity is not what bounds the cache
 * @param todayIsCapacity which of the two {@code today} is
 * @param hitRates the estimate by capacity; holds {@link #times} each power of two in its range
 * @param eviction the policy that the cache has
 * @param lru the estimate for LRU with today's room
 * @param adaptive the same for the adaptive policy
 */
public record Curve(
    long today,
    boolean todayIsCapacity,
    NavigableMap<Long, Double> hitRates,
    Eviction eviction,
    double lru,
    double adaptive) {
  private static final int POINTS_PER_DOUBLING = 8;
  private static final int DOUBLINGS_BELOW = 4;
  private static final int DOUBLINGS_ABOVE = 3;
  private static final double ONE_POINT = 0.01;

  /** Reads the curve of a cache that has it on. */
  public static Curve of(LruOperations<?, ?> cache, Eviction eviction, boolean boundedByWeight) {
    long capacity = cache.capacity();
    long size = cache.size();
    boolean todayIsCapacity = capacity != LruOperations.UNBOUNDED && !boundedByWeight;
    long today = todayIsCapacity ? capacity : size;

    // The curve of a mostly empty cache bends far below its capacity.
    int below = DOUBLINGS_BELOW;
    while (size > 0 && (today >> below) > Math.max(1, size / 4)) {
      below++;
    }
    NavigableMap<Long, Double> hitRates = new TreeMap<>();
    hitRates.put(today, cache.estimatedHitRate(today));
    for (int i = -below * POINTS_PER_DOUBLING; i <= DOUBLINGS_ABOVE * POINTS_PER_DOUBLING; i++) {
      long point = scale(today, Math.pow(2, (double) i / POINTS_PER_DOUBLING));
      hitRates.computeIfAbsent(point, cache::estimatedHitRate);
    }
    return new Curve(
        today,
        todayIsCapacity,
        Collections.unmodifiableNavigableMap(hitRates),
        eviction,
        cache.estimatedHitRate(Eviction.LRU),
        cache.estimatedHitRate(Eviction.ADAPTIVE));
  }

  /** Returns today's number of entries times a factor, and at least 1. */
  long times(double factor) {
    return scale(today, factor);
  }

  /** Returns the estimate at the nearest point that is not above a capacity. */
  double hitRateAt(long capacity) {
    var point = hitRates.floorEntry(capacity);
    return point == null ? 0 : point.getValue();
  }

  /** Says in plain words what the other policy would have done. */
  String policyAdvice() {
    boolean isLru = eviction == Eviction.LRU;
    double own = isLru ? lru : adaptive;
    double other = isLru ? adaptive : lru;
    String change = "Setting eviction = " + (isLru ? "adaptive" : "lru");
    return Math.abs(other - own) < ONE_POINT
        ? "%s would give about the same, %s.".formatted(change, Text.percent(other))
        : "%s would %s hits from %s to %s."
            .formatted(
                change, other > own ? "raise" : "lower", Text.percent(own), Text.percent(other));
  }

  /** Says in plain words what a larger and a smaller cache would have done. */
  String advice() {
    if (hitRateAt(Long.MAX_VALUE) == 0) {
      return "No read so far would have hit at any capacity shown.";
    }
    if (today == 0) {
      return "The cache holds nothing. Room for %s would raise hits to %s."
          .formatted(Text.entries(times(8)), Text.percent(hitRateAt(times(8))));
    }
    String what = todayIsCapacity ? "the capacity" : "as many entries";
    return growing(what) + shrinking(what);
  }

  private String growing(String what) {
    String now = Text.percent(hitRateAt(today));
    String doubled = Text.percent(hitRateAt(times(2)));
    String eightfold = Text.percent(hitRateAt(times(8)));
    if (!doubled.equals(now)) {
      return "Twice %s would raise hits from %s to %s.".formatted(what, now, doubled);
    }
    return eightfold.equals(now)
        ? "Even eight times %s would leave hits at %s.".formatted(what, now)
        : "Twice %s would leave hits at %s, but eight times would raise them to %s."
            .formatted(what, now, eightfold);
  }

  private String shrinking(String what) {
    double now = hitRateAt(today);
    if (today == 1 || now < ONE_POINT) {
      return "";
    }
    for (var point : hitRates.headMap(today / 2, true).entrySet()) {
      if (now - point.getValue() < ONE_POINT) {
        return " Room for %s would lose less than one point."
            .formatted(Text.entries(point.getKey()));
      }
    }
    return " Half %s would give %s.".formatted(what, Text.percent(hitRateAt(times(0.5))));
  }

  private static long scale(long entries, double factor) {
    return Math.max(1, Math.round((double) Math.max(1, entries) * factor));
  }
}
