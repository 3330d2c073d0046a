package dev.recency.jcache.copying;

import java.util.Collections;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Takes the instances of one class apart, and puts copies together. An instance consists of parts,
 * which are its references, and of numbers, which are its primitive fields as {@code int}s.
 *
 * <p>Shapes are immutable. For speed, the methods that make a copy read straight from a running
 * {@link Recipe}: {@code count} parts start at {@code slots[from]}, the numbers at {@code
 * numbers[at]}. They throw whatever the class's own code throws.
 */
abstract non-sealed class Shape implements Plan {

  /** What the {@link Recorder} has to know to keep a recipe faithful. */
  enum Trait {
    /** An instance is as immutable as its parts. */
    UNMODIFIABLE,
    /** Deserialization adds each part as soon as it has read it. */
    GROWS,
    /** Allocating one runs a superclass's constructor, which has to come before the parts. */
    CONSTRUCTS_FIRST,
    /** A stream writes something else in its place, so it cannot be recognized in one. */
    DISGUISED
  }

  final int numberCount;
  private final Set<Trait> traits = EnumSet.noneOf(Trait.class);

  Shape(int numberCount, Trait... traits) {
    this.numberCount = numberCount;
    Collections.addAll(this.traits, traits);
  }

  /** Returns the parts, for reading only, or null if this instance needs another plan. */
  abstract @Nullable Object @Nullable [] split(Object value, Probe probe) throws Throwable;

  /** Returns the plan for an instance that this shape does not fit. */
  Plan otherwise(Object value) {
    return Plans.bySpecification(value.getClass());
  }

  int[] numbers(Object value) throws IllegalAccessException {
    return FieldLayout.NO_NUMBERS;
  }

  abstract @Nullable Object build(
      @Nullable Object[] slots, int from, int count, int[] numbers, int at) throws Throwable;

  /** Tells whether an instance whose parts are all immutable can stand for its own copy. */
  boolean isImmutable(Object value) throws Throwable {
    return has(Trait.UNMODIFIABLE);
  }

  final boolean has(Trait trait) {
    return traits.contains(trait);
  }

  /** A shape that fits no instance. */
  static final class Opaque extends Shape {
    private final Plan.Streamed plan;

    Opaque(Plan.Streamed plan) {
      super(0);
      this.plan = plan;
    }

    @Override
    @Nullable Object @Nullable [] split(Object value, Probe probe) {
      return null;
    }

    @Override
    Plan otherwise(Object value) {
      return plan;
    }

    @Override
    Object build(@Nullable Object[] slots, int from, int count, int[] numbers, int at) {
      throw new IllegalStateException(plan.reason());
    }
  }

  /** A shape whose instances can exist before their parts, and so can close a cycle. */
  abstract static class Fillable extends Shape {
    Fillable(int numberCount, Trait... traits) {
      super(numberCount, traits);
    }

    abstract Object allocate(int count) throws ReflectiveOperationException;

    abstract void fill(
        Object target, @Nullable Object[] slots, int from, int count, int[] numbers, int at)
        throws Throwable;

    @Override
    Object build(@Nullable Object[] slots, int from, int count, int[] numbers, int at)
        throws Throwable {
      Object copy = allocate(count);
      fill(copy, slots, from, count, numbers, at);
      return copy;
    }
  }
}
