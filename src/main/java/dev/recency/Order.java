package dev.recency;

/** The direction in which a snapshot lists a cache's entries. */
public enum Order {
  /** From the least recently used entry, the next victim, to the most recently used. */
  OLDEST_FIRST,
  /** From the most recently used entry to the least recently used. */
  NEWEST_FIRST
}
