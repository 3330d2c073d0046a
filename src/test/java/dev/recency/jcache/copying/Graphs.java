package dev.recency.jcache.copying;

import dev.recency.jcache.copying.Samples.Colour;
import dev.recency.jcache.copying.Samples.Plain;
import java.io.Serializable;
import java.math.BigDecimal;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.AbstractMap.SimpleEntry;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.Date;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Hashtable;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.Vector;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Function;
import java.util.stream.Stream;

/** Builds an object graph from a list of node descriptions, which jqwik generates and shrinks. */
@SuppressWarnings({"JdkObsolete", "JavaUtilDate", "ImmutableEnumChecker"})
final class Graphs {

  /** A node refers to the nodes that are {@code left} and {@code right} places before it. */
  record Node(Kind kind, int left, int right, long number) {}

  enum Kind {
    IMMUTABLE(Parts::immutable),
    PRIMITIVE_ARRAY(Parts::primitiveArray),
    DATE(p -> p.isEven() ? new Date(p.number) : Timestamp.from(Instant.ofEpochSecond(5, p.size()))),
    PLAIN(p -> p.plain(new Plain())),
    PRIMITIVES(p -> p.plain(new Samples.Primitives(p.number))),
    DERIVED(p -> new Samples.Derived(p.left())),
    ARRAY(p -> p.array(p.isEven() ? new Object[2] : new Serializable[2])),
    ARRAY_LIST(p -> p.list(new ArrayList<>())),
    LINKED_LIST(p -> p.list(new LinkedList<>())),
    DEQUE(p -> p.list(new ArrayDeque<>())),
    HASH_SET(p -> p.set(p.isEven() ? new HashSet<>() : new LinkedHashSet<>())),
    HASH_MAP(p -> p.map(p.isEven() ? new HashMap<>() : new LinkedHashMap<>())),
    CONCURRENT_MAP(p -> p.map(new ConcurrentHashMap<>())),
    TREE(p -> p.isEven() ? new TreeSet<>(Set.of(3, 1)) : new TreeMap<>(Map.of("k", p.left()))),
    ENUM_SET(p -> p.isEven() ? EnumSet.noneOf(Colour.class) : EnumSet.of(Colour.GREEN)),
    LIST_OF(p -> p.isEven() ? List.of(p.left()) : List.of(p.left(), p.right(), 3)),
    STREAMED_LIST(p -> Stream.of(p.left(), p.isEven() ? null : p.right()).toList()),
    SET_OF(p -> p.isEven() ? Set.of(p.key(p.left())) : Collections.singleton(p.left())),
    MAP_OF(p -> Map.of(p.key(p.left()), p.right())),
    SINGLETON(
        p ->
            p.isEven()
                ? Collections.singletonList(p.left())
                : Collections.singletonMap(p.left(), p.right())),
    VIEW(Parts::view),
    RECORD(p -> new Samples.Pair(p.left(), p.number, p.right())),
    // From here on, the kinds that have hooks or need real serialization.
    COUNTING_RECORD(p -> new Samples.Counting(0, "", p.left())),
    REBUILDING(p -> p.plain(p.isEven() ? new Samples.Rebuilding() : new Samples.RebuildingChild())),
    NESTING(Parts::nesting),
    RESOLVING(p -> new Samples.Singleton()),
    REPLACING(p -> p.plain(new Samples.Replacing())),
    SELF_REPLACING(p -> p.plain(new Samples.ReplacingWithItsOwnKind())),
    READING_FIELDS(p -> p.plain(new Samples.ReadingFields())),
    WRITING(Parts::writing),
    LISTING(p -> p.plain(new Samples.Listing())),
    EXTERNAL(p -> p.plain(new Samples.External())),
    TUNED_SET(p -> p.set(p.isEven() ? new HashSet<>(1, 4) : new LinkedHashSet<>(1, 4))),
    TUNED_MAP(p -> p.map(p.isEven() ? new HashMap<>(1, 4) : new LinkedHashMap<>(1, 0.75f, true))),
    REVERSED_TREE(p -> p.numbers(new TreeSet<>(Collections.reverseOrder()))),
    SUBCLASS(p -> p.isEven() ? new Samples.MutableDecimal(p.left()) : new Samples.TaggedDate(1)),
    LIST_SUBCLASS(p -> p.list(new Samples.TaggedList())),
    MAP_SUBCLASS(p -> p.map(new Samples.BoundedMap(p.isEven()))),
    MIXING(p -> p.plain(new Samples.Mixing(p.number))),
    PUTTING_FIELDS(p -> new Samples.PuttingFields(p.number, p.left())),
    READING_LESS(p -> p.plain(new Samples.ReadingLess())),
    UNSHARING(p -> p.plain(new Samples.Unsharing())),
    ENUM_MAP(Parts::enumMap),
    SORTED_MAP(
        p ->
            p.sorted(
                p.isEven()
                    ? new TreeMap<>(new Samples.ByText())
                    : new ConcurrentSkipListMap<>(new Samples.ByText()))),
    OTHER_LIST(p -> p.list(p.isEven() ? new CopyOnWriteArrayList<>() : new Vector<>())),
    OTHER_QUEUE(
        p -> p.list(p.isEven() ? new ConcurrentLinkedQueue<>() : new LinkedBlockingQueue<>())),
    OTHER_MAP(
        p -> p.map(p.isEven() ? new Hashtable<>() : Collections.synchronizedMap(new HashMap<>()))),
    ENTRY(
        p ->
            p.isEven()
                ? new SimpleEntry<>(p.left(), p.right())
                : Collections.nCopies(p.size(), p.left())),
    JDK_VALUE(Parts::jdkValue),
    ATOMIC(Parts::atomic),
    CLOSED(Parts::closed);

