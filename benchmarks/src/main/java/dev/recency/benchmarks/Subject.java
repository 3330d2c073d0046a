package dev.recency.benchmarks;

import org.jspecify.annotations.Nullable;

/**
 * A cache under measurement. A measuring JVM loads one implementation, so the compiler inlines it.
 */
public interface Subject extends AutoCloseable {
  /** Returns the key's value, or null. */
  @Nullable Object get(Object key);

  /** Stores a value. */
  void put(Object key, Object value);

  /** Returns whether the key is present, without using it. */
  boolean contains(Object key);

  /** Removes the key. */
  void remove(Object key);

  /** Reads through an entry processor, which only JCache has. */
  default @Nullable Object invoke(Object key) {
    throw new UnsupportedOperationException("This cache has no entry processors");
  }

  /** Returns the hits that the cache has counted. */
  default long hits() {
    throw new UnsupportedOperationException("This cache has no statistics");
  }

  @Override
  default void close() {}
}
