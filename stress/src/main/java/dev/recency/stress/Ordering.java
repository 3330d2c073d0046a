package dev.recency.stress;

import static java.util.Objects.requireNonNullElse;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import dev.recency.LruCache;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.III_Result;
import org.openjdk.jcstress.infra.results.II_Result;
import org.openjdk.jcstress.infra.results.I_Result;

/** What readers see of the table and the order while those change. Other outcomes are faults. */
public final class Ordering {
  private Ordering() {}

  private static LruCache<Integer, Integer> zeros(int keys, int capacity) {
    LruCache<Integer, Integer> cache = LruCache.withCapacity(capacity);
    for (int key = 0; key < keys; key++) {
      cache.put(key, 0);
    }
    return cache;
  }

  /** A write is visible to all when it returns, although the table only releases its nodes. */
  @JCStressTest
  @Outcome(
      id = {"1, 1", "0, 1", "1, 0"},
      expect = ACCEPTABLE,
      desc = "At least one sees the other's write")
  @State
  public static class WriteThenRead {
    private final LruCache<Integer, Integer> cache = zeros(1, 2);

    @Actor
    public void update(II_Result result) {
      cache.put(0, 1);
      result.r1 = cache.getOrDefault(1, 0);
    }

    @Actor
    public void insert(II_Result result) {
      cache.put(1, 1);
      result.r2 = cache.getOrDefault(0, 0);
    }
  }

  /** The table grows within these insertions. */
  @JCStressTest
  @Outcome(id = "0", expect = ACCEPTABLE, desc = "No present key is missed")
  @State
  public static class Growth {
    private static final int PRESENT = 49;

    private final LruCache<Integer, Integer> cache = zeros(PRESENT, 100);

    @Actor
    public void grow() {
      for (int key = PRESENT; key < PRESENT + 4; key++) {
        cache.put(key, 0);
      }
    }

    @Actor
    public void countMisses(I_Result result) {
      for (int read = 0; read < 4 * PRESENT; read++) {
        result.r1 += cache.containsKey(read % PRESENT) ? 0 : 1;
      }
    }
  }

  /** Two hits compete for the clock. */
  @JCStressTest
  @Outcome(id = "2", expect = ACCEPTABLE, desc = "The entry that nobody read is the eldest")
  @State
  public static class TwoHits {
    private final LruCache<Integer, Integer> cache = zeros(3, 3);

    @Actor
    public void first() {
      cache.get(0);
    }

    @Actor
    public void second() {
      cache.get(1);
    }

    @Arbiter
    public void eldest(I_Result result) {
      result.r1 = cache.eldest().orElseThrow().key();
    }
  }

  /** A hit meets the growth of the stamps, which the 32nd entry causes. */
  @JCStressTest
  @Outcome(id = "1", expect = ACCEPTABLE, desc = "The entry that was read is not the eldest")
  @State
  public static class HitAndGrowth {
    private final LruCache<Integer, Integer> cache = zeros(31, 100);

    @Actor
    public void grow() {
      cache.put(31, 0);
    }

    @Actor
    public void hit() {
      cache.get(0);
    }

    @Arbiter
    public void eldest(I_Result result) {
      result.r1 = cache.eldest().orElseThrow().key();
    }
  }

  /** Two puts that take no claim create one key in a full cache. */
  @JCStressTest
  @Outcome(
      id = {"-1, 1, 1", "2, -1, 1"},
      expect = ACCEPTABLE,
      desc = "One creates and evicts, and the other updates")
  @State
  public static class TwoCreations {
    private final LruCache<Integer, Integer> cache = zeros(2, 2);

    @Actor
    public void first(III_Result result) {
      result.r1 = requireNonNullElse(cache.put(9, 1), -1);
    }

    @Actor
    public void second(III_Result result) {
      result.r2 = requireNonNullElse(cache.put(9, 2), -1);
    }

    @Arbiter
    public void evictions(III_Result result) {
      result.r3 = (int) cache.stats().evictions();
    }
  }

  /** An update that takes no lock meets the eviction of its entry. */
  @JCStressTest
  @Outcome(id = "0, 1", expect = ACCEPTABLE, desc = "Updated, then evicted")
  @Outcome(id = "-1, 0", expect = ACCEPTABLE, desc = "Evicted, then stored anew")
  @State
  public static class UpdateAndEviction {
    private final LruCache<Integer, Integer> cache = zeros(1, 1);

    @Actor
    public void update(II_Result result) {
      Integer replaced = cache.put(0, 1);
      result.r1 = replaced == null ? -1 : replaced;
    }

    @Actor
    public void evict(II_Result result) {
      result.r2 = cache.pollEldest().orElseThrow().value();
    }
  }
}
