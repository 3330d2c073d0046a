package dev.recency.jcache.copying;

import java.lang.System.Logger.Level;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Warns, once for each class, of one cache's keys that differ from their copies. Thread-safe. */
public final class KeyCheck {
  private final String label;
  private final Set<String> reported = ConcurrentHashMap.newKeySet();

  /** Makes the check of the cache that messages call {@code label}. */
  public KeyCheck(String label) {
    this.label = label;
  }

  /** Returns whether a hash table would take a key and its copy for the same. */
  @SuppressWarnings("ReferenceEquality")
  public boolean matches(Object key, Object copy) {
    if (key == copy || (key.hashCode() == copy.hashCode() && key.equals(copy))) {
      return true;
    }
    String type = key.getClass().getTypeName();
    if (reported.add(type)) {
      System.getLogger("dev.recency")
          .log(
              Level.WARNING,
              label
                  + " has a key, a "
                  + type
                  + ", whose copy is not equal to it or hashes differently, so lookups will miss"
                  + " it. Use keys whose equals and hashCode go by content, as an array's do not.");
    }
    return false;
  }
}
