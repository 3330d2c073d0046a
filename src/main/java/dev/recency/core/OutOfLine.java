package dev.recency.core;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.function.Consumer;

/**
 * A call that the JIT compiler does not inline, because a method handle in an instance field is no
 * constant to it.
 *
 * <p>It keeps a rare but large step out of the hit path. Inlined, that step is compiled again into
 * every caller whenever one of its branches is first taken, and hits run slowly for seconds.
 */
final class OutOfLine<T> {
  private static final MethodHandle ACCEPT = findAccept();

  private final MethodHandle handle = ACCEPT;
  private final Consumer<T> step;

  OutOfLine(Consumer<T> step) {
    this.step = step;
  }

  void accept(T argument) {
    try {
      handle.invokeExact(step, argument);
    } catch (Throwable failure) {
      throw Failures.rethrow(failure);
    }
  }

  private static MethodHandle findAccept() {
    try {
      MethodType type = MethodType.methodType(void.class, Object.class);
      return MethodHandles.lookup().findVirtual(Consumer.class, "accept", type);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Consumer.accept", e);
    }
  }
}
