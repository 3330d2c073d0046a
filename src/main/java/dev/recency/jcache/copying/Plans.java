package dev.recency.jcache.copying;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Finds the plan for an object, and keeps one plan per class. */
final class Plans {
  private static final PerClass<Plan> PLANS = new PerClass<>(Plans::make);

  /** For the JDK's classes that also have a shorter way. */
  private static final Map<Class<?>, Plan> BY_SPECIFICATION = new ConcurrentHashMap<>();

  private static final Plan ANOTHER_CLASS =
      new Plan.Streamed("the manager's loader has another class of that name");

  static {
    JdkValues.addTo(PLANS.keptHere);
    MutableContainers.addTo(PLANS.keptHere);
    FixedContainers.addTo(PLANS.keptHere);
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
    return PLANS.of(type);
  }

  private static Plan make(Class<?> type) {
    if (Enum.class.isAssignableFrom(type)) {
      return Plan.Whole.SHARE;
    }
    if (type.isArray()) {
      return type.componentType().isPrimitive() ? Plan.Whole.CLONE : new ArrayShape(type);
    }
    return Insides.isFromJdk(type) && JdkValues.isSqlDate(type)
        ? Plan.Whole.CLONE
        : Planner.planFor(type);
  }
}
