package dev.recency.jcache.copying;

import java.io.IOException;
import java.lang.reflect.Constructor;
import java.util.AbstractMap.SimpleEntry;
import java.util.AbstractMap.SimpleImmutableEntry;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * The JDK's classes whose serial fields, which are closed to us, a public constructor can set. That
 * constructor starts the copies of such a class and of its subclasses; their hooks do the rest.
 */
final class Bases {
  private static final List<Base> ALL =
      List.of(
          new Base(ArrayList.class, types(Collection.class), Bases::placeholders, List.of("size")),
          new Base(
              LinkedHashMap.class,
              types(int.class, float.class, boolean.class),
              (map, probe) -> new Object[] {0, 1f, probe.isInAccessOrder(map)},
              List.of()),
          new Base(
              EnumMap.class,
              types(Class.class),
              (map, probe) -> new Object[] {probe.firstEnumIn(map)},
              List.of()),
          sorted(TreeMap.class),
          sorted(ConcurrentSkipListMap.class),
          entry(SimpleEntry.class),
          entry(SimpleImmutableEntry.class),
          atomic(AtomicBoolean.class, boolean.class, AtomicBoolean::get),
          atomic(AtomicInteger.class, int.class, AtomicInteger::get),
          atomic(AtomicLong.class, long.class, AtomicLong::get),
          atomic(
              AtomicReference.class, Object.class, atomic -> ((AtomicReference<?>) atomic).get()));

  private Bases() {}

  /** Gives the constructor's arguments for a copy of a value. */
  interface Arguments {
    @Nullable Object[] of(Object value, Probe probe) throws IOException;
  }

  private interface Getter<T> {
    @Nullable Object get(T value);
  }

  /** One such class, with the methods that its arguments come from. */
  record Base(Class<?> type, List<Class<?>> parameters, Arguments source, List<String> getters) {
    Constructor<?> constructor() throws NoSuchMethodException {
      return type.getConstructor(parameters.toArray(Class<?>[]::new));
    }

    @Nullable Object[] arguments(Object value, Probe probe) throws IOException {
      return source.of(value, probe);
    }
  }

  /** Returns the base of a class, unless it has none or overrides a getter. */
  static @Nullable Base of(Class<?> type) throws NoSuchMethodException {
    for (Base base : ALL) {
      if (base.type().isAssignableFrom(type)) {
        for (String getter : base.getters()) {
          if (type.getMethod(getter).getDeclaringClass() != base.type()) {
            return null;
          }
        }
        return base;
      }
    }
    return null;
  }

  /** The one field is the size, and the hook then replaces the elements. */
  private static Object[] placeholders(Object list, Probe probe) {
    int size = ((List<?>) list).size();
    return new Object[] {size == 0 ? Collections.emptyList() : Collections.nCopies(size, null)};
  }

  private static Base sorted(Class<?> type) {
    Arguments order = (map, probe) -> new Object[] {((SortedMap<?, ?>) map).comparator()};
    return new Base(type, types(Comparator.class), order, List.of("comparator"));
  }

  private static Base entry(Class<?> type) {
    Arguments pair =
        (value, probe) -> {
          var entry = (Map.Entry<?, ?>) value;
          return new Object[] {entry.getKey(), entry.getValue()};
        };
    return new Base(type, types(Object.class, Object.class), pair, List.of("getKey", "getValue"));
  }

  private static <T> Base atomic(Class<T> type, Class<?> content, Getter<T> getter) {
    Arguments held = (value, probe) -> new Object[] {getter.get(type.cast(value))};
    return new Base(type, types(content), held, List.of());
  }

  private static List<Class<?>> types(Class<?>... types) {
    return List.of(types);
  }
}
