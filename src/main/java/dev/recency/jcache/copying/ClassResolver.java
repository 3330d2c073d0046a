package dev.recency.jcache.copying;

import java.lang.ref.WeakReference;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;

/**
 * Says which class a copy has: the one that the manager's loader has under the original's name, or
 * the original's own if that loader has none. Pins neither the loader nor any class.
 */
public final class ClassResolver {
  private final WeakReference<ClassLoader> loader;

  private final ClassValue<Boolean> kept =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          return lookUp(type) == type;
        }
      };

  /** Takes the manager's loader. */
  public ClassResolver(ClassLoader loader) {
    this.loader = new WeakReference<>(loader);
  }

  /** Tells whether copies of this class's instances have this very class. */
  boolean keeps(Class<?> type) {
    ClassLoader definer = type.getClassLoader();
    return definer == null || loader.refersTo(definer) || kept.get(type);
  }

  Class<?> resolve(Class<?> type) {
    return keeps(type) ? type : lookUp(type);
  }

  private Class<?> lookUp(Class<?> type) {
    ClassLoader managers = loader.get();
    if (managers == null) {
      return type;
    }
    try {
      return Proxy.isProxyClass(type)
          ? proxyLike(type, managers)
          : Class.forName(type.getName(), false, managers);
    } catch (ClassNotFoundException | NoClassDefFoundError | IllegalArgumentException invisible) {
      return type;
    }
  }

  private Class<?> proxyLike(Class<?> type, ClassLoader managers) {
    Class<?>[] interfaces = type.getInterfaces();
    ClassLoader definer = managers;
    for (int i = 0; i < interfaces.length; i++) {
      interfaces[i] = resolve(interfaces[i]);
      if (!Modifier.isPublic(interfaces[i].getModifiers())) {
        definer = interfaces[i].getClassLoader();
      }
    }
    return Proxy.newProxyInstance(definer, interfaces, (proxy, method, args) -> proxy).getClass();
  }
}
