package dev.recency.jcache.operations;

import static java.util.Objects.requireNonNull;

import java.lang.invoke.MethodType;
import org.jspecify.annotations.Nullable;

/**
 * A cache's key and value types, for any thread. A declared cache may leave either open, which
 * admits any object until somebody names it.
 */
public final class Types {
  private final String cacheName;
  private @Nullable Class<?> keyType;
  private @Nullable Class<?> valueType;

  // Read without the monitor. Whoever has named the types sees them, and others may check too
  // little.
  private Class<?> keyClass;
  private Class<?> valueClass;

  /** Starts with these types, where null is open. */
  public Types(String cacheName, @Nullable Class<?> keyType, @Nullable Class<?> valueType) {
    this.cacheName = cacheName;
    this.keyType = keyType;
    this.valueType = valueType;
    this.keyClass = boxed(keyType);
    this.valueClass = boxed(valueType);
  }

  public synchronized Class<?> key() {
    return keyType == null ? Object.class : keyType;
  }

  public synchronized Class<?> value() {
    return valueType == null ? Object.class : valueType;
  }

  /** Settles what is open, or throws {@link ClassCastException} if the rest is not as named. */
  public synchronized void require(Class<?> key, Class<?> value) {
    if ((keyType != null && keyType != key) || (valueType != null && valueType != value)) {
      throw new ClassCastException(
          "Cache '%s' maps %s to %s, not %s to %s. Name those types, or call getCache without any."
              .formatted(
                  cacheName, key().getName(), value().getName(), key.getName(), value.getName()));
    } else if (keyType == null || valueType == null) {
      keyType = key;
      valueType = value;
      keyClass = boxed(key);
      valueClass = boxed(value);
    }
  }

  /** Returns whether an object is of the value type. */
  public boolean isValue(Object value) {
    return valueClass.isInstance(value);
  }

  void check(Object key, Object value) {
    if (!keyClass.isInstance(requireNonNull(key, "key"))) {
      throw wrongType("key", keyClass, key);
    } else if (!valueClass.isInstance(requireNonNull(value, "value"))) {
      throw wrongType("value", valueClass, value);
    }
  }

  private ClassCastException wrongType(String role, Class<?> expected, Object given) {
    return new ClassCastException(
        "Cache '%s' has the %s-type %s, but was given a %s"
            .formatted(cacheName, role, expected.getName(), given.getClass().getName()));
  }

  private static Class<?> boxed(@Nullable Class<?> type) {
    if (type == null) {
      return Object.class;
    }
    return type.isPrimitive() ? MethodType.methodType(type).wrap().returnType() : type;
  }
}
