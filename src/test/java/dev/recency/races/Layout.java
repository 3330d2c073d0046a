package dev.recency.races;

import dev.recency.LruOperations;
import dev.recency.core.Rig;
import dev.recency.testing.FakeClock;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Brings a cache to the brink of some rearrangement. Of the two {@link #KEYS} the first has an
 * entry and the second none, and the other entries are older, so that only they are ever evicted.
 */
enum Layout {
  /** A new key grows the table, which cuts the first key off from the head of its chain. */
  GROWING(100) {
    @Override
    void prepare(LruOperations<String, Integer> cache, Consumer<String> remove, FakeClock clock) {
      String other = "other";
      while (!Rig.areApart(cache, KEYS.get(0), other)) {
        other += "'";
      }
      Rig.setBuckets(cache, 1);
      put(cache, KEYS.get(0), other);
    }
  },

  /** A new key evicts, and takes over the victim's slot. */
  EVICTING(3) {
    @Override
    void prepare(LruOperations<String, Integer> cache, Consumer<String> remove, FakeClock clock) {
      put(cache, "eldest", "other", KEYS.get(0));
    }
  },

  /** A removal shrinks the table and the slots, and moves the entries to other slots. */
  SHRINKING(1_000) {
    @Override
    void prepare(LruOperations<String, Integer> cache, Consumer<String> remove, FakeClock clock) {
      List<String> passing = IntStream.range(0, 125).mapToObj(Integer::toString).toList();
      passing.forEach(key -> put(cache, key));
      put(cache, "eldest", "other", KEYS.get(0));
      passing.forEach(remove);
      Rig.setBuckets(cache, 63);
    }
  },

  /** Two others with the same hash code have taken the chain, so both keys go to the spill. */
  SPILLED(100) {
    @Override
    void prepare(LruOperations<String, Integer> cache, Consumer<String> remove, FakeClock clock) {
      put(cache, "BBAa", "BBBB", KEYS.get(0));
    }
  },

  /** Both keys have a deadline, and the second's has passed. */
  TIMED(100) {
    @Override
    void prepare(LruOperations<String, Integer> cache, Consumer<String> remove, FakeClock clock) {
      cache.put(KEYS.get(0), 1, Duration.ofHours(2));
      cache.put(KEYS.get(1), 1, Duration.ofHours(1));
      clock.advance(Duration.ofHours(1));
    }
  };

  /** Their hash codes are equal. */
  static final List<String> KEYS = List.of("AaAa", "AaBB");

  final long capacity;

  Layout(long capacity) {
    this.capacity = capacity;
  }

  abstract void prepare(
      LruOperations<String, Integer> cache, Consumer<String> remove, FakeClock clock);

  private static void put(LruOperations<String, Integer> cache, String... keys) {
    for (String key : keys) {
      cache.put(key, 1, Duration.ofNanos(Long.MAX_VALUE));
    }
  }
}
