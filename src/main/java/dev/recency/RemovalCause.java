package dev.recency;

/** Why a value left a cache. */
public enum RemovalCause {
  /** A call removed its key. */
  REMOVED,
  /** A write or a reload gave its key another value. */
  REPLACED,
  /** It made room under the cache's bound, or was taken by {@code pollEldest}. */
  EVICTED,
  /** Its lifetime ended. */
  EXPIRED,
  /** The cache was cleared. */
  CLEARED
}
