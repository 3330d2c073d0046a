package dev.recency.core;

import dev.recency.core.keys.Observer;
import dev.recency.core.time.Background;
import dev.recency.core.time.Lifetimes;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.ToLongBiFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The form that a face fills in to get a {@link Store}. The face has checked the values. */
public final class StoreSpec<K, V> {
  /** The capacity of a cache whose user has set no bound. */
  public static final long DEFAULT_CAPACITY = 10_000;

  /** How messages refer to the cache, at the start of a sentence. */
  public String label = "The cache";

  /** The most entries. */
  public long capacity = Long.MAX_VALUE;

  /** The greatest sum of weights. */
  public long maxWeight = Long.MAX_VALUE;

  /** So many entries stay whatever they weigh. */
  public long leastEntries;

  /** Whether to evict by what has been learned of the keys, rather than by recency alone. */
  public boolean isAdaptive;

  /** Weighs entries; without it, each weighs 1. */
  public @Nullable ToLongBiFunction<K, V> weigher;

  /** How long entries live. */
  public Lifetimes lifetimes = Lifetimes.ETERNAL;

  /** Gives the longest that a written value may live, unless the write names a lifetime. */
  public @Nullable ToLongBiFunction<K, V> longestLifetime;

  /** The age in nanoseconds from which a read starts a reload. */
  public long refreshAfter = Lifetimes.FOREVER;

  /** Gives nanoseconds; without it, {@link System#nanoTime} does. */
  public @Nullable LongSupplier clock;

  /** Whether to estimate the hit rate at other capacities. */
  public boolean hitRateCurve;

  /** Makes the key that the store keeps from a caller's key. */
  public UnaryOperator<K> keyCopier = key -> key;

  /** Hears of changes. */
  public Observer<K, V> observer = Observer.none();

  /**
   * Hears of each key that is written or removed, under no lock and before that call returns; under
   * a claim, before the commit. It hears nothing of evictions and expiry, and of {@code clear} only
   * the keys that had to be claimed.
   */
  public @Nullable Consumer<K> onKeyWritten;

  /** Logged once, after the first write that evicts. */
  @Nullable String firstEvictionNotice;

  /** The threads for background work. */
  public Background background = Background.SHARED;

  /** Runs user code in the background; without it, {@link #background} does. */
  public @Nullable Executor executor;

  /** Makes the exception for a wait that could never end, from its message. */
  public Function<String, RuntimeException> deadlock = IllegalStateException::new;

  /** Bounds the cache by default, and has its first eviction log how to choose a bound. */
  public void useDefaultCapacity(String remedy) {
    capacity = DEFAULT_CAPACITY;
    firstEvictionNotice =
        label + " has reached the default capacity of 10,000 entries and is evicting. " + remedy;
  }

  /** Returns a new place for one cache's loads in the background. */
  public Executor newLoadQueue() {
    return executor != null ? executor : background.newQueue();
  }

  /** Returns a count, or throws {@link IllegalArgumentException} if it is negative. */
  public static long checkCount(long count, String argument) {
    if (count < 0) {
      throw new IllegalArgumentException(argument + " must not be negative, but is " + count);
    }
    return count;
  }
}
