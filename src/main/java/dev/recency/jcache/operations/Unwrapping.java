package dev.recency.jcache.operations;

import static java.util.Objects.requireNonNull;

/** What every {@code unwrap} method of JSR-107 does. */
public final class Unwrapping {
  private Unwrapping() {}

  /** Returns an object as a type, or throws {@link IllegalArgumentException} if it is not one. */
  public static <T> T unwrap(Object object, Class<T> type) {
    if (!requireNonNull(type, "clazz").isInstance(object)) {
      throw new IllegalArgumentException(
          "Recency's " + object.getClass().getSimpleName() + " is not a " + type.getName());
    }
    return type.cast(object);
  }
}
