package dev.recency.jcache.copying;

import java.lang.reflect.Array;
import org.jspecify.annotations.Nullable;

/** An array of references. */
final class ArrayShape extends Shape.Fillable {
  private final Class<?> componentType;

  ArrayShape(Class<?> type) {
    super(0, Trait.GROWS);
    this.componentType = type.componentType();
  }

  @Override
  @Nullable Object[] split(Object value, Probe probe) {
    return (Object[]) value;
  }

  @Override
  Object allocate(int count) {
    return Array.newInstance(componentType, count);
  }

  @Override
  void fill(Object target, @Nullable Object[] slots, int from, int count, int[] numbers, int at) {
    System.arraycopy(slots, from, target, 0, count);
  }
}
