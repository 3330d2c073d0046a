package dev.recency.core.support;

import java.lang.invoke.MethodHandles.Lookup;
import java.lang.invoke.VarHandle;

/** The reflection that static initializers need. */
public final class Handles {
  private Handles() {}

  /** Returns the handle of a field that the lookup can see. */
  public static VarHandle field(Lookup lookup, Class<?> owner, String name, Class<?> type) {
    try {
      return lookup.findVarHandle(owner, name, type);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(name, e);
    }
  }

  /**
   * Initializes classes ahead of their first use. That could come when the stack or the heap has
   * run out, and a class whose initializer fails is lost for good.
   */
  public static void initialize(Lookup lookup, Class<?>... classes) {
    try {
      for (Class<?> type : classes) {
        lookup.ensureInitialized(type);
      }
    } catch (IllegalAccessException e) {
      throw new LinkageError(e.getMessage(), e);
    }
  }
}
