package dev.recency.jcache.copying;

import java.io.Serializable;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import javax.cache.CacheException;

/**
 * Copies what can be copied, and holds the rest by reference. A {@link ByValue} thaws what is no
 * frozen form of its own to that very object.
 */
final class Lenient implements Copier {
  private final String label;
  private final Copier strict;
  private final Set<String> reported = ConcurrentHashMap.newKeySet();

  Lenient(String label, Copier strict) {
    this.label = label;
    this.strict = strict;
  }

  @Override
  public Object freeze(Object value) {
    try {
      return value instanceof Serializable
          ? strict.freeze(value)
          : kept(value, "is not Serializable");
    } catch (CacheException refusal) {
      return kept(value, "fails to serialize with " + refusal.getCause());
    }
  }

  @Override
  @SuppressWarnings("TypeParameterUnusedInFormals")
  public <T> T thaw(Object frozen) {
    return strict.thaw(frozen);
  }

  @Override
  public <T> T copy(T key) {
    try {
      if (!(key instanceof Serializable)) {
        return kept(key, "is not Serializable");
      }
      T copy = strict.copy(key);
      boolean isSame = key.equals(copy) && key.hashCode() == copy.hashCode();
      return isSame ? copy : kept(key, "is not equal to its copy");
    } catch (CacheException refusal) {
      return kept(key, "fails to serialize with " + refusal.getCause());
    }
  }

  private <T> T kept(T object, String reason) {
    String type = object.getClass().getTypeName();
    if (reported.add(type)) {
      System.getLogger("dev.recency")
          .log(
              System.Logger.Level.WARNING,
              "%s copies what it can, but holds a %s by reference, since that %s. Mend that, or set store-by-value = false to copy nothing."
                  .formatted(label, type, reason));
    }
    return object;
  }
}
