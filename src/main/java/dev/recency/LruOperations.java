package dev.recency;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * What both {@link LruCache} and a Recency JCache offer: the recency order, the bound and the
 * counts.
 *
 * <p>Every write and every hit by key makes its entry the newest. Of the methods here only {@link
 * #put} does; the others leave order and lifetimes alone. Keys are never null. Only Recency
 * implements this interface, and later releases may add to it.
 *
 * <p>Under {@link Eviction#ADAPTIVE} the <i>eldest</i> entry is the next victim, and snapshots list
 * the others after it from the least promising to the most. Those that were used a moment ago come
 * last. Later victims are drawn from samples, so they come near that order but need not follow it.
 */
public interface LruOperations<K, V extends @Nullable Object> {
  /** The capacity of a cache with no bound on its number of entries. */
  long UNBOUNDED = Long.MAX_VALUE;

  /** Returns whether the key has a live entry. */
  boolean containsKey(K key);

  /** Returns the key's value, or null if it has none. Loads nothing and counts no hit or miss. */
  @Nullable V peek(K key);

  /**
   * Stores a value that expires after {@code lifetime}, whatever lifetimes the cache has. Reads do
   * not move that deadline; the next write without a lifetime returns the entry to the cache's
   * rules. A zero lifetime stores nothing and ends the key's present entry.
   *
   * @return the value replaced, or null
   * @throws IllegalArgumentException if the lifetime is negative
   */
  @Nullable V put(K key, V value, Duration lifetime);

  /** Returns the live entry that would be evicted next: by default, the least recently used. */
  Optional<LruEntry<K, V>> eldest();

  /** Evicts and returns the {@link #eldest} entry. No cache writer is called. */
  Optional<LruEntry<K, V>> pollEldest();

  /** Returns an immutable snapshot of the entries, oldest first. */
  default List<LruEntry<K, V>> entries() {
    return entries(Order.OLDEST_FIRST);
  }

  /** Returns an immutable snapshot of the entries. */
  List<LruEntry<K, V>> entries(Order order);

  /** Returns an immutable snapshot of the keys, oldest first. */
  default List<K> keys() {
    return keys(Order.OLDEST_FIRST);
  }

  /** Returns an immutable snapshot of the keys. */
  List<K> keys(Order order);

  /** Runs an action on a snapshot of the entries. The action may change the cache. */
  default void forEach(Order order, BiConsumer<? super K, ? super V> action) {
    requireNonNull(action, "action");
    for (LruEntry<K, V> entry : entries(order)) {
      action.accept(entry.key(), entry.value());
    }
  }

  /** Returns the number of live entries. */
  long size();

  /** Returns the sum of the live entries' weights; with no weigher, each weighs 1. */
  long weight();

  /** Returns the most entries that the cache holds, or {@link #UNBOUNDED}. */
  long capacity();

  /**
   * Changes the capacity, evicting the oldest entries if they no longer fit.
   *
   * @return the number of entries evicted
   * @throws IllegalArgumentException if the capacity is negative
   */
  long resize(long capacity);

  /** Returns the counts so far. A JCache counts reads and writes while statistics are enabled. */
  LruStats stats();

  /**
   * Estimates the fraction of the reads so far that would have hit, had the cache held {@code
   * capacity} entries and evicted by {@link Eviction#LRU}, whichever policy it has.
   *
   * @return a fraction from 0 to 1; 0 before the first read
   * @throws IllegalStateException if the hit-rate curve is off
   * @throws IllegalArgumentException if the capacity is negative
   */
  double estimatedHitRate(long capacity);

  /**
   * Estimates the fraction of the reads so far that would have hit under a policy, with the room
   * that the cache had at the time.
   *
   * @return a fraction from 0 to 1; 0 before the first read
   * @throws IllegalStateException if the hit-rate curve is off
   */
  default double estimatedHitRate(Eviction eviction) {
    throw new UnsupportedOperationException(getClass().getName() + " estimates no other policy");
  }

  /**
   * Forgets the reads so far, so that {@link #estimatedHitRate} describes those from now on.
   *
   * @throws IllegalStateException if the hit-rate curve is off
   */
  void resetHitRateCurve();
}
