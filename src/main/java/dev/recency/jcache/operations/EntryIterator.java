package dev.recency.jcache.operations;

import java.util.Iterator;
import java.util.NoSuchElementException;
import javax.cache.Cache;
import org.jspecify.annotations.Nullable;

/** A lazy walk over a cache's entries. Each counts as a hit and an access, but not as a use. */
public final class EntryIterator<K, V, T> implements Iterator<Cache.Entry<K, V>> {
  /** Where the entries lie, each of which is met as a {@code T}. */
  public interface Ground<K, T> {
    /** Returns the key of an entry. */
    K key(T met);

    /** Returns the stored value, or null if the entry is not live now. */
    @Nullable Object stored(T met);

    /** Counts the hit and the access. */
    void visit(T met);

    /** Removes the entry's key. */
    void remove(T met);
  }

  private final Iterator<T> walk;
  private final Ground<K, T> ground;
  private final Codec<K, V> codec;
  private final Runnable checkOpen;
  private @Nullable Pair<T, Object> promised;
  private @Nullable T returned;

  /** Makes one whose removals first run {@code checkOpen}. */
  public EntryIterator(
      Iterator<T> walk, Ground<K, T> ground, Codec<K, V> codec, Runnable checkOpen) {
    this.walk = walk;
    this.ground = ground;
    this.codec = codec;
    this.checkOpen = checkOpen;
  }

  @Override
  public boolean hasNext() {
    while (promised == null && walk.hasNext()) {
      promised = lookUp(walk.next());
    }
    return promised != null;
  }

  @Override
  public Cache.Entry<K, V> next() {
    Pair<T, Object> entry = takePromised();
    // Time has passed since hasNext. What it saw is returned only if nothing live is left.
    Pair<T, Object> current = lookUp(entry.getKey());
    if (current != null || hasNext()) {
      entry = current != null ? current : takePromised();
    }
    ground.visit(entry.getKey());
    returned = entry.getKey();
    return new Pair<>(codec.copyKey(ground.key(entry.getKey())), codec.thaw(entry.getValue()));
  }

  @Override
  public void remove() {
    T met = returned;
    if (met == null) {
      throw new IllegalStateException("Each remove() needs a next() before it");
    }
    returned = null;
    checkOpen.run();
    ground.remove(met);
  }

  private Pair<T, Object> takePromised() {
    Pair<T, Object> entry = hasNext() ? promised : null;
    if (entry == null) {
      throw new NoSuchElementException();
    }
    promised = null;
    return entry;
  }

  private @Nullable Pair<T, Object> lookUp(T met) {
    Object stored = ground.stored(met);
    return stored == null ? null : new Pair<>(met, stored);
  }
}
