package dev.recency.jcache.copying;

import static java.lang.invoke.MethodHandles.dropArguments;
import static java.lang.invoke.MethodHandles.foldArguments;
import static java.lang.invoke.MethodType.methodType;
import static java.util.Objects.requireNonNull;

import java.io.ObjectStreamClass;
import java.io.ObjectStreamField;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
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

  static final int[] NO_NUMBERS = {};

  private final List<Place> places = new ArrayList<>();
  private final Place[] references;
  private final Place[] primitives;
  private final boolean isOpen;
  private final int numberCount;

  /**
   * One serial field, with its index among the parts or the numbers.
   *
   * @param field null if {@code serialPersistentFields} names one that the class does not have
   */
  record Place(String name, Class<?> type, @Nullable Field field, int index) {
    boolean isWide() {
      return type == long.class || type == double.class;
    }

    void save(long bits, int[] numbers) {
      numbers[index] = (int) bits;
      if (isWide()) {
        numbers[index + 1] = (int) (bits >>> Integer.SIZE);
      }
    }
  }

  /** Lays out the fields of these classes in serialization's order. Closed ones are never set. */
  FieldLayout(List<Class<?>> levels, boolean isOpen) throws ReflectiveOperationException {
    int parts = 0;
    int numbers = 0;
    for (Class<?> level : levels) {
      for (ObjectStreamField serial : ObjectStreamClass.lookup(level).getFields()) {
        if (serial.isUnshared()) {
          throw new ReflectiveOperationException("it has an unshared field");
        }
        Field field = fieldFor(serial, level);
        if (field != null && isOpen) {
          field.setAccessible(true);
        }
        int index = serial.isPrimitive() ? numbers : parts++;
        Place place = new Place(serial.getName(), serial.getType(), field, index);
        places.add(place);
        numbers += place.isWide() ? 2 : serial.isPrimitive() ? 1 : 0;
      }
    }
    this.references = places.stream().filter(p -> !p.type.isPrimitive()).toArray(Place[]::new);
    this.primitives = places.stream().filter(p -> p.type.isPrimitive()).toArray(Place[]::new);
    this.isOpen = isOpen;
    this.numberCount = numbers;
  }

  private static @Nullable Field fieldFor(ObjectStreamField serial, Class<?> level) {
    try {
      Field field = level.getDeclaredField(serial.getName());
      boolean fits =
          field.getType() == serial.getType() && !Modifier.isStatic(field.getModifiers());
      return fits ? field : null;
    } catch (NoSuchFieldException onlyInTheStream) {
      return null;
    }
  }

  int partCount() {
    return references.length;
  }

  int numberCount() {
    return numberCount;
  }

  boolean isEmpty() {
    return places.isEmpty();
  }

  boolean hasParts() {
    return references.length > 0;
  }

  /** Returns whether the class has each of its serial fields. */
  boolean isBound() {
    return places.stream().allMatch(place -> place.field != null);
  }

  boolean bindsAny() {
    return !isEmpty() && places.stream().anyMatch(place -> place.field != null);
  }

  /** Finds a field of a primitive type, of any other for {@code Object}, or of any for null. */
  Place place(String name, @Nullable Class<?> type) {
    for (Place place : places) {
      if (place.name.equals(name)
          && (type == null || type == (place.type.isPrimitive() ? place.type : Object.class))) {
        return place;
      }
    }
    throw new IllegalArgumentException("no such field " + name + " with type " + type);
  }

  @Nullable Object[] parts(Object value) throws IllegalAccessException {
    @Nullable Object[] parts = new Object[references.length];
    for (int i = 0; i < parts.length; i++) {
      parts[i] = requireNonNull(references[i].field).get(value);
    }
    return parts;
  }

  int[] numbers(Object value) throws IllegalAccessException {
    int[] numbers = numberCount == 0 ? NO_NUMBERS : new int[numberCount];
    for (Place place : primitives) {
      place.save(bitsOf(requireNonNull(place.field), value), numbers);
    }
    return numbers;
  }

  /** Returns the numbers as a real stream has them. */
  int[] numbersIn(ByteBuffer form) {
    int[] numbers = new int[numberCount];
    for (Place place : primitives) {
      long bits =
          switch (place.type.getName()) {
            case "boolean", "byte" -> form.get();
            case "char", "short" -> form.getShort();
            case "int", "float" -> form.getInt();
            default -> form.getLong();
          };
      place.save(bits, numbers);
    }
    return numbers;
  }

  /** Returns a {@link #FILLER}. */
  MethodHandle filler() throws ReflectiveOperationException {
    List<MethodHandle> fillers = new ArrayList<>();
    for (Place place : places) {
      if (isOpen && place.field != null) {
        MethodHandle setter = erased(MethodHandles.lookup().unreflectSetter(place.field));
        fillers.add(foldArguments(dropArguments(setter, 2, MAKER.parameterList()), 1, of(place)));
      }
    }
    return inTurn(fillers);
  }

  /** Returns a {@link #MAKER} that passes the values of these fields to a constructor. */
  MethodHandle calling(MethodHandle constructor, List<String> arguments)
      throws ReflectiveOperationException {
    MethodHandle maker =
        dropArguments(erased(constructor), arguments.size(), MAKER.parameterList());
    for (int i = arguments.size() - 1; i >= 0; i--) {
      maker = foldArguments(maker, i, of(place(arguments.get(i), null)));
    }
    return maker;
  }

  /** Joins {@link #FILLER}s as a balanced tree, which stays shallow enough to be inlined. */
  private static MethodHandle inTurn(List<MethodHandle> fillers) {
    if (fillers.size() <= 1) {
      return fillers.isEmpty() ? MethodHandles.empty(FILLER) : fillers.get(0);
    }
    int half = fillers.size() / 2;
    return foldArguments(
        inTurn(fillers.subList(half, fillers.size())), inTurn(fillers.subList(0, half)));
  }

  /** Returns a handle from {@code (slots, from, numbers, at)} to the value for a field. */
  private static MethodHandle of(Place place) throws ReflectiveOperationException {
    Class<?> type = place.type;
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
    return MethodHandles.insertArguments(reader, 0, place.index);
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
}
