package dev.recency.core;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.function.Predicate;

/**
 * A call that the JIT compiler does not inline, because a method handle in an instance field is no
 * constant to it.
 *
 * <p>It keeps a rare but large step out of the hit path. Inlined, that step is compiled again into
 * every caller whenever one of its branches is first taken, and hits run slowly for seconds.
 */
final class OutOfLine<T> {
  private static final MethodHandle TEST = findTest();

  private final MethodHandle test = TEST;
  private final Predicate<T> step;

  OutOfLine(Predicate<T> step) {
    this.step = step;
  }

  boolean test(T argument) {
    try {
      return (boolean) test.invokeExact(step, argument);
    } catch (Throwable failure) {
      throw Failures.rethrow(failure);
    }
  }

  private static MethodHandle findTest() {
    try {
      MethodType type = MethodType.methodType(boolean.class, Object.class);
      return MethodHandles.lookup().findVirtual(Predicate.class, "test", type);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Predicate.test", e);
    }
  }
}
