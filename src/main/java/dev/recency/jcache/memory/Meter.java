package dev.recency.jcache.memory;

import dev.recency.core.table.Node;
import dev.recency.jcache.copying.Insides;
import dev.recency.jcache.memory.Anatomy.Hidden;
import java.io.IOException;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Estimates the bytes of heap that an entry keeps alive: its key, its stored value, all that they
 * refer to, and the store's own share. It throws nothing for any value. Thread-safe.
 */
public final class Meter {
  /** The node, and its place in the table and in the arrays by slot, which are seldom full. */
  private static final long OVERHEAD =
      Anatomy.of(Node.Full.class).size() + 4L * Sizes.REFERENCE + 12;

  private final String label;
  private final long bound;
  private final boolean dropsLarger;
  private final Set<String> reported = ConcurrentHashMap.newKeySet();

  /**
   * Makes the meter of the cache that messages call {@code label}.
   *
   * @param bound the size beyond which measuring an entry stops
   * @param dropsLarger whether the cache keeps no such entry
   */
  public Meter(String label, long bound, boolean dropsLarger) {
    this.dropsLarger = dropsLarger;
    this.label = label;
    this.bound = bound;
  }

  /** Returns an entry's size. An object that it refers to more than once counts once. */
  public long weigh(Object key, Object stored) {
    var walk = new Walk();
    walk.add(key);
    walk.add(stored);
    for (Object next = walk.next(); next != null && walk.bytes <= bound; next = walk.next()) {
      walk.open(next);
    }
    if (walk.bytes > bound && dropsLarger) {
      warnOnce(
          "",
          "keeps no entry that is larger than its whole max-memory, as one just was. Raise the bound, or check that no value refers to a large object that others share.");
    }
    return walk.bytes;
  }

  private void warnOnce(String subject, String problem) {
    if (reported.add(subject)) {
      System.getLogger("dev.recency").log(System.Logger.Level.WARNING, label + " " + problem);
    }
  }

  /** The JVM has one instance of each small number. */
  private static boolean isSmallNumber(Object value) {
    return (value instanceof Integer || value instanceof Long || value instanceof Short)
        && ((Number) value).longValue() == ((Number) value).byteValue();
  }

  private static boolean isData(Object value) {
    return value.getClass().isArray()
        || value instanceof Collection
        || value instanceof Map
        || Insides.isFromJdk(value.getClass());
  }

  private final class Walk {
    /**
     * So many objects are compared one by one, which spares a small entry their identity hashes.
     */
    private static final int FEW = 16;

    long bytes = OVERHEAD;

    private final List<Object> found = new ArrayList<>();
    private final Consumer<@Nullable Object> adder = this::add;
    private @Nullable Set<Object> index;
    private int opened;

    void add(@Nullable Object part) {
      if (part != null && !isSmallNumber(part) && isNew(part)) {
        found.add(part);
      }
    }

    @Nullable Object next() {
      return opened < found.size() ? found.get(opened++) : null;
    }

    void open(Object object) {
      try {
        Anatomy anatomy = Anatomy.of(object.getClass());
        bytes += anatomy.size();
        for (Field field : anatomy.fields()) {
          add(field.get(object));
        }
        for (Field field : anatomy.sideFields()) {
          Object part = field.get(object);
          add(part != null && isData(part) ? part : null);
        }
        Hidden hidden = anatomy.hidden();
        bytes += hidden == null ? 0 : hidden.show(object, adder);
      } catch (IOException | IllegalAccessException | RuntimeException | LinkageError obstacle) {
        String type = object.getClass().getTypeName();
        warnOnce(
            type,
            "cannot see all that a %s holds (%s), and so may take more than its max-memory. If that is much, use max-weight and a weigher."
                .formatted(type, obstacle));
      }
    }

    @SuppressWarnings("ReferenceEquality")
    private boolean isNew(Object part) {
      if (index == null && found.size() == FEW) {
        index = Collections.newSetFromMap(new IdentityHashMap<>(4 * FEW));
        index.addAll(found);
      }
      if (index != null) {
        return index.add(part);
      }
      for (int i = 0; i < found.size(); i++) {
        if (found.get(i) == part) {
          return false;
        }
      }
      return true;
    }
  }
}
