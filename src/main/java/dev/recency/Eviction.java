package dev.recency;

/** How a full cache chooses the entry that goes. Every other promise holds under both. */
public enum Eviction {
  /** The least recently used entry goes. This is the default. */
  LRU,

  /**
   * The cache learns when its keys come back, and an entry goes that promises few hits for the room
   * that it takes. Scans and loops no longer flush the cache, but the victim cannot be foretold.
   *
   * <p>Where {@link LruOperations} speaks of old and new entries, it then means less and more
   * promising ones.
   */
  ADAPTIVE
}
