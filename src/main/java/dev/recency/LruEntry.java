package dev.recency;

import org.jspecify.annotations.Nullable;

/**
 * A key and the value that it had at one moment. It holds no link into the cache.
 *
 * @param key the key
 * @param value the value, null only if null was stored in an {@link LruCache}
 */
public record LruEntry<K, V extends @Nullable Object>(K key, V value) {
  /** Returns {@code key:value}. */
  @Override
  public String toString() {
    return key + ":" + value;
  }
}
