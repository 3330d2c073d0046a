package dev.recency.jcache.memory;

import dev.recency.jcache.copying.Insides;
import dev.recency.jcache.copying.PerClass;
import java.io.IOException;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.nio.charset.Charset;
import java.time.ZoneId;
import java.time.chrono.Chronology;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Currency;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What the instances of one class take, and how to get at what they refer to.
 *
 * @param size that of an instance alone
 * @param fields the open fields that hold references
 * @param sideFields those among the open fields that serialization would drop. They often lead to a
 *     logger, a session or a service, which the entry does not keep alive.
 * @param hidden finds what the closed fields hold, if there are any to find
 */
record Anatomy(long size, List<Field> fields, List<Field> sideFields, @Nullable Hidden hidden) {
  /** Of the objects that the whole JVM shares, which cost a cache nothing. */
  static final Anatomy FREE = new Anatomy(0, List.of(), List.of(), null);

  private static final List<Class<?>> SHARED =
      List.of(
          Enum.class,
          Boolean.class,
          Byte.class,
          Class.class,
          ClassLoader.class,
          Module.class,
          Thread.class,
          Member.class,
          MethodHandle.class,
          Executor.class,
          Locale.class,
          Currency.class,
          Charset.class,
          ZoneId.class,
          Chronology.class,
          System.Logger.class);

  private static final PerClass<Anatomy> ALL = new PerClass<>(Anatomy::make);

  /** Looks into an instance of a closed class through its public methods. */
  interface Hidden {
    /** Shows the objects that it holds, and returns the size of what holds them. */
    long show(Object instance, Consumer<@Nullable Object> parts) throws IOException;
  }

  static Anatomy of(Class<?> type) {
    return ALL.of(type);
  }

  private static Anatomy make(Class<?> type) {
    if (Insides.isPlan(type) || SHARED.stream().anyMatch(shared -> shared.isAssignableFrom(type))) {
      return FREE;
    } else if (type.isArray()) {
      return new Anatomy(0, List.of(), List.of(), ofArray(Sizes.of(type.componentType())));
    }
    boolean hasSideFields = Insides.isOpen(type) && Insides.dropsTransientFields(type);
    long bytes = 0;
    List<Field> fields = new ArrayList<>();
    List<Field> sideFields = new ArrayList<>();
    Class<?> closed = null;
    for (Class<?> level = type; level != null; level = level.getSuperclass()) {
      for (Field field : instanceFields(level)) {
        bytes += Sizes.of(field.getType());
        if (field.getType().isPrimitive()) {
          continue;
        }
        if (Insides.isOpen(level) && field.trySetAccessible()) {
          (hasSideFields && Modifier.isTransient(field.getModifiers()) ? sideFields : fields)
              .add(field);
        } else if (closed == null) {
          closed = level;
        }
      }
    }
    Hidden hidden = closed == null ? null : ClosedClasses.lookInto(type, closed);
    return new Anatomy(
        Sizes.object(0, bytes), List.copyOf(fields), List.copyOf(sideFields), hidden);
  }

  private static List<Field> instanceFields(Class<?> level) {
    try {
      return Arrays.stream(level.getDeclaredFields())
          .filter(field -> !Modifier.isStatic(field.getModifiers()))
          .toList();
    } catch (LinkageError aFieldsClassIsMissing) {
      return List.of();
    }
  }

  private static Hidden ofArray(int elementSize) {
    return (array, parts) -> {
      if (array instanceof Object[] elements) {
        Arrays.asList(elements).forEach(parts);
      }
      return Sizes.array(Array.getLength(array), elementSize);
    };
  }
}
