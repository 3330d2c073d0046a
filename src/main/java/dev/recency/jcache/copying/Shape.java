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
    /** Making a copy runs user code on every part. */
    INSPECTS_PARTS,
    /** Parts are keys and values in turn, and making a copy runs user code on the keys. */
    INSPECTS_KEYS,
    /** Has a {@code readObject} method. */
    READS_ITSELF,
    /** Has a {@code readResolve} method. */
    RESOLVES_ITSELF,
    /** A stream writes something else in its place, so it cannot be recognized in one. */
    DISGUISED
  }

  final int numberCount;
  private final Set<Trait> traits = EnumSet.noneOf(Trait.class);

  Shape(int numberCount, Trait... traits) {
    this.numberCount = numberCount;
    Collections.addAll(this.traits, traits);
  }

  /** Returns the parts, for reading only, or null if this instance has to be serialized. */
  abstract @Nullable Object @Nullable [] split(Object value, Probe probe) throws Throwable;

  void saveNumbers(Object value, int[] numbers, int at) throws IllegalAccessException {}

  abstract @Nullable Object build(
      @Nullable Object[] slots, int from, int count, int[] numbers, int at) throws Throwable;

  /** Tells whether an instance whose parts are all immutable can stand for its own copy. */
  boolean isImmutable(Object value) throws Throwable {
    return has(Trait.UNMODIFIABLE);
  }

  final boolean has(Trait trait) {
    return traits.contains(trait);
  }

  /** Tells whether making a copy lets user code see the part with this index. */
  final boolean inspects(int part) {
    return has(Trait.INSPECTS_PARTS) || (has(Trait.INSPECTS_KEYS) && part % 2 == 0);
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
