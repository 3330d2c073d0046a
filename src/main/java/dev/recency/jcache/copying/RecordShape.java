package dev.recency.jcache.copying;

import java.lang.invoke.MethodHandle;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A record, which its canonical constructor makes. */
final class RecordShape extends Shape {
  private final FieldLayout layout;
  private final MethodHandle maker;

  RecordShape(FieldLayout layout, MethodHandle maker) {
    super(layout.numberCount());
    this.layout = layout;
    this.maker = maker;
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
  @Nullable Object build(@Nullable Object[] slots, int from, int count, int[] numbers, int at)
      throws Throwable {
    return (Object) maker.invokeExact(slots, from, numbers, at);
  }

  /** A record stands for its copy only if its constructor leaves its components as they are. */
  @Override
  boolean isImmutable(Object value) throws Throwable {
    @Nullable Object[] parts = layout.parts(value);
    int[] numbers = layout.numbers(value);
    Object copy = (Object) maker.invokeExact(parts, 0, numbers, 0);
    @Nullable Object[] copiedParts = layout.parts(copy);
    for (int i = 0; i < parts.length; i++) {
      if (parts[i] != copiedParts[i]) {
        return false;
      }
    }
    return Arrays.equals(numbers, layout.numbers(copy));
  }
}
