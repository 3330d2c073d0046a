package dev.recency.jcache.operations;

import dev.recency.core.AsyncLoader;
import dev.recency.jcache.copying.Copier;
import org.jspecify.annotations.Nullable;

/** The border between callers' objects and stored ones: checks types, and copies if by value. */
public final class Codec<K, V> {
  private final Types types;
  private final Copier copier;

  /** Joins the parts. */
  public Codec(Types types, Copier copier) {
    this.types = types;
    this.copier = copier;
  }

  /** Returns a key that shares nothing mutable with the given one, if the cache is by value. */
  public K copyKey(K key) {
    return copier.copy(key);
  }

  /** Returns a caller's value from a stored one. */
  public V thaw(Object stored) {
    return copier.thaw(stored);
  }

  /** Like {@link #thaw}, but null stays null. */
  public @Nullable V thawIfPresent(@Nullable Object stored) {
    return stored == null ? null : thaw(stored);
  }

  Object freeze(V value) {
    return copier.freeze(value);
  }

  /** Checks a loaded value and returns its stored form, or null for none. */
  public @Nullable Object freezeLoaded(K key, @Nullable V value) {
    if (value == null) {
      return null;
    }
    check(key, value);
    return freeze(value);
  }

  /** Returns a loader that gives stored forms. */
  public AsyncLoader<K, Object> freezing(AsyncLoader<K, V> source) {
    return key -> source.start(key).<@Nullable Object>thenApply(value -> freezeLoaded(key, value));
  }

  /** Throws if a key or a value is null or of the wrong type. */
  public void check(K key, V value) {
    types.check(key, value);
  }
}
