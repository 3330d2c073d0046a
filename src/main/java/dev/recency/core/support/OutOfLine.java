package dev.recency.core.support;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.function.IntConsumer;

/**
 * A call that the JIT compiler does not inline, because a method handle in an instance field is no
 * constant to it. A rare but large step would else make a hit too large to be inlined itself.
 */
public final class OutOfLine {
  private static final MethodHandle ACCEPT = findAccept();

  private final MethodHandle handle = ACCEPT;
  private final IntConsumer step;

  /** Wraps a step. */
  public OutOfLine(IntConsumer step) {
    this.step = step;
  }

  /** Runs the step. */
  public void accept(int argument) {
    try {
      handle.invokeExact(step, argument);
    } catch (Throwable failure) {
      throw Failures.rethrow(failure);
    }
  }

  private static MethodHandle findAccept() {
    try {
      MethodType type = MethodType.methodType(void.class, int.class);
      return MethodHandles.lookup().findVirtual(IntConsumer.class, "accept", type);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("IntConsumer.accept", e);
    }
  }
}
