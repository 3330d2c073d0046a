package dev.recency.jcache.copying;

import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.util.Arrays;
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
    return valid(ask("newConstructorForSerialization", type));
  }

  /** Returns a constructor that runs only the given one of a superclass. */
  static Constructor<?> constructor(Class<?> type, Constructor<?> ofBase)
      throws ReflectiveOperationException {
    return valid(ask("newConstructorForSerialization", type, ofBase));
  }

  static Constructor<?> externalConstructor(Class<?> type) throws ReflectiveOperationException {
    return valid(ask("newConstructorForExternalization", type));
  }

  static @Nullable MethodHandle writeObject(Class<?> type) throws ReflectiveOperationException {
    return hook("writeObject", type, void.class, ObjectOutputStream.class);
  }

  static @Nullable MethodHandle readObject(Class<?> type) throws ReflectiveOperationException {
    return hook("readObject", type, void.class, ObjectInputStream.class);
  }

  static @Nullable MethodHandle writeReplace(Class<?> type) throws ReflectiveOperationException {
    return hook("writeReplace", type, Object.class);
  }

  static @Nullable MethodHandle readResolve(Class<?> type) throws ReflectiveOperationException {
    return hook("readResolve", type, Object.class);
  }

  /** Returns a hook whose receiver is any {@code Object}. */
  private static @Nullable MethodHandle hook(
      String name, Class<?> type, Class<?> result, Class<?>... parameters)
      throws ReflectiveOperationException {
    return ask(name + "ForSerialization", type) instanceof MethodHandle hook
        ? hook.asType(MethodType.methodType(result, Object.class, parameters))
        : null;
  }

  private static Constructor<?> valid(@Nullable Object answer) throws NoSuchMethodException {
    if (answer instanceof Constructor<?> constructor) {
      return constructor;
    }
    throw new NoSuchMethodException("it has no valid constructor");
  }

  private static @Nullable Object ask(String method, Object... arguments)
      throws ReflectiveOperationException {
    Class<?> factoryClass = Class.forName("sun.reflect.ReflectionFactory");
    Object factory = factoryClass.getMethod("getReflectionFactory").invoke(null);
    Class<?>[] types = Arrays.stream(arguments).map(Object::getClass).toArray(Class<?>[]::new);
    return factoryClass.getMethod(method, types).invoke(factory, arguments);
  }
}
