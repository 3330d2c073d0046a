package dev.recency.jcache.operations;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import javax.cache.integration.CacheLoader;
import javax.cache.integration.CacheLoaderException;
import org.jspecify.annotations.Nullable;

/** Calls a {@link CacheLoader}, and gives its values in their stored form. */
public final class Loader<K, V> {
  private final String label;
  private final CacheLoader<K, V> loader;
  private final boolean isReadThrough;
  private final Codec<K, V> codec;

  /** Wraps the loader of the cache that messages call {@code label}. */
  public Loader(String label, CacheLoader<K, V> loader, boolean isReadThrough, Codec<K, V> codec) {
    this.label = label;
    this.loader = loader;
    this.isReadThrough = isReadThrough;
    this.codec = codec;
  }

  /** Returns whether a miss calls the loader. */
  public boolean isReadThrough() {
    return isReadThrough;
  }

  /** Returns a key's value, or null. */
  public @Nullable Object load(K key) {
    V value;
    try {
      value = loader.load(key);
    } catch (Exception e) {
      throw failed(e);
    }
    return codec.freezeLoaded(key, value);
  }

  /** Returns a value or null for each key, in order. Keys that were not asked for are ignored. */
  public List<@Nullable Object> loadAll(List<K> keys) {
    Map<K, V> loaded;
    try {
      loaded = loader.loadAll(new LinkedHashSet<>(keys));
    } catch (Exception e) {
      throw failed(e);
    }
    List<@Nullable Object> values = new ArrayList<>(keys.size());
    for (K key : keys) {
      values.add(loaded == null ? null : codec.freezeLoaded(key, loaded.get(key)));
    }
    return values;
  }

  private CacheLoaderException failed(Exception e) {
    return e instanceof CacheLoaderException same
        ? same
        : new CacheLoaderException(label + " could not load: " + e, e);
  }
}
