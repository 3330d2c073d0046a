package dev.recency;

import static java.util.Objects.requireNonNull;

import java.util.AbstractCollection;
import java.util.AbstractMap;
import java.util.Collection;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The keys, the values or the entries of a {@link MapView}, as a live collection. Thread-safe. */
abstract class MapParts<K, V extends @Nullable Object, E extends @Nullable Object>
    extends AbstractCollection<E> {
  final MapView<K, V> map;

  MapParts(MapView<K, V> map) {
    this.map = map;
  }

  abstract E partOf(Map.Entry<K, V> entry);

  /** Removes an entry that was picked for its part, unless that part has changed since. */
  boolean removePicked(Map.Entry<K, V> entry) {
    return map.remove(entry.getKey(), entry.getValue());
  }

  @Override
  public int size() {
    return map.size();
  }

  @Override
  public boolean isEmpty() {
    return map.isEmpty();
  }

  @Override
  public void clear() {
    map.clear();
  }

  @Override
  public boolean removeIf(Predicate<? super E> filter) {
    requireNonNull(filter, "filter");
    boolean hasRemoved = false;
    for (Map.Entry<K, V> entry : (Iterable<Map.Entry<K, V>>) map.entries()::iterator) {
      hasRemoved |= filter.test(partOf(entry)) && removePicked(entry);
    }
    return hasRemoved;
  }

  @Override
  public boolean removeAll(Collection<?> unwanted) {
    return removeIf(unwanted::contains);
  }

  @Override
  public boolean retainAll(Collection<?> wanted) {
    requireNonNull(wanted, "wanted");
    return removeIf(part -> !wanted.contains(part));
  }

  @Override
  public Iterator<E> iterator() {
    Iterator<Map.Entry<K, V>> entries = map.entries().iterator();
    return new Iterator<E>() {
      private @Nullable K returned;

      @Override
      public boolean hasNext() {
        return entries.hasNext();
      }

      @Override
      public E next() {
        Map.Entry<K, V> entry = entries.next();
        returned = entry.getKey();
        return partOf(entry);
      }

      @Override
      public void remove() {
        K key = returned;
        if (key == null) {
          throw new IllegalStateException("Each remove() needs a next() before it");
        }
        returned = null;
        map.remove(key);
      }
    };
  }

  /** Promises no size, which may change during the walk. */
  @Override
  public Spliterator<E> spliterator() {
    int distinct = this instanceof Set ? Spliterator.DISTINCT : 0;
    return Spliterators.spliteratorUnknownSize(
        iterator(), Spliterator.CONCURRENT | Spliterator.NONNULL | distinct);
  }

  static final class Values<K, V extends @Nullable Object> extends MapParts<K, V, V> {
    Values(MapView<K, V> map) {
      super(map);
    }

    @Override
    V partOf(Map.Entry<K, V> entry) {
      return entry.getValue();
    }
  }

  private abstract static class Distinct<K, V extends @Nullable Object, E> extends MapParts<K, V, E>
      implements Set<E> {
    Distinct(MapView<K, V> map) {
      super(map);
    }

    @Override
    public boolean removeAll(Collection<?> unwanted) {
      boolean hasRemoved = false;
      for (Object part : unwanted) {
        hasRemoved |= remove(part);
      }
      return hasRemoved;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Set<?> set && set.size() == size() && containsAll(set);
    }

    @Override
    public int hashCode() {
      return stream().mapToInt(Objects::hashCode).sum();
    }
  }

  static final class Keys<K, V extends @Nullable Object> extends Distinct<K, V, K> {
    Keys(MapView<K, V> map) {
      super(map);
    }

    @Override
    K partOf(Map.Entry<K, V> entry) {
      return entry.getKey();
    }

    @Override
    boolean removePicked(Map.Entry<K, V> entry) {
      return remove(entry.getKey());
    }

    @Override
    public boolean contains(@Nullable Object key) {
      return key != null && map.containsKey(key);
    }

    @Override
    public boolean remove(@Nullable Object key) {
      return key != null && map.remove(key) != null;
    }
  }

  static final class Entries<K, V extends @Nullable Object>
      extends Distinct<K, V, Map.Entry<K, V>> {
    Entries(MapView<K, V> map) {
      super(map);
    }

    @Override
    Map.Entry<K, V> partOf(Map.Entry<K, V> entry) {
      return entry;
    }

    @Override
    public boolean contains(@Nullable Object other) {
      return other instanceof Map.Entry<?, ?> entry
          && entry.getKey() != null
          && entry.getValue() != null
          && entry.getValue().equals(map.peek(entry.getKey()));
    }

    @Override
    public boolean remove(@Nullable Object other) {
      return other instanceof Map.Entry<?, ?> entry
          && entry.getKey() != null
          && map.remove(entry.getKey(), entry.getValue());
    }
  }

  @SuppressWarnings("serial") // It is serializable only by its superclass.
  static final class LiveEntry<K, V extends @Nullable Object>
      extends AbstractMap.SimpleEntry<K, V> {
    private final transient Map<K, V> map;

    LiveEntry(Map<K, V> map, K key, V value) {
      super(key, value);
      this.map = map;
    }

    @Override
    public V setValue(V value) {
      map.put(getKey(), value);
      return super.setValue(value);
    }
  }
}