    private final Function<Parts, Object> maker;

    Kind(Function<Parts, Object> maker) {
      this.maker = maker;
    }
  }

  private final List<Object> made = new ArrayList<>();
  private final List<Runnable> wiring = new ArrayList<>();
  private final boolean cyclic;

  private Graphs(boolean cyclic) {
    this.cyclic = cyclic;
  }

  /** Returns the last node. In a cyclic graph, places count round, so mutable nodes reach ahead. */
  static Object build(List<Node> nodes, boolean cyclic) {
    var graph = new Graphs(cyclic);
    for (Node node : nodes) {
      graph.made.add(node.kind().maker.apply(graph.new Parts(node)));
    }
    graph.wiring.forEach(Runnable::run);
    return graph.made.get(nodes.size() - 1);
  }

  private final class Parts {
    private final Node node;
    private final long number;
    private final int index = made.size();

    Parts(Node node) {
      this.node = node;
      this.number = node.number();
    }

    Object left() {
      return before(node.left());
    }

    Object right() {
      return before(node.right());
    }

    private Object before(int places) {
      if (cyclic && !made.isEmpty()) {
        return made.get(Math.floorMod(index - places, made.size()));
      }
      return places <= index ? made.get(index - places) : "leaf";
    }

    boolean isEven() {
      return number % 2 == 0;
    }

    int size() {
      return Math.floorMod(number >> 1, 27);
    }

    /** Keeps out of hash tables what hashes by identity, or could hash round a cycle. */
    Object key(Object candidate) {
      return candidate instanceof Plain ? candidate : "key";
    }

    Object immutable() {
      List<Object> values =
          List.of(
              "text",
              number,
              'c',
              0.5,
              BigDecimal.valueOf(number, 2),
              LocalDate.EPOCH,
              Instant.EPOCH.atZone(ZoneId.of("Europe/Paris")),
              new UUID(number, 1),
              Locale.CANADA,
              Colour.GREEN,
              int.class,
              Plain[].class,
              Collections.emptyList());
      return values.get(size() % values.size());
    }

    Object primitiveArray() {
      Object[] arrays = {
        new byte[] {1}, new short[] {2}, new char[] {'3'}, new int[] {4},
        new long[] {number}, new float[] {6}, new double[] {7}, new boolean[] {true}
      };
      return arrays[size() % arrays.length];
    }

    Plain plain(Plain plain) {
      plain.name = "node " + index;
      wiring.add(() -> plain.left = left());
      wiring.add(() -> plain.right = right());
      return plain;
    }

    Object nesting() {
      var nesting = new Samples.Nesting();
      nesting.inner = isEven() ? new Samples.Nesting() : right();
      return plain(nesting);
    }

    Object writing() {
      var writing = new Samples.Writing();
      writing.extra = left();
      return isEven() ? plain(writing) : writing;
    }

    Object array(Object[] array) {
      wiring.add(() -> array[0] = left());
      wiring.add(() -> array[1] = right());
      return array;
    }

    Object list(Collection<Object> list) {
      wiring.add(() -> Collections.addAll(list, left(), right()));
      return list;
    }

    Object set(Set<Object> set) {
      wiring.add(() -> Collections.addAll(set, key(left()), key(right())));
      return numbers(set);
    }

    Object numbers(Set<Object> set) {
      for (int i = 0; i < size(); i++) {
        set.add(i * 37);
      }
      return set;
    }

    Object map(Map<Object, Object> map) {
      for (int i = 0; i < size(); i++) {
        map.put(i * 37, i);
      }
      wiring.add(() -> map.put(key(left()), right()));
      return map;
    }

    Object enumMap() {
      Map<Colour, Object> map = new EnumMap<>(Colour.class);
      wiring.add(() -> map.compute(Colour.GREEN, (key, old) -> isEven() ? left() : null));
      return map;
    }

    Object sorted(Map<Object, Object> map) {
      for (int i = 0; i < 2 * size(); i++) {
        map.put(i * 37, i);
      }
      wiring.add(() -> map.put("key", right()));
      return map;
    }

    Object jdkValue() {
      List<Object> values =
          List.of(
              new AtomicLong(number),
              new AtomicInteger((int) number),
              new AtomicBoolean(isEven()),
              BitSet.valueOf(new long[] {number, 1}),
              new StringBuilder().appendCodePoint(0x1F375).reverse(),
              new StringBuffer("text"),
              new CopyOnWriteArraySet<>(List.of(3, "a", 2)),
              new PriorityQueue<>(List.of(3, 1, 2)));
      return values.get(size() % values.size());
    }

    Object atomic() {
      var reference = new AtomicReference<>();
      wiring.add(() -> reference.set(left()));
      return reference;
    }

    Object closed() {
      var array = new AtomicReferenceArray<>(2);
      wiring.add(() -> array.set(0, left()));
      wiring.add(() -> array.set(1, isEven() ? right() : null));
      return array;
    }

    Object view() {
      Object viewed = left();
      if (viewed instanceof Object[] array) {
        return Arrays.asList(array);
      } else if (viewed instanceof List<?> list) {
        return Collections.unmodifiableList(list);
      } else if (viewed instanceof SortedSet<?> set) {
        return Collections.unmodifiableSortedSet(set);
      } else if (viewed instanceof SortedMap<?, ?> map) {
        return Collections.unmodifiableSortedMap(map);
      } else if (viewed instanceof Queue<?> queue) {
        return Collections.unmodifiableCollection(queue);
      } else if (viewed instanceof Set<?> set) {
        return Collections.unmodifiableSet(set);
      } else if (viewed instanceof Map<?, ?> map) {
        return Collections.unmodifiableMap(map);
      }
      return Arrays.asList(viewed, right());
    }
  }
}
