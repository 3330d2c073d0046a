package dev.recency.jcache.operations;

import javax.cache.Cache;

/** A key and a value, as an iterator or a writer gets them. Equal only to itself. */
public final class Pair<K, V> implements Cache.Entry<K, V> {
  private final K key;
  private final V value;

  /** Pairs them, copying neither. */
  public Pair(K key, V value) {
    this.key = key;
    this.value = value;
  }

  @Override
  public K getKey() {
    return key;
  }

  @Override
  public V getValue() {
    return value;
  }

  @Override
  public <T> T unwrap(Class<T> type) {
    return Unwrapping.unwrap(this, type);
  }

  @Override
  public String toString() {
    return key + ":" + value;
  }
}
