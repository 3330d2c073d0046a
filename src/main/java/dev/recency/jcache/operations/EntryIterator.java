package dev.recency.jcache.operations;

import dev.recency.core.Store;
import dev.recency.core.StoredKey;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.function.Consumer;
import javax.cache.Cache;
import org.jspecify.annotations.Nullable;

/** A lazy walk over a cache's entries. Each counts as a hit and an access, but not as a use. */
final class EntryIterator<K, V> implements Iterator<Cache.Entry<K, V>> {
  private final Store<K, Object> store;
  private final Codec<K, V> codec;
  private final Consumer<StoredKey<K>> remover;
  private final Iterator<StoredKey<K>> keys;
  private @Nullable Pair<StoredKey<K>, Object> promised;
  private @Nullable StoredKey<K> returned;

  EntryIterator(Store<K, Object> store, Codec<K, V> codec, Consumer<StoredKey<K>> remover) {
    this.store = store;
    this.codec = codec;
    this.remover = remover;
    this.keys = store.contents().keys().iterator();
  }

  @Override
  public boolean hasNext() {
    while (promised == null && keys.hasNext()) {
      promised = lookUp(keys.next());
    }
    return promised != null;
  }

  @Override
  public Cache.Entry<K, V> next() {
    Pair<StoredKey<K>, Object> entry = takePromised();
    // Time has passed since hasNext. What it saw is returned only if nothing live is left.
    Pair<StoredKey<K>, Object> current = lookUp(entry.getKey());
    if (current != null || hasNext()) {
      entry = current != null ? current : takePromised();
    }
    store.visit(entry.getKey());
    returned = entry.getKey();
    return new Pair<>(codec.copyKey(entry.getKey().key()), codec.thaw(entry.getValue()));
  }

  @Override
  public void remove() {
    StoredKey<K> key = returned;
    if (key == null) {
      throw new IllegalStateException("Each remove() needs a next() before it");
    }
    returned = null;
    remover.accept(key);
  }

  private Pair<StoredKey<K>, Object> takePromised() {
    Pair<StoredKey<K>, Object> entry = hasNext() ? promised : null;
    if (entry == null) {
      throw new NoSuchElementException();
    }
    promised = null;
    return entry;
  }

  private @Nullable Pair<StoredKey<K>, Object> lookUp(StoredKey<K> key) {
    Object stored = store.peekAt(key);
    return stored == null ? null : new Pair<>(key, stored);
  }
}
