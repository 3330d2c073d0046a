package dev.recency.jcache.settings;

import static java.lang.invoke.MethodType.methodType;

import dev.recency.Weigher;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Optional;
import javax.cache.CacheException;
import javax.cache.configuration.Factory;

/** Turns the class names in one cache's settings into classes, through the manager's loader. */
public final class Classes {
  private static final String CAFFEINE_WEIGHER = "com.github.benmanes.caffeine.cache.Weigher";
  private static final List<Class<?>> PRIMITIVES =
      List.of(
          boolean.class,
          byte.class,
          char.class,
          short.class,
          int.class,
          long.class,
          float.class,
          double.class);

  /** Each dot in a name costs a search. */
  private static final int LONGEST_NAME = 1 << 12;

  private final String cache;
  private final ClassLoader loader;

  /** Makes one whose errors name {@code cache}. */
  public Classes(String cache, ClassLoader loader) {
    this.cache = cache;
    this.loader = loader;
  }

  /** Loads a key or value type. */
  public Class<?> type(String name, String origin) {
    Class<?> type = load(name, origin);
    if (type.isPrimitive()) {
      throw error(origin, "a cache holds objects, not " + name + ". Name the wrapper class");
    }
    return type;
  }

  /** Returns a factory of a class that must implement {@code role}. */
  public <T> Factory<T> factory(String name, Class<? super T> role, String origin) {
    Class<?> type = load(name, origin);
    if (!role.isAssignableFrom(type)) {
      throw error(origin, name + " does not implement " + role.getName());
    }
    return new Instances<>(instantiable(type, origin), CacheSettings.place(cache, origin));
  }

  /** Makes a weigher, of our interface or of Caffeine's. */
  public <K, V> Weigher<K, V> weigher(String name, String origin) {
    Class<?> type = load(name, origin);
    Optional<Class<?>> caffeine = find(CAFFEINE_WEIGHER).filter(it -> it.isAssignableFrom(type));
    if (caffeine.isEmpty() || Weigher.class.isAssignableFrom(type)) {
      return this.<Weigher<K, V>>factory(name, Weigher.class, origin).create();
    }
    return adapt(factory(name, Object.class, origin).create(), origin);
  }

  /** Calls Caffeine's interface without depending on it. */
  @SuppressWarnings("unchecked") // a weigher's type arguments are as unchecked as any loader's
  public <K, V> Weigher<K, V> adapt(Object target, String origin) {
    try {
      Class<?> role = Class.forName(CAFFEINE_WEIGHER, false, target.getClass().getClassLoader());
      MethodHandle weigh =
          MethodHandles.publicLookup()
              .findVirtual(role, "weigh", methodType(int.class, Object.class, Object.class));
      return MethodHandleProxies.asInterfaceInstance(Weigher.class, weigh.bindTo(target));
    } catch (ReflectiveOperationException e) {
      throw error(origin, "Caffeine's Weigher cannot be called. Implement dev.recency.Weigher");
    }
  }

  private Class<?> load(String name, String origin) {
    try {
      return find(name)
          .orElseThrow(() -> error(origin, "the class " + name + " is not on the class path"));
    } catch (LinkageError e) {
      boolean needsCaffeine = ("" + e.getMessage()).replace('/', '.').equals(CAFFEINE_WEIGHER);
      throw Problems.error(
          CacheSettings.place(cache, origin),
          needsCaffeine
              ? name
                  + " is a Weigher of Caffeine's, which is not on the class path. Implement"
                  + " dev.recency.Weigher, or keep com.github.ben-manes.caffeine:caffeine"
              : "the class " + name + " cannot be loaded: " + e,
          e);
    }
  }

  /** Takes names as source code spells them too: {@code byte[]} and {@code Outer.Inner}. */
  private Optional<Class<?>> find(String name) {
    if (name.endsWith("[]")) {
      return find(name.substring(0, name.length() - 2)).map(Class::arrayType);
    }
    String candidate = name;
    while (candidate.length() < LONGEST_NAME) {
      try {
        return Optional.of(Class.forName(candidate, false, loader));
      } catch (ClassNotFoundException e) {
        int dot = candidate.lastIndexOf('.');
        if (dot < 0) {
          return PRIMITIVES.stream().filter(type -> type.getName().equals(name)).findFirst();
        }
        candidate = candidate.substring(0, dot) + "$" + candidate.substring(dot + 1);
      }
    }
    return Optional.empty();
  }

  private Class<?> instantiable(Class<?> type, String origin) {
    try {
      if (!Modifier.isAbstract(type.getModifiers()) && type.getConstructor().canAccess(null)) {
        return type;
      }
    } catch (NoSuchMethodException e) {
      throw error(origin, type.getName() + " needs a public constructor with no parameters");
    }
    throw error(
        origin, type.getName() + " must be public, not abstract, and in an exported package");
  }

  private CacheException error(String origin, String problem) {
    return Problems.error(CacheSettings.place(cache, origin), problem);
  }

  /** The API's own class factory would load by name, through the wrong class loader. */
  private record Instances<T>(Class<?> type, String place) implements Factory<T> {
    @Override
    @SuppressWarnings("unchecked") // the class was checked against the role
    public T create() {
      try {
        return (T) type.getConstructor().newInstance();
      } catch (ReflectiveOperationException | ExceptionInInitializerError e) {
        Throwable cause = e.getCause() == null ? e : e.getCause();
        throw Problems.error(place, "creating " + type.getName() + " failed: " + cause, cause);
      }
    }

    @Override
    public String toString() {
      return type.getName();
    }
  }
}
