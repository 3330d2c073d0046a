package dev.recency.jcache.memory;

import dev.recency.jcache.copying.Insides;
import dev.recency.jcache.memory.Anatomy.Hidden;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.Serializable;
import java.lang.ref.Reference;
import java.lang.reflect.Proxy;
import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Date;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Hashtable;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Consumer;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Works out what the instances of closed classes hold, as the JDK's do: the common ones from their
 * public methods and their known structure, and the rest from what they show to serialization.
 */
final class ClosedClasses {
  private static final long HASH_NODE = Sizes.object(3, Integer.BYTES);
  private static final long LINKED_NODE = Sizes.object(5, Integer.BYTES);
  private static final long INNER_MAP = Sizes.object(4, 4 * Integer.BYTES);

  /** About the length of a serial form that has no data. */
  private static final int FRAME = 8;

  private record Known(Class<?> type, Hidden hidden) {}

  private interface Reader<T> {
    long show(T instance, Consumer<@Nullable Object> parts);
  }

  /** A subclass comes before its superclass. */
  private static final List<Known> KNOWN =
      List.of(
          known(String.class, (text, parts) -> Sizes.array(text.length(), isNarrow(text) ? 1 : 2)),
          known(
              StringBuilder.class,
              (text, parts) -> Sizes.array(text.capacity(), isNarrow(text) ? 1 : 2)),
          known(BigInteger.class, (number, parts) -> Sizes.array(number.bitLength() / 32 + 1, 4)),
          holder(
              BigDecimal.class, number -> number.precision() > 18 ? number.unscaledValue() : null),
          known(Date.class, (date, parts) -> 0),
          holder(LocalDateTime.class, LocalDateTime::toLocalDate, LocalDateTime::toLocalTime),
          holder(OffsetDateTime.class, OffsetDateTime::toLocalDateTime),
          holder(ZonedDateTime.class, ZonedDateTime::toLocalDateTime),
          holder(Optional.class, held -> ((Optional<?>) held).orElse(null)),
          holder(CompletableFuture.class, held -> resultOf((CompletableFuture<?>) held)),
          holder(
              Map.Entry.class,
              held -> ((Map.Entry<?, ?>) held).getKey(),
              held -> ((Map.Entry<?, ?>) held).getValue()),
          holder(Proxy.class, Proxy::getInvocationHandler),
          holder(Reference.class),
          known(ByteBuffer.class, ClosedClasses::showBuffer),
          known(ByteArrayOutputStream.class, (bytes, parts) -> Sizes.array(bytes.size(), 1)),
          known(EnumSet.class, (set, parts) -> 0),
          container(ArrayList.class, size -> size == 0 ? 0 : Sizes.references(Math.max(size, 10))),
          container(LinkedList.class, size -> size * Sizes.object(3, 0)),
          container(LinkedHashMap.class, size -> hashed(size, LINKED_NODE)),
          container(LinkedHashSet.class, size -> INNER_MAP + hashed(size, LINKED_NODE)),
          container(HashMap.class, size -> hashed(size, HASH_NODE)),
          container(HashSet.class, size -> INNER_MAP + hashed(size, HASH_NODE)),
          container(Hashtable.class, size -> hashed(size, HASH_NODE)),
          container(ConcurrentHashMap.class, size -> hashed(size, HASH_NODE)),
          container(TreeMap.class, size -> size * LINKED_NODE),
          container(TreeSet.class, size -> INNER_MAP + size * LINKED_NODE),
          container(ConcurrentSkipListMap.class, size -> size * 3 / 2 * Sizes.object(3, 0)),
          container(List.of(1).getClass(), size -> 0),
          container(List.of().getClass(), Sizes::references),
          container(Set.of(1).getClass(), size -> 0),
          container(Set.of().getClass(), size -> Sizes.references(2 * size)),
          container(Map.of(1, 1).getClass(), size -> 0),
          container(Map.of().getClass(), size -> Sizes.references(4 * size)));

  private ClosedClasses() {}

  /**
   * Returns the way into a class.
   *
   * @param closed the class or its nearest superclass with references that cannot be read
   */
  static Hidden lookInto(Class<?> type, Class<?> closed) {
    for (Known known : KNOWN) {
      if (known.type().isAssignableFrom(closed)) {
        return known.hidden();
      }
    }
    if (closed == AbstractMap.class) {
      return (map, parts) -> 0; // it holds only views
    } else if (Serializable.class.isAssignableFrom(closed)) {
      return (Object instance, Consumer<@Nullable Object> parts) ->
          Math.max(0, Insides.showParts(instance, parts) - FRAME);
    } else if (Collection.class.isAssignableFrom(type) || Map.class.isAssignableFrom(type)) {
      return container(type, Sizes::references).hidden();
    } else if (type.isRecord()) {
      return ClosedClasses::showComponents;
    }
    return (instance, parts) -> {
      throw new IOException("it is closed to reflection, and is not Serializable");
    };
  }

  private static <T> Known known(Class<T> type, Reader<T> reader) {
    return new Known(
        type,
        (Object instance, Consumer<@Nullable Object> parts) ->
            reader.show(type.cast(instance), parts));
  }

  @SafeVarargs
  private static <T> Known holder(Class<T> type, Getter<T>... getters) {
    return known(
        type,
        (instance, parts) -> {
          for (Getter<T> getter : getters) {
            parts.accept(getter.get(instance));
          }
          return 0;
        });
  }

  private interface Getter<T> {
    @Nullable Object get(T instance);
  }

  /** A map's {@code forEach} leaves no view behind, as its {@code entrySet} would. */
  private static Known container(Class<?> type, LongUnaryOperator structure) {
    return new Known(
        type,
        (container, parts) -> {
          if (container instanceof Map<?, ?> map) {
            map.forEach(
                (key, value) -> {
                  parts.accept(key);
                  parts.accept(value);
                });
            return structure.applyAsLong(map.size());
          }
          Collection<?> elements = (Collection<?>) container;
          elements.forEach(parts);
          return structure.applyAsLong(elements.size());
        });
  }

  private static long hashed(long size, long node) {
    long buckets = Math.max(16, 2 * Long.highestOneBit((size * 4 - 1) / 3));
    return size == 0 ? 0 : size * node + Sizes.references(buckets);
  }

  private static boolean isNarrow(CharSequence text) {
    int bits = 0;
    for (int i = 0; i < text.length() && bits <= 0xFF; i++) {
      bits |= text.charAt(i);
    }
    return bits <= 0xFF && Sizes.COMPACT_STRINGS;
  }

  private static @Nullable Object resultOf(CompletableFuture<?> future) {
    return future.isDone() && !future.isCompletedExceptionally() ? future.join() : null;
  }

  /** A direct buffer's bytes are not on the heap, but the entry holds them all the same. */
  @SuppressWarnings("ByteBufferBackingArray") // the buffer holds all of it
  private static long showBuffer(ByteBuffer buffer, Consumer<@Nullable Object> parts) {
    if (!buffer.hasArray()) {
      return buffer.capacity();
    }
    parts.accept(buffer.array());
    return 0;
  }

  private static long showComponents(Object instance, Consumer<@Nullable Object> parts)
      throws IOException {
    try {
      for (RecordComponent component : instance.getClass().getRecordComponents()) {
        if (!component.getType().isPrimitive()) {
          parts.accept(component.getAccessor().invoke(instance));
        }
      }
      return 0;
    } catch (ReflectiveOperationException e) {
      throw new IOException("its components cannot be read", e);
    }
  }
}
