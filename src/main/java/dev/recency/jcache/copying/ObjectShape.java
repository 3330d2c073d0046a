package dev.recency.jcache.copying;

import static java.lang.invoke.MethodType.methodType;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Constructor;
import org.jspecify.annotations.Nullable;

/** A class that is made by serialization's constructor, and then has its fields set. */
final class ObjectShape extends Shape.Fillable {
  private static final Object[] NO_ARGUMENTS = {};

  private final FieldLayout layout;
  private final Constructor<?> constructor;
  private final MethodHandle filler;

  ObjectShape(FieldLayout layout, Constructor<?> constructor, MethodHandle filler) {
    super(layout.numberCount());
    this.layout = layout;
    this.constructor = constructor;
    this.filler = filler;
  }

  @Override
  @Nullable Object[] split(Object value, Probe probe) throws IllegalAccessException {
    return layout.parts(value);
  }

  @Override
  void saveNumbers(Object value, int[] numbers, int at) throws IllegalAccessException {
    layout.saveNumbers(value, numbers, at);
  }

  @Override
  Object allocate(int count) throws ReflectiveOperationException {
    return constructor.newInstance(NO_ARGUMENTS);
  }

  @Override
  void fill(Object target, @Nullable Object[] slots, int from, int count, int[] numbers, int at)
      throws Throwable {
    filler.invokeExact(target, slots, from, numbers, at);
  }

  /** Returns {@link #build} as a handle of the type {@link FieldLayout#MAKER}. */
  MethodHandle maker() throws ReflectiveOperationException {
    var type =
        methodType(Object.class, Object[].class, int.class, int.class, int[].class, int.class);
    return MethodHandles.insertArguments(MethodHandles.lookup().bind(this, "build", type), 2, 0);
  }
}
