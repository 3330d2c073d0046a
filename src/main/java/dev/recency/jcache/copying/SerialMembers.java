package dev.recency.jcache.copying;

import java.lang.invoke.MethodHandle;
import java.lang.reflect.Constructor;
import org.jspecify.annotations.Nullable;

/**
 * The constructor and hooks that serialization uses for a class; a hook is null if there is none.
 *
 * <p>They come from {@code sun.reflect.ReflectionFactory}, which the JDK exports for serialization
 * libraries. It is called by reflection because its module, {@code jdk.unsupported}, is optional:
 * without it every method here throws {@link ClassNotFoundException}.
 */
final class SerialMembers {
  private SerialMembers() {}

  /** Returns a constructor that runs only that of the first non-serializable superclass. */
  static Constructor<?> constructor(Class<?> type) throws ReflectiveOperationException {
    if (ask("newConstructorForSerialization", type) instanceof Constructor<?> constructor) {
      return constructor;
    }
    throw new NoSuchMethodException("it has no valid constructor");
  }

  static @Nullable MethodHandle writeObject(Class<?> type) throws ReflectiveOperationException {
    return (MethodHandle) ask("writeObjectForSerialization", type);
  }

  static @Nullable MethodHandle readObject(Class<?> type) throws ReflectiveOperationException {
    return (MethodHandle) ask("readObjectForSerialization", type);
  }

  static @Nullable MethodHandle writeReplace(Class<?> type) throws ReflectiveOperationException {
    return (MethodHandle) ask("writeReplaceForSerialization", type);
  }

  static @Nullable MethodHandle readResolve(Class<?> type) throws ReflectiveOperationException {
    return (MethodHandle) ask("readResolveForSerialization", type);
  }

  private static @Nullable Object ask(String method, Class<?> type)
      throws ReflectiveOperationException {
    Class<?> factoryClass = Class.forName("sun.reflect.ReflectionFactory");
    Object factory = factoryClass.getMethod("getReflectionFactory").invoke(null);
    return factoryClass.getMethod(method, Class.class).invoke(factory, type);
  }
}
