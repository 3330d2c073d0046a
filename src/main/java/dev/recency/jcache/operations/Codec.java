package dev.recency.jcache.operations;

import static java.util.Objects.requireNonNull;

import dev.recency.jcache.copying.Copier;
import java.lang.invoke.MethodType;
import org.jspecify.annotations.Nullable;

/** The border between callers' objects and stored ones: checks types, and copies if by value. */
public final class Codec<K, V> {
  private final String label;
  private final Class<?> keyType;
  private final Class<?> valueType;
  private final Copier copier;

  /** Makes the codec of the cache that messages call {@code label}. */
  public Codec(String label, Class<K> keyType, Class<V> valueType, Copier copier) {
    this.label = label;
    this.keyType = boxed(keyType);
    this.valueType = boxed(valueType);
    this.copier = copier;
  }

  /** Returns a key that shares nothing mutable with the given one, if the cache is by value. */
  public K copyKey(K key) {
    return copier.copy(key);
  }

  /** Returns a caller's value from a stored one. */
  public V thaw(Object stored) {
    return copier.thaw(stored);
  }

  @Nullable V thawIfPresent(@Nullable Object stored) {
    return stored == null ? null : thaw(stored);
  }

  Object freeze(V value) {
    return copier.freeze(value);
  }

  /** Throws if a key or a value is null or of the wrong type. */
  public void check(K key, V value) {
    if (!keyType.isInstance(requireNonNull(key, "key"))) {
      throw wrongType("key", keyType, key);
    } else if (!valueType.isInstance(requireNonNull(value, "value"))) {
      throw wrongType("value", valueType, value);
    }
  }

  private ClassCastException wrongType(String role, Class<?> expected, Object given) {
    return new ClassCastException(
        "%s has the %s-type %s, but was given a %s"
            .formatted(label, role, expected.getName(), given.getClass().getName()));
  }

  private static Class<?> boxed(Class<?> type) {
    return type.isPrimitive() ? MethodType.methodType(type).wrap().returnType() : type;
  }
}
