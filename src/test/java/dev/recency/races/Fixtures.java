package dev.recency.races;

import dev.recency.LruCache;
import dev.recency.core.Rig;
import dev.recency.jcache.LruCachingProvider;
import dev.recency.jcache.LruConfiguration;
import dev.recency.jcache.LruJCache;
import dev.recency.testing.Policies;
import java.net.URI;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import javax.cache.processor.MutableEntry;

/** Caches for the model checker. They start no thread and register nothing, so need no closing. */
final class Fixtures {
  private static final URI NAME = URI.create("race");

  private Fixtures() {}

  static LruCache.Builder<String, Integer> builder(long capacity) {
    return Policies.<String, Integer>builder().capacity(capacity).executor(Runnable::run);
  }

  static LruCache<String, Integer> build(LruCache.Builder<String, Integer> builder) {
    return Rig.repeatable(builder.build());
  }

  static LruConfiguration<String, Integer> configuration(long capacity) {
    return new LruConfiguration<String, Integer>()
        .setCapacity(capacity)
        .setStoreByValue(false)
        .setExecutor(Runnable::run);
  }

  @SuppressWarnings("unchecked")
  static LruJCache<String, Integer> create(LruConfiguration<String, Integer> configuration) {
    return Rig.repeatable(
        new LruCachingProvider()
            .getCacheManager(NAME, null)
            .createCache("cache", configuration)
            .unwrap(LruJCache.class));
  }

  /** Unlike {@link Set#of}, keeps the order from run to run. */
  static Set<String> inOrder(String... keys) {
    return new LinkedHashSet<>(List.of(keys));
  }

  /** An entry processor that adds one, starting from 0, and returns the sum. */
  static Integer increment(MutableEntry<String, Integer> entry, Object... unused) {
    Integer value = entry.getValue();
    entry.setValue(value == null ? 1 : value + 1);
    return entry.getValue();
  }
}
