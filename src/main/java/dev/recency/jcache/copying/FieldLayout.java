package dev.recency.jcache.copying;

import static java.lang.invoke.MethodHandles.dropArguments;
import static java.lang.invoke.MethodHandles.foldArguments;
import static java.lang.invoke.MethodType.methodType;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Gives each serializable field of a class its place among the parts or the numbers of a {@link
 * Shape}. Fields are read by plain reflection. They are written on every hit, so for that all of
 * them are joined in one method handle, which the JVM compiles like a hand-written constructor.
 */
final class FieldLayout {
  /** Makes an object from {@code (slots, from, numbers, at)}. */
  static final MethodType MAKER =
      methodType(Object.class, Object[].class, int.class, int[].class, int.class);

  /** Sets fields from {@code (target, slots, from, numbers, at)}. */
  static final MethodType FILLER =
      MAKER.insertParameterTypes(0, Object.class).changeReturnType(void.class);

  private final Map<Field, Integer> places = new LinkedHashMap<>();
  private final Field[] references;
  private final Field[] primitives;
  private final int numberCount;

  /**
   * Lays out the fields that these classes declare, in serialization's order.
   *
   * @throws java.lang.reflect.InaccessibleObjectException if a field's package is closed to us
   */
  FieldLayout(List<Class<?>> levels) {
    int parts = 0;
    int numbers = 0;
    for (Class<?> level : levels) {
      Field[] fields = level.getDeclaredFields();
      Arrays.sort(fields, Comparator.comparing(Field::getName));
      for (Field field : fields) {
        if ((field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) != 0) {
          continue;
        }
        field.setAccessible(true);
        if (isPrimitive(field)) {
          places.put(field, numbers);
          numbers += isWide(field.getType()) ? 2 : 1;
        } else {
          places.put(field, parts++);
        }
      }
    }
    references = places.keySet().stream().filter(f -> !isPrimitive(f)).toArray(Field[]::new);
    primitives = places.keySet().stream().filter(FieldLayout::isPrimitive).toArray(Field[]::new);
    numberCount = numbers;
  }

  int numberCount() {
    return numberCount;
  }

  @Nullable Object[] parts(Object value) throws IllegalAccessException {
    @Nullable Object[] parts = new Object[references.length];
    for (int i = 0; i < parts.length; i++) {
      parts[i] = references[i].get(value);
    }
    return parts;
  }

  void saveNumbers(Object value, int[] numbers, int at) throws IllegalAccessException {
    int next = at;
    for (Field field : primitives) {
      long bits = bitsOf(field, value);
      numbers[next++] = (int) bits;
      if (isWide(field.getType())) {
        numbers[next++] = (int) (bits >>> Integer.SIZE);
      }
    }
  }

  /** Returns a {@link #FILLER} for the fields that one class declares. */
  MethodHandle setting(Class<?> level) throws ReflectiveOperationException {
    List<MethodHandle> fillers = new ArrayList<>();
    for (Field field : places.keySet()) {
      if (field.getDeclaringClass() == level) {
        MethodHandle setter = erased(MethodHandles.lookup().unreflectSetter(field));
        fillers.add(foldArguments(dropArguments(setter, 2, MAKER.parameterList()), 1, of(field)));
      }
    }
    return inTurn(fillers);
  }

  /** Returns a {@link #MAKER} that passes the values of these fields to a constructor. */
  MethodHandle calling(MethodHandle constructor, List<Field> arguments)
      throws ReflectiveOperationException {
    MethodHandle maker =
        dropArguments(erased(constructor), arguments.size(), MAKER.parameterList());
    for (int i = arguments.size() - 1; i >= 0; i--) {
      maker = foldArguments(maker, i, of(arguments.get(i)));
    }
    return maker;
  }

  /** Joins {@link #FILLER}s as a balanced tree, which stays shallow enough to be inlined. */
  static MethodHandle inTurn(List<MethodHandle> fillers) {
    if (fillers.size() <= 1) {
      return fillers.isEmpty() ? MethodHandles.empty(FILLER) : fillers.get(0);
    }
    int half = fillers.size() / 2;
    return foldArguments(
        inTurn(fillers.subList(half, fillers.size())), inTurn(fillers.subList(0, half)));
  }

  /** Returns a handle from {@code (slots, from, numbers, at)} to the value for a field. */
  private MethodHandle of(Field field) throws ReflectiveOperationException {
    Class<?> type = field.getType();
    MethodHandles.Lookup lookup = MethodHandles.lookup();
    MethodHandle reader;
    if (!type.isPrimitive()) {
      reader = reader("part", Object.class);
    } else if (type == float.class) {
      reader =
          MethodHandles.filterReturnValue(
              reader("narrow", int.class),
              lookup.findStatic(Float.class, "intBitsToFloat", methodType(type, int.class)));
    } else if (type == double.class) {
      reader =
          MethodHandles.filterReturnValue(
              reader("wide", long.class),
              lookup.findStatic(Double.class, "longBitsToDouble", methodType(type, long.class)));
    } else {
      reader = type == long.class ? reader("wide", long.class) : reader("narrow", int.class);
      reader = MethodHandles.explicitCastArguments(reader, reader.type().changeReturnType(type));
    }
    return MethodHandles.insertArguments(reader, 0, places.get(field));
  }

  private static MethodHandle reader(String name, Class<?> result)
      throws ReflectiveOperationException {
    MethodType type = MAKER.insertParameterTypes(0, int.class).changeReturnType(result);
    return MethodHandles.lookup().findStatic(FieldLayout.class, name, type);
  }

  static @Nullable Object part(
      int place, @Nullable Object[] slots, int from, int[] numbers, int at) {
    return slots[from + place];
  }

  static int narrow(int place, @Nullable Object[] slots, int from, int[] numbers, int at) {
    return numbers[at + place];
  }

  static long wide(int place, @Nullable Object[] slots, int from, int[] numbers, int at) {
    long high = numbers[at + place + 1];
    return high << Integer.SIZE | Integer.toUnsignedLong(numbers[at + place]);
  }

  private static long bitsOf(Field field, Object value) throws IllegalAccessException {
    Class<?> type = field.getType();
    if (type == boolean.class) {
      return field.getBoolean(value) ? 1 : 0;
    }
    if (type == float.class) {
      return Float.floatToIntBits(field.getFloat(value));
    }
    return type == double.class
        ? Double.doubleToLongBits(field.getDouble(value))
        : field.getLong(value);
  }

  private static MethodHandle erased(MethodHandle handle) {
    return handle.asFixedArity().asType(handle.type().erase());
  }

  private static boolean isPrimitive(Field field) {
    return field.getType().isPrimitive();
  }

  private static boolean isWide(Class<?> type) {
    return type == long.class || type == double.class;
  }
}
