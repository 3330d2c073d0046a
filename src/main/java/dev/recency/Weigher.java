package dev.recency;

import org.jspecify.annotations.Nullable;

/** Says how much of a cache's maximum weight an entry takes. It is asked at every write. */
@FunctionalInterface
public interface Weigher<K, V extends @Nullable Object> {
  /** Returns the entry's weight, from 0. A negative weight fails the write. */
  long weigh(K key, V value);
}
