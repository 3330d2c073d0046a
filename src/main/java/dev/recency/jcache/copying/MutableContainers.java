package dev.recency.jcache.copying;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Shapes for the JDK's commonest collections that start empty and are added to. They are quicker
 * than the collections' own hooks, and do not recurse. Hash tables get the size that
 * deserialization gives them, because their order of iteration depends on it.
 */
final class MutableContainers {
  private static final boolean HASH_MAP_ROUNDS_UP = Runtime.version().feature() >= 19;

  /** Deserialization builds a tree or an array set in linear time, which adding does not. */
  private static final int MOST_COMPARED = 32;

  private MutableContainers() {}

  @SuppressWarnings({"JdkObsolete", "NullAway"}) // Each gets only what the original held.
  static void addTo(Map<Class<?>, Plan> plans) {
    plans.put(ArrayList.class, new ArrayListShape());
    plans.put(LinkedList.class, new CollectionShape(size -> new LinkedList<>()));
    plans.put(ArrayDeque.class, new CollectionShape(ArrayDeque::new));
    plans.put(CopyOnWriteArraySet.class, new CollectionShape(size -> new CopyOnWriteArraySet<>()));
    plans.put(TreeSet.class, new CollectionShape(size -> new TreeSet<>()));
    plans.put(HashSet.class, new CollectionShape(size -> new HashSet<>(setCapacity(size))));
    plans.put(
        LinkedHashSet.class, new CollectionShape(size -> new LinkedHashSet<>(setCapacity(size))));
    plans.put(HashMap.class, new MapShape(size -> new HashMap<>(mapCapacity(size))));
    plans.put(LinkedHashMap.class, new MapShape(size -> new LinkedHashMap<>(mapCapacity(size))));
    plans.put(TreeMap.class, new MapShape(size -> new TreeMap<>()));
    plans.put(
        ConcurrentHashMap.class,
        new MapShape(
            size -> size == 0 ? new ConcurrentHashMap<>() : new ConcurrentHashMap<>(size)));
  }

  /** Returns a map's keys and values in turn. */
  static @Nullable Object[] keysAndValues(Map<?, ?> map) {
    List<@Nullable Object> parts = new ArrayList<>(2 * map.size());
    for (Map.Entry<?, ?> entry : map.entrySet()) {
      parts.add(entry.getKey());
      parts.add(entry.getValue());
    }
    return parts.toArray();
  }

  private static int setCapacity(int size) {
    return (int) (size * (1 / Probe.DEFAULT_LOAD_FACTOR));
  }

  private static int mapCapacity(int size) {
    double needed = size / (double) Probe.DEFAULT_LOAD_FACTOR;
    return Math.max(16, (int) (HASH_MAP_ROUNDS_UP ? Math.ceil(needed) : needed + 1));
  }

  /** Tells whether a container made with no settings will behave like this one. */
  private static boolean isOrdinary(Object container, Probe probe) throws IOException {
    if (container instanceof HashMap || container instanceof HashSet) {
      return probe.hasDefaultSettings(container);
    }
    if (container instanceof SortedSet<?> set) {
      return set.comparator() == null && mayCompare(set);
    }
    if (container instanceof SortedMap<?, ?> map) {
      return map.comparator() == null && mayCompare(map.keySet());
    }
    return !(container instanceof CopyOnWriteArraySet<?> set) || mayCompare(set);
  }

  /** Deserialization compares no keys, so we may only where nobody can tell. */
  private static boolean mayCompare(Collection<?> keys) {
    return keys.size() <= MOST_COMPARED
        && keys.stream()
            .allMatch(key -> key != null && Plans.of(key.getClass()) == Plan.Whole.SHARE);
  }

  private static class CollectionShape extends Shape.Fillable {
    private final IntFunction<Collection<@Nullable Object>> factory;

    CollectionShape(IntFunction<Collection<@Nullable Object>> factory) {
      super(0, Trait.GROWS);
      this.factory = factory;
    }

    @Override
    @Nullable Object @Nullable [] split(Object value, Probe probe) throws IOException {
      return isOrdinary(value, probe) ? ((Collection<?>) value).toArray() : null;
    }

    @Override
    Object allocate(int count) {
      return factory.apply(count);
    }

    @Override
    void fill(Object target, @Nullable Object[] slots, int from, int count, int[] numbers, int at) {
      @SuppressWarnings("unchecked")
      var collection = (Collection<@Nullable Object>) target;
      for (int slot = from; slot < from + count; slot++) {
        collection.add(slots[slot]);
      }
    }
  }

  /** The commonest container of all is spared the interface calls. */
  private static final class ArrayListShape extends CollectionShape {
    ArrayListShape() {
      super(size -> new ArrayList<>(size));
    }

    @Override
    @Nullable Object[] split(Object value, Probe probe) {
      return ((ArrayList<?>) value).toArray();
    }

    @Override
    Object build(@Nullable Object[] slots, int from, int count, int[] numbers, int at) {
      List<@Nullable Object> list = new ArrayList<>(count);
      for (int slot = from; slot < from + count; slot++) {
        list.add(slots[slot]);
      }
      return list;
    }
  }

  private static final class MapShape extends Shape.Fillable {
    private final IntFunction<Map<@Nullable Object, @Nullable Object>> factory;

    MapShape(IntFunction<Map<@Nullable Object, @Nullable Object>> factory) {
      super(0, Trait.GROWS);
      this.factory = factory;
    }

    @Override
    @Nullable Object @Nullable [] split(Object value, Probe probe) throws IOException {
      return isOrdinary(value, probe) ? keysAndValues((Map<?, ?>) value) : null;
    }

    @Override
    Object allocate(int count) {
      return factory.apply(count / 2);
    }

    @Override
    void fill(Object target, @Nullable Object[] slots, int from, int count, int[] numbers, int at) {
      @SuppressWarnings("unchecked")
      var map = (Map<@Nullable Object, @Nullable Object>) target;
      for (int slot = from; slot < from + count; slot += 2) {
        map.put(slots[slot], slots[slot + 1]);
      }
    }
  }
}
