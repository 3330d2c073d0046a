package example.shop;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.search.RequiredSearch;
import org.springframework.stereotype.Component;

/** Reads the meters that Actuator binds to each cache. */
@Component
class CacheMeters {
  record Counts(long hits, long misses, long puts, long evictions) {}

  private final MeterRegistry registry;

  CacheMeters(MeterRegistry registry) {
    this.registry = registry;
  }

  Counts of(String cache) {
    return new Counts(
        count(meter("cache.gets", cache).tag("result", "hit")),
        count(meter("cache.gets", cache).tag("result", "miss")),
        count(meter("cache.puts", cache)),
        count(meter("cache.evictions", cache)));
  }

  private RequiredSearch meter(String name, String cache) {
    return registry.get(name).tag("cache", cache);
  }

  private static long count(RequiredSearch meter) {
    return (long) meter.functionCounter().count();
  }
}
