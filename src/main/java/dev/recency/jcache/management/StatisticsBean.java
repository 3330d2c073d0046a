package dev.recency.jcache.management;

import dev.recency.core.Counters;
import dev.recency.core.Counters.Count;
import dev.recency.jcache.operations.Timings;
import javax.cache.management.CacheStatisticsMXBean;

/** The statistics that JSR-107 defines. */
final class StatisticsBean implements CacheStatisticsMXBean {
  private final Counters counters;
  private final Timings timings;

  StatisticsBean(Counters counters, Timings timings) {
    this.counters = counters;
    this.timings = timings;
  }

  @Override
  public void clear() {
    counters.reset();
    timings.reset();
  }

  @Override
  public long getCacheHits() {
    return counters.get(Count.HITS);
  }

  @Override
  public long getCacheMisses() {
    return counters.get(Count.MISSES);
  }

  @Override
  public long getCachePuts() {
    return counters.get(Count.PUTS);
  }

  @Override
  public long getCacheRemovals() {
    return counters.get(Count.REMOVALS);
  }

  @Override
  public long getCacheEvictions() {
    return counters.get(Count.EVICTIONS);
  }

  @Override
  public long getCacheGets() {
    return getCacheHits() + getCacheMisses();
  }

  @Override
  public float getCacheHitPercentage() {
    return percentage(getCacheHits(), getCacheMisses());
  }

  @Override
  public float getCacheMissPercentage() {
    return percentage(getCacheMisses(), getCacheHits());
  }

  @Override
  public float getAverageGetTime() {
    return timings.getMicros();
  }

  @Override
  public float getAveragePutTime() {
    return timings.putMicros();
  }

  @Override
  public float getAverageRemoveTime() {
    return timings.removeMicros();
  }

  private static float percentage(long part, long rest) {
    return part == 0 ? 0 : (float) (100.0 * part / (part + rest));
  }
}
