package dev.recency.races;

import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.LruCache;
import dev.recency.LruOperations;
import dev.recency.LruStats;
import dev.recency.RemovalCause;
import dev.recency.testing.Policies;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;

/** Soaks an {@link LruCache}, and counts on its side what the statistics must say. */
final class LruCacheSoak extends Soak {
  /** Marks a loaded value, and leaves the key that it names alone. */
  private static final long LOADED = (long) KEYS << 40;

  private final LruCache<Key, Long> cache;
  private final LongAdder reads = new LongAdder();
  private final LongAdder failedReads = new LongAdder();
  private final LongAdder loads = new LongAdder();
  private final LongAdder loadedValuesThatLeft = new LongAdder();
  private final LongAdder loadedValuesRemoved = new LongAdder();

  LruCacheSoak(Feature feature) {
    super(feature);
    LruCache.Builder<Key, Long> builder =
        Policies.<Key, Long>builder().capacity(CAPACITY).clock(clock).executor(this::execute);
    if (feature.listens()) {
      builder.removalListener(this::onRemoval);
    }
    switch (feature) {
      case PLAIN, LISTENERS -> {}
      case EXPIRY -> builder.expireAfterWrite(AFTER_WRITE).expireAfterAccess(AFTER_ACCESS);
      case WEIGHTS_AND_CURVE -> builder.maxWeight(MAX_WEIGHT, this::weigh).hitRateCurve(true);
      case REFRESH -> builder.expireAfterWrite(AFTER_WRITE).refreshAfter(AFTER_ACCESS.dividedBy(9));
    }
    cache = builder.build();
  }

  @Override
  LruOperations<Key, Long> cache() {
    return cache;
  }

  @Override
  Long get(Key key) {
    Long value = cache.get(key);
    reads.increment();
    return value;
  }

  @Override
  void callFace(Key key, int choice) {
    switch (choice % 7) {
      case 0, 4 -> checkValue(key, cache.put(key, valueFor(key)));
      case 1 -> checkValue(key, cache.remove(key));
      case 2, 5 -> checkValue(key, load(key));
      case 3 ->
          cache.push(key, valueFor(key)).forEach(left -> checkValue(left.key(), left.value()));
      default -> {
        if (mischief.oneIn(500)) {
          cache.clear();
        }
        checkValue(key, get(key));
      }
    }
  }

  @Override
  void checkFace(LruStats stats, Map<Key, Long> contents) {
    // A read that fails in its loader is counted; one that fails in a listener may not be.
    assertThat(stats.hits() + stats.misses())
        .isBetween(reads.sum(), reads.sum() + failedReads.sum());
    assertThat(stats.loads() + stats.loadFailures()).isEqualTo(loads.sum());
    if (feature.listens()) {
      // The listener also hears of a refreshed value that was never stored, and so never removed.
      long heard = departed(RemovalCause.REMOVED);
      long perhapsUnstored = feature == Feature.REFRESH ? loadedValuesRemoved.sum() : 0;
      assertThat(stats.removals()).isBetween(heard - perhapsUnstored, heard);
      long left = Arrays.stream(RemovalCause.values()).mapToLong(this::departed).sum();
      long stayed = contents.values().stream().filter(value -> !isLoaded(value)).count();
      assertThat(left - loadedValuesThatLeft.sum() + stayed)
          .as("values that were put, and have left once or are still there")
          .isEqualTo(stats.puts());
    }
  }

  private Long load(Key key) {
    failedReads.increment();
    Long value =
        cache.get(
            key,
            unused -> {
              loads.increment();
              if (mischief.oneIn(20)) {
                load(anyKey());
              }
              mischief.stallOrThrow();
              return mischief.oneIn(10) ? null : valueFor(key) + LOADED;
            });
    failedReads.decrement();
    reads.increment();
    return value;
  }

  private static boolean isLoaded(long value) {
    return value >= LOADED;
  }

  private void onRemoval(Key key, Long value, RemovalCause cause) {
    countDeparture(cause);
    if (isLoaded(value)) {
      loadedValuesThatLeft.increment();
      loadedValuesRemoved.add(cause == RemovalCause.REMOVED ? 1 : 0);
    }
    attempt(() -> checkValue(key, value));
    misbehave();
  }
}
