package dev.recency.jcache;

import dev.recency.LruOperations;
import javax.cache.Cache;

/**
 * A JCache with the operations that an LRU adds, got by {@code cache.unwrap(LruJCache.class)}.
 * Events, copying, write-through and statistics apply to them as to the standard methods, and
 * values are never null. Only Recency implements this interface.
 */
public interface LruJCache<K, V> extends Cache<K, V>, LruOperations<K, V> {
  /** Returns whether the key has a live entry. This is no use, and loads nothing. */
  @Override
  boolean containsKey(K key);
}
