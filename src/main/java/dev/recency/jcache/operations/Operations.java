package dev.recency.jcache.operations;

import dev.recency.core.AsyncLoader;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import javax.cache.Cache;
import org.jspecify.annotations.Nullable;

/**
 * What a cache needs done to its entries, for any thread. {@link Pipeline} does it in this JVM's
 * store; a shared cache does it in its engine.
 */
public interface Operations<K, V> {
  /** What the pipeline must know of a decision beforehand. */
  enum Kind {
    /** Counts no hit or miss. */
    WRITE,
    /** Counts a hit or a miss. */
    READ_AND_WRITE,
    /** Counts a hit or a miss, may load, and is user code that must run just once. */
    PROCESS
  }

  /** A method's decision about one entry, and its result. */
  interface Decision<K, V, R> {
    /** Decides. Unless the kind is {@link Kind#PROCESS}, it may be asked again after a race. */
    @Nullable R decide(Draft<K, V> entry);
  }

  /** Returns the sampled times of operations. */
  Timings timings();

  /** Throws if a key or a value is null or of the wrong type. */
  void checkEntry(K key, V value);

  /** Reads a key, and with read-through loads it if it is absent. */
  @Nullable V get(K key);

  /** Reads a key, and if it is absent loads it from a source other than the cache's loader. */
  @Nullable V get(K key, Function<K, @Nullable V> source);

  /** Like {@link #get(Object, Function)}, but waits for no load. */
  CompletableFuture<@Nullable V> getAsync(K key, AsyncLoader<K, V> source);

  /** Reads distinct keys, and with read-through loads the absent ones together. */
  Map<K, V> getAll(List<K> keys);

  /** Returns whether there is a loader, with or without read-through. */
  boolean hasLoader();

  /** Loads distinct keys in the calling thread. */
  void loadAll(List<K> keys, boolean replaceExisting);

  /** Returns whether a key has a live entry. */
  boolean containsKey(K key);

  /** Returns a key's value with no other effect. */
  @Nullable V peek(K key);

  /** Carries out a decision about one key, and returns its result. */
  <R> @Nullable R apply(K key, Kind kind, Decision<K, V, R> decision);

  /** Writes a value whose type has been checked. */
  default void put(K key, V value) {
    apply(key, Kind.WRITE, entry -> entry.put(value));
  }

  /**
   * Like {@link #put(Object, Object)} with a lifetime in nanoseconds; returns the value replaced.
   */
  default @Nullable V put(K key, V value, long lifetime) {
    return apply(key, Kind.WRITE, entry -> entry.put(value, lifetime) ? entry.oldValue() : null);
  }

  /** Carries out a conditional write, and returns whether the condition held. */
  default boolean test(K key, Decision<K, V, Boolean> decision) {
    return Boolean.TRUE.equals(apply(key, Kind.READ_AND_WRITE, decision));
  }

  /** Carries out a write for each of some distinct keys, and then throws the first failure. */
  void applyAll(Collection<K> keys, Decision<K, V, Boolean> decision);

  /** Removes every entry, with no writer and no event. */
  void clear();

  /** Removes the keys that have, or are about to get, an entry by another thread's doing. */
  void removeAll();

  /** Walks over the entries. A removal first runs {@code checkOpen}. */
  Iterator<Cache.Entry<K, V>> iterator(Runnable checkOpen);
}
