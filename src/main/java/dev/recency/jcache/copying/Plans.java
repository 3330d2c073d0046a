package dev.recency.jcache.copying;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Finds the plan for an object, and keeps one plan per class.
 *
 * <p>A plan refers both to its class and to this library, so it is kept with whichever of the two
 * can be unloaded first, and pins neither: in our map if the class comes from the JDK, our loader
 * or one of its ancestors, and otherwise in the class itself.
 */
final class Plans {
  private static final Map<Class<?>, Plan> KEPT_HERE = new ConcurrentHashMap<>();

  /** For the JDK's classes that also have a shorter way. */
  private static final Map<Class<?>, Plan> BY_SPECIFICATION = new ConcurrentHashMap<>();

  private static final Plan ANOTHER_CLASS =
      new Plan.Streamed("the manager's loader has another class of that name");

  private static final ClassValue<Plan> KEPT_IN_CLASS =
      new ClassValue<>() {
        @Override
        protected Plan computeValue(Class<?> type) {
          return make(type);
        }
      };

  static {
    JdkValues.addTo(KEPT_HERE);
    MutableContainers.addTo(KEPT_HERE);
    FixedContainers.addTo(KEPT_HERE);
  }

  private Plans() {}

  /** Recognizes the usual keys and fields without a look-up. */
  static boolean isCommonImmutable(Object value) {
    return value instanceof String || value instanceof Long || value instanceof Integer;
  }

  static Plan of(@Nullable Object value, ClassResolver classes) {
    if (value == null || isCommonImmutable(value)) {
      return Plan.Whole.SHARE;
    }
    // Only serialization can carry an object over to another class of the same name.
    Class<?> named = value instanceof Class<?> type ? type : value.getClass();
    return classes.keeps(named) ? of(value.getClass()) : ANOTHER_CLASS;
  }

  /** Returns the plan that a class of the JDK would have if it had no shape of its own. */
  static Plan bySpecification(Class<?> type) {
    return BY_SPECIFICATION.computeIfAbsent(type, Planner::planFor);
  }

  static Plan of(Class<?> type) {
    Plan plan = KEPT_HERE.get(type);
    if (plan != null) {
      return plan;
    }
    if (!outlivesThisLibrary(type)) {
      return KEPT_IN_CLASS.get(type);
    }
    // Making a plan loads classes, which is user code that must not run under the map's lock.
    plan = make(type);
    KEPT_HERE.putIfAbsent(type, plan);
    return plan;
  }

  private static Plan make(Class<?> type) {
    if (Enum.class.isAssignableFrom(type)) {
      return Plan.Whole.SHARE;
    }
    if (type.isArray()) {
      return type.componentType().isPrimitive() ? Plan.Whole.CLONE : new ArrayShape(type);
    }
    return isFromJdk(type) && JdkValues.isSqlDate(type) ? Plan.Whole.CLONE : Planner.planFor(type);
  }

  static boolean isFromJdk(Class<?> type) {
    ClassLoader loader = type.getClassLoader();
    return loader == null || loader == ClassLoader.getPlatformClassLoader();
  }

  private static boolean outlivesThisLibrary(Class<?> type) {
    for (var ours = Plans.class.getClassLoader(); ours != null; ours = ours.getParent()) {
      if (ours == type.getClassLoader()) {
        return true;
      }
    }
    return isFromJdk(type);
  }
}
