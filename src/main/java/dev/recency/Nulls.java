package dev.recency;

import org.jspecify.annotations.Nullable;

/** Lets {@link LruCache} keep null values in a core for which null means absent. */
final class Nulls {
  private static final Object MASK = new Object();

  private Nulls() {}

  static Object mask(@Nullable Object value) {
    return value == null ? MASK : value;
  }

  /** Returns null both for a stored null and for no value. */
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  static <V> @Nullable V unmask(@Nullable Object stored) {
    return stored == MASK ? null : (V) stored;
  }

  /** Returns null only if null was stored or loaded, and so is a {@code V}. */
  @SuppressWarnings({"NullAway", "TypeParameterUnusedInFormals"})
  static <V extends @Nullable Object> V unmaskPresent(@Nullable Object stored) {
    return unmask(stored);
  }
}
