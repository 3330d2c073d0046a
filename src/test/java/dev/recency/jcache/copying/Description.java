package dev.recency.jcache.copying;

import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Date;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;

/**
 * All that a program can observe of an object graph, as text: classes, fields (transient ones too),
 * order of iteration, and which references lead to the same mutable object.
 */
final class Description {
  private final IdentityHashMap<Object, Integer> numbers = new IdentityHashMap<>();
  private final List<Object> mutables = new ArrayList<>();
  private final StringBuilder text = new StringBuilder();

  Description(Object root) {
    describe(root);
  }

  String text() {
    return text.toString();
  }

  /** Returns the objects whose identity matters, in the order met. */
  List<Object> mutables() {
    return mutables;
  }

  /** Changes the graph, to bring out what a view views and whether a map is in access order. */
  @SuppressWarnings({"unchecked", "JavaUtilDate", "ReturnValueIgnored"})
  void disturb() {
    for (Object object : mutables) {
      if (object instanceof ArrayList
          || object instanceof LinkedList
          || object instanceof HashSet) {
        ((Collection<Object>) object).add("added");
      } else if (object instanceof HashMap<?, ?> map) {
        map.get(0);
        ((Map<Object, Object>) map).put("added", "added");
      } else if (object instanceof Object[] array) {
        array[0] = "replaced";
      } else if (object instanceof Date date) {
        date.setTime(1);
      } else if (object instanceof Samples.Plain plain) {
        plain.right = "replaced";
      }
    }
  }

  private void describe(Object value) {
    if (value == null || isImmutableLeaf(value)) {
      text.append(value).append(value == null ? "" : ":" + value.getClass().getName()).append(' ');
      return;
    }
    if (!isDeeplyImmutable(value)) {
      Integer earlier = numbers.putIfAbsent(value, numbers.size());
      text.append('#').append(numbers.get(value)).append(' ');
      if (earlier != null) {
        return;
      }
      mutables.add(value);
    }
    text.append(value.getClass().getName()).append("(");
    describeFields(value);
    describeContents(value);
    text.append(")\n");
  }

  private void describeFields(Object value) {
    for (Class<?> type = value.getClass();
        !type.getModule().isNamed();
        type = type.getSuperclass()) {
      for (Field field : type.getDeclaredFields()) {
        if (!Modifier.isStatic(field.getModifiers())) {
          text.append(field.getName()).append('=');
          describe(read(field, value));
        }
      }
    }
  }

  private void describeContents(Object value) {
    if (value.getClass().isArray()) {
      for (int i = 0; i < Array.getLength(value); i++) {
        describe(Array.get(value, i));
      }
    } else if (value instanceof Collection<?> collection) {
      collection.forEach(this::describe);
      if (isUnmodifiable(value) && value instanceof List<?> list) {
        text.append(toleratesNull(list));
      } else if (value instanceof HashSet<?> set) {
        set.forEach(element -> text.append(set.contains(element)));
      }
    } else if (value instanceof Map<?, ?> map) {
      describe(value instanceof SortedMap<?, ?> sorted ? sorted.comparator() : null);
      map.forEach(
          (key, mapped) -> {
            describe(key);
            describe(mapped);
            text.append(value instanceof HashMap && map.containsKey(key));
          });
    } else if (value instanceof Map.Entry<?, ?> entry) {
      describe(entry.getKey());
      describe(entry.getValue());
    } else if (value instanceof AtomicReferenceArray<?> array) {
      describe(array.get(0));
      describe(array.get(1));
    } else if (value instanceof AtomicReference<?> reference) {
      describe(reference.get());
    } else if (value instanceof Date
        || value instanceof Number
        || value instanceof CharSequence
        || value instanceof BitSet
        || value instanceof AtomicBoolean) {
      text.append(value);
    }
  }

  private static boolean toleratesNull(List<?> list) {
    try {
      return list.indexOf(null) >= -1;
    } catch (NullPointerException refused) {
      return false;
    }
  }

  private static boolean isDeeplyImmutable(Object value) {
    if (value instanceof Samples.Pair pair) {
      return isDeeplyImmutable(pair.first()) && isDeeplyImmutable(pair.second());
    }
    if (value != null && isUnmodifiable(value)) {
      Object[] parts =
          value instanceof Map<?, ?> map
              ? MutableContainers.keysAndValues(map)
              : ((Collection<?>) value).toArray();
      return Arrays.stream(parts).allMatch(Description::isDeeplyImmutable);
    }
    return value == null || isImmutableLeaf(value);
  }

  private static boolean isUnmodifiable(Object value) {
    String name = value.getClass().getName();
    return name.startsWith("java.util.ImmutableCollections$")
        || name.startsWith("java.util.Collections$Singleton")
        || name.startsWith("java.util.Collections$CopiesList")
        || name.startsWith("java.util.Collections$Empty");
  }

  private static boolean isImmutableLeaf(Object value) {
    return value instanceof String
        || value instanceof Character
        || value instanceof Boolean
        || value instanceof Class
        || value instanceof UUID
        || (value instanceof Number
            && value instanceof Comparable
            && !(value instanceof Samples.MutableDecimal))
        || value instanceof Enum
        || value instanceof Temporal
        || value instanceof Locale
        || value == Samples.Singleton.INSTANCE;
  }

  private static Object read(Field field, Object owner) {
    try {
      field.setAccessible(true);
      return field.get(owner);
    } catch (IllegalAccessException e) {
      throw new LinkageError(field.toString(), e);
    }
  }
}
