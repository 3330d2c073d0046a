package dev.recency;

import org.jspecify.annotations.Nullable;

/**
 * Hears once of every value that leaves a cache, in the order of each key's changes.
 *
 * <p>It runs under no lock and may call the cache. The thread that made the change calls it; for an
 * entry that expires unread, the cache's executor does. An exception that it throws is logged, and
 * the change stands.
 */
@FunctionalInterface
public interface RemovalListener<K, V extends @Nullable Object> {
  /** Called after {@code value} has left the cache. */
  void onRemoval(K key, V value, RemovalCause cause);
}
