package dev.recency.jcache.management;

import dev.recency.Eviction;
import dev.recency.LruOperations;
import dev.recency.LruStats;
import dev.recency.jcache.report.Curve;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** Carries out an operator's calls on one cache. */
public final class CacheControl implements CacheControlMXBean {
  private final LruOperations<?, ?> cache;
  private final Eviction eviction;
  private final Runnable clear;
  private final Supplier<Optional<Curve>> curve;
  private final Supplier<String> report;

  /** Takes the cache, and what {@link LruOperations} does not offer of it. */
  public CacheControl(
      LruOperations<?, ?> cache,
      Eviction eviction,
      Runnable clear,
      Supplier<Optional<Curve>> curve,
      Supplier<String> report) {
    this.cache = cache;
    this.eviction = eviction;
    this.clear = clear;
    this.curve = curve;
    this.report = report;
  }

  @Override
  public long getSize() {
    return cache.size();
  }

  @Override
  public long getWeight() {
    return cache.weight();
  }

  @Override
  public long getCapacity() {
    return cache.capacity();
  }

  @Override
  public void setCapacity(long capacity) {
    cache.resize(capacity);
  }

  @Override
  public long getExpirations() {
    return cache.stats().expirations();
  }

  @Override
  public long getLoads() {
    return cache.stats().loads();
  }

  @Override
  public long getLoadFailures() {
    return cache.stats().loadFailures();
  }

  @Override
  public double getTotalLoadTimeMillis() {
    return loadMillis(cache.stats());
  }

  @Override
  public double getAverageLoadTimeMillis() {
    LruStats stats = cache.stats();
    return loadMillis(stats) / (double) Math.max(1, stats.loads() + stats.loadFailures());
  }

  @Override
  public String getEviction() {
    return eviction.name().toLowerCase(Locale.ROOT);
  }

  @Override
  public double getEstimatedLruHitRate() {
    return curve.get().map(Curve::lru).orElse(Double.NaN);
  }

  @Override
  public double getEstimatedAdaptiveHitRate() {
    return curve.get().map(Curve::adaptive).orElse(Double.NaN);
  }

  @Override
  public Map<Long, Double> getHitRateCurve() {
    return curve.get().<Map<Long, Double>>map(Curve::hitRates).orElse(Map.of());
  }

  @Override
  public double estimatedHitRate(long capacity) {
    return cache.estimatedHitRate(capacity);
  }

  @Override
  public void resetHitRateCurve() {
    cache.resetHitRateCurve();
  }

  @Override
  public void clear() {
    clear.run();
  }

  @Override
  public String report() {
    return report.get();
  }

  private static double loadMillis(LruStats stats) {
    return (double) stats.loadTime().toNanos() / 1e6;
  }
}
