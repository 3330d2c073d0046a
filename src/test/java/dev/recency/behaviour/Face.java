package dev.recency.behaviour;

import dev.recency.Eviction;
import dev.recency.LruCache;
import dev.recency.LruOperations;
import dev.recency.jcache.LruConfiguration;
import dev.recency.jcache.LruJCache;
import dev.recency.testing.Caches;
import dev.recency.testing.Policies;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The two ways to use the core, so that one scenario can run on both. */
enum Face {
  LRU_CACHE,
  JCACHE;

  /** Runs a scenario on each face. */
  @Retention(RetentionPolicy.RUNTIME)
  @ParameterizedTest
  @EnumSource(Face.class)
  @interface Both {}

  /** A cache of either face. Its {@code get} loads if the configuration has a loader. */
  record Subject(
      LruOperations<String, String> view,
      UnaryOperator<String> getter,
      BiConsumer<String, String> putter,
      Consumer<String> remover,
      Runnable clearer) {
    String get(String key) {
      return getter.apply(key);
    }

    void put(String key, String value) {
      putter.accept(key, value);
    }

    void remove(String key) {
      remover.accept(key);
    }

    void clear() {
      clearer.run();
    }
  }

  Subject create(Caches caches, LruConfiguration<String, String> settings) {
    if (this == JCACHE) {
      LruJCache<String, String> cache = caches.create(settings);
      return new Subject(cache, cache::get, cache::put, cache::remove, cache::clear);
    }
    LruCache<String, String> cache = caches.track(builder(settings).build());
    UnaryOperator<String> getter =
        settings.isReadThrough()
            ? key -> cache.get(key, settings.getCacheLoaderFactory().create()::load)
            : cache::get;
    return new Subject(cache, getter, cache::put, cache::remove, cache::clear);
  }

  private static LruCache.Builder<String, String> builder(LruConfiguration<String, String> from) {
    LruCache.Builder<String, String> builder = Policies.builder();
    if (from.getCapacity() != new LruConfiguration<>().getCapacity()) {
      builder.capacity(from.getCapacity());
    }
    if (from.getEviction() != Eviction.LRU) {
      builder.eviction(from.getEviction());
    }
    Optional.ofNullable(from.getWeigher())
        .ifPresent(weigher -> builder.maxWeight(from.getMaxWeight(), weigher));
    Optional.ofNullable(from.getExpireAfterWrite()).ifPresent(builder::expireAfterWrite);
    Optional.ofNullable(from.getExpireAfterAccess()).ifPresent(builder::expireAfterAccess);
    Optional.ofNullable(from.getRefreshAfter()).ifPresent(builder::refreshAfter);
    Optional.ofNullable(from.getRemovalListener()).ifPresent(builder::removalListener);
    Optional.ofNullable(from.getClock()).ifPresent(builder::clock);
    Optional.ofNullable(from.getExecutor()).ifPresent(builder::executor);
    return builder;
  }
}
