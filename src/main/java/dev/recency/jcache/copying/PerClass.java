package dev.recency.jcache.copying;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/**
 * Keeps one value for each class. Thread-safe.
 *
 * <p>A value refers both to its class and to this library, so it is kept with whichever of the two
 * can be unloaded first, and pins neither: in our map if the class comes from the JDK, our loader
 * or one of its ancestors, and otherwise in the class itself.
 */
public final class PerClass<T> {
  final Map<Class<?>, T> keptHere = new ConcurrentHashMap<>();

  private final Function<Class<?>, T> maker;
  private final ClassValue<T> keptInClass =
      new ClassValue<>() {
        @Override
        protected T computeValue(Class<?> type) {
          return maker.apply(type);
        }
      };

  /** Takes what makes a class's value, which racing threads may each call. */
  public PerClass(Function<Class<?>, T> maker) {
    this.maker = maker;
  }

  /** Returns a class's value. */
  public T of(Class<?> type) {
    T value = keptHere.get(type);
    if (value != null) {
      return value;
    }
    if (!outlivesThisLibrary(type)) {
      return keptInClass.get(type);
    }
    // Making a value loads classes, which is user code that must not run under the map's lock.
    value = maker.apply(type);
    keptHere.putIfAbsent(type, value);
    return value;
  }

  private static boolean outlivesThisLibrary(Class<?> type) {
    for (var ours = PerClass.class.getClassLoader(); ours != null; ours = ours.getParent()) {
      if (ours == type.getClassLoader()) {
        return true;
      }
    }
    return Insides.isFromJdk(type);
  }
}
