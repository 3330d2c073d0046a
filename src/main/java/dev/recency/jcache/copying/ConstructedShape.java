package dev.recency.jcache.copying;

import java.lang.invoke.MethodHandle;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A class whose own code has a hand in making a copy: a record, or a class with read hooks. */
final class ConstructedShape extends Shape {
  private final FieldLayout layout;
  private final MethodHandle maker;

  ConstructedShape(FieldLayout layout, MethodHandle maker, Trait... traits) {
    super(layout.numberCount(), traits);
    this.layout = layout;
    this.maker = maker;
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
  @Nullable Object build(@Nullable Object[] slots, int from, int count, int[] numbers, int at)
      throws Throwable {
    return (Object) maker.invokeExact(slots, from, numbers, at);
  }

  /** A record stands for its copy only if its constructor leaves its components as they are. */
  @Override
  boolean isImmutable(Object value) throws Throwable {
    if (!has(Trait.UNMODIFIABLE)) {
      return false;
    }
    @Nullable Object[] parts = layout.parts(value);
    int[] numbers = numbersOf(value);
    Object copy = (Object) maker.invokeExact(parts, 0, numbers, 0);
    @Nullable Object[] copiedParts = layout.parts(copy);
    for (int i = 0; i < parts.length; i++) {
      if (parts[i] != copiedParts[i]) {
        return false;
      }
    }
    return Arrays.equals(numbers, numbersOf(copy));
  }

  private int[] numbersOf(Object value) throws IllegalAccessException {
    int[] numbers = new int[numberCount];
    layout.saveNumbers(value, numbers, 0);
    return numbers;
  }
}
