package dev.recency.jcache.copying;

import java.lang.invoke.MethodHandle;
import java.lang.reflect.Constructor;
import org.jspecify.annotations.Nullable;

/** A class that is made by serialization's constructor, and then has its fields set. */
final class ObjectShape extends Shape.Fillable {
  private static final Object[] NO_ARGUMENTS = {};

  private final FieldLayout layout;
  private final Constructor<?> constructor;
  private final MethodHandle filler;

  ObjectShape(FieldLayout layout, Constructor<?> constructor, Trait... traits)
      throws ReflectiveOperationException {
    super(layout.numberCount(), traits);
    this.layout = layout;
    this.constructor = constructor;
    this.filler = layout.filler();
  }

  @Override
  @Nullable Object[] split(Object value, Probe probe) throws IllegalAccessException {
    return layout.parts(value);
  }

  @Override
  int[] numbers(Object value) throws IllegalAccessException {
    return layout.numbers(value);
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
}
