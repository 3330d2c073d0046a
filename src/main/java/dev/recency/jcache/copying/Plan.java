package dev.recency.jcache.copying;

import java.lang.invoke.MethodHandle;
import org.jspecify.annotations.Nullable;

/** How the instances of one class are copied: whole, by a real stream, or part by part. */
sealed interface Plan permits Plan.Whole, Plan.Streamed, Plan.Substituting, Shape {

  /** The plans that do not look inside an object. */
  enum Whole implements Plan {
    SHARE,
    CLONE
  }

  /** Only real serialization can copy the class, for a reason that the log gives. */
  record Streamed(String reason) implements Plan {}

  /** The class has one of these two hooks or both, each from {@code Object} to {@code Object}. */
  record Substituting(
      @Nullable MethodHandle writeReplace, Shape shape, @Nullable MethodHandle readResolve)
      implements Plan {}
}
