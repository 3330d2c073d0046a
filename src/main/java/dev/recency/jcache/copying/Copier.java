package dev.recency.jcache.copying;

/** Keeps a cache's keys and values apart from its callers' objects. Safe for any threads. */
public interface Copier {

  /** Returns the copier that copies nothing. */
  static Copier byReference() {
    return ByReference.INSTANCE;
  }

  /**
   * Returns a copier whose copies are what Java serialization would give.
   *
   * @param cacheName the name that errors carry
   * @param remedy the setting that errors advise
   * @param loader where the classes of the copies come from
   */
  static Copier byValue(String cacheName, String remedy, ClassLoader loader) {
    return new ByValue(cacheName, remedy, loader);
  }

  /** Returns a copier that leaves keys to one copier and values to another. */
  static Copier mixed(Copier forKeys, Copier forValues) {
    return new Mixed(forKeys, forValues);
  }

  /** Returns a copier that holds by reference, with a warning, what this one would refuse. */
  default Copier orByReference(String label) {
    return new Lenient(label, this);
  }

  /**
   * Returns the private form that the cache stores, which is the value itself if nothing can change
   * it. Frozen forms say nothing about equality: thaw them to compare.
   *
   * @throws javax.cache.CacheException if the value cannot be serialized
   */
  Object freeze(Object value);

  /**
   * Returns a fresh copy of a frozen value. Many threads may thaw one frozen form at once.
   *
   * @throws javax.cache.CacheException if the value's own code refuses to be deserialized
   */
  @SuppressWarnings("TypeParameterUnusedInFormals") // The cache knows what it froze.
  <T> T thaw(Object frozen);

  /**
   * Returns a copy of a key in one step.
   *
   * @throws javax.cache.CacheException if the key cannot be serialized
   */
  <T> T copy(T key);
}
