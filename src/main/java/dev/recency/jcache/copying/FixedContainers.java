package dev.recency.jcache.copying;

import static dev.recency.jcache.copying.Shape.Trait.DISGUISED;
import static dev.recency.jcache.copying.Shape.Trait.UNMODIFIABLE;
import static java.util.Objects.requireNonNull;

import dev.recency.jcache.copying.Shape.Trait;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Shapes for the JDK's collections that a factory method makes from their finished contents. */
final class FixedContainers {
  private FixedContainers() {}

  @SuppressWarnings("JdkObsolete") // A list without random access gets a view of another class.
  static void addTo(Map<Class<?>, Plan> plans) {
    Splitter elements = (value, probe) -> ((Collection<?>) value).toArray();
    Splitter entries = (value, probe) -> MutableContainers.keysAndValues((Map<?, ?>) value);

    var list = new Made(FixedContainers::splitList, FixedContainers::list, UNMODIFIABLE, DISGUISED);
    add(plans, list, List.of(), List.of(1));
    var set = new Made(elements, FixedContainers::set, UNMODIFIABLE, DISGUISED);
    add(plans, set, Set.of(), Set.of(1));
    var map = new Made(entries, FixedContainers::map, UNMODIFIABLE, DISGUISED);
    add(plans, map, Map.of(), Map.of(1, 1));

    Factory singletonList = (slots, from, to) -> Collections.singletonList(slots[from]);
    add(plans, new Made(elements, singletonList, UNMODIFIABLE), Collections.singletonList(1));
    Factory singletonSet = (slots, from, to) -> Collections.singleton(slots[from]);
    add(plans, new Made(elements, singletonSet, UNMODIFIABLE), Collections.singleton(1));
    Factory singletonMap =
        (slots, from, to) -> Collections.singletonMap(slots[from], slots[to - 1]);
    add(plans, new Made(entries, singletonMap, UNMODIFIABLE), Collections.singletonMap(1, 1));

    Factory copies =
        (slots, from, to) -> Collections.nCopies((int) requireNonNull(slots[from]), slots[to - 1]);
    add(
        plans,
        new Made(FixedContainers::splitCopies, copies, UNMODIFIABLE),
        Collections.nCopies(2, 1));

    addView(plans, Object[].class, new Object[0], v -> Arrays.asList((Object[]) v));
    add(
        plans,
        view(List.class, viewed -> Collections.unmodifiableList((List<?>) viewed), DISGUISED),
        Collections.unmodifiableList(new ArrayList<>()),
        Collections.unmodifiableList(new LinkedList<>()));
    addView(
        plans,
        Collection.class,
        List.of(),
        v -> Collections.unmodifiableCollection((Collection<?>) v));
    addView(plans, Set.class, new TreeSet<>(), v -> Collections.unmodifiableSet((Set<?>) v));
    addView(
        plans,
        SortedSet.class,
        new TreeSet<>(),
        v -> Collections.unmodifiableSortedSet((SortedSet<?>) v));
    addView(plans, Map.class, new TreeMap<>(), v -> Collections.unmodifiableMap((Map<?, ?>) v));
    addView(
        plans,
        SortedMap.class,
        new TreeMap<>(),
        v -> Collections.unmodifiableSortedMap((SortedMap<?, ?>) v));

    var enumSet = new Made(FixedContainers::splitEnumSet, FixedContainers::enumSet, DISGUISED);
    add(plans, enumSet, EnumSet.noneOf(Trait.class));
  }

  /** These classes are private to the JDK, so samples name them. */
  private static void add(Map<Class<?>, Plan> plans, Shape shape, Object... samples) {
    for (Object sample : samples) {
      plans.put(sample.getClass(), shape);
    }
  }

  private static void addView(
      Map<Class<?>, Plan> plans, Class<?> viewed, Object sample, UnaryOperator<Object> factory) {
    add(plans, view(viewed, factory), factory.apply(sample));
  }

  /** A view's one part is what it views, which the rest of the graph may also refer to. */
  private static Shape view(Class<?> type, UnaryOperator<Object> factory, Trait... traits) {
    return new Made(
        (value, probe) -> {
          Object viewed = probe.viewedBy(value);
          return type.isInstance(viewed) ? new Object[] {viewed} : null;
        },
        (slots, from, to) -> factory.apply(requireNonNull(slots[from])),
        traits);
  }

  private static @Nullable Object[] splitCopies(Object value, Probe probe) throws IOException {
    List<?> list = (List<?>) value;
    return new Object[] {list.size(), list.isEmpty() ? probe.viewedBy(list) : list.get(0)};
  }

  /** An extra last part tells {@code Stream.toList}, which tolerates null, from {@code List.of}. */
  @SuppressWarnings("ReferenceEquality")
  private static @Nullable Object[] splitList(Object value, Probe probe) {
    List<?> list = (List<?>) value;
    @Nullable Object[] parts = list.toArray(new Object[list.size() + 1]);
    boolean holdsNull = Arrays.asList(parts).indexOf(null) < list.size();
    parts[list.size()] = holdsNull || List.copyOf(list) != list;
    return parts;
  }

  private static Object list(@Nullable Object[] slots, int from, int to) {
    int last = to - 1;
    return Boolean.TRUE.equals(slots[last])
        ? Arrays.stream(slots, from, last).toList()
        : List.of(Arrays.copyOfRange(slots, from, last));
  }

  private static Object set(@Nullable Object[] slots, int from, int to) {
    return Set.of(Arrays.copyOfRange(slots, from, to));
  }

  private static Object map(@Nullable Object[] slots, int from, int to) {
    var entries = new Map.Entry<?, ?>[(to - from) / 2];
    for (int i = 0; i < entries.length; i++) {
      int key = from + 2 * i;
      entries[i] = Map.entry(requireNonNull(slots[key]), requireNonNull(slots[key + 1]));
    }
    return Map.ofEntries(entries);
  }

  /** An extra last part is the enum's class, which a set shows only through some constant. */
  private static @Nullable Object @Nullable [] splitEnumSet(Object value, Probe probe) {
    EnumSet<?> set = (EnumSet<?>) value;
    EnumSet<?> witnesses = set.isEmpty() ? EnumSet.complementOf(set) : set;
    if (witnesses.isEmpty()) {
      return null;
    }
    @Nullable Object[] parts = set.toArray(new Object[set.size() + 1]);
    parts[parts.length - 1] = witnesses.iterator().next().getDeclaringClass();
    return parts;
  }

  @SuppressWarnings("unchecked")
  private static <E extends Enum<E>> Object enumSet(@Nullable Object[] slots, int from, int to) {
    EnumSet<E> set = EnumSet.noneOf((Class<E>) requireNonNull(slots[to - 1]));
    for (int slot = from; slot < to - 1; slot++) {
      set.add((E) requireNonNull(slots[slot]));
    }
    return set;
  }

  private interface Splitter {
    @Nullable Object @Nullable [] split(Object value, Probe probe) throws IOException;
  }

  private interface Factory {
    Object make(@Nullable Object[] slots, int from, int to);
  }

  private static final class Made extends Shape {
    private final Splitter splitter;
    private final Factory factory;

    Made(Splitter splitter, Factory factory, Trait... traits) {
      super(0, traits);
      this.splitter = splitter;
      this.factory = factory;
    }

    @Override
    @Nullable Object @Nullable [] split(Object value, Probe probe) throws IOException {
      return splitter.split(value, probe);
    }

    @Override
    Object build(@Nullable Object[] slots, int from, int count, int[] numbers, int at) {
      return factory.make(slots, from, from + count);
    }
  }
}
