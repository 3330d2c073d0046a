package dev.recency.benchmarks;

/** The classes of key that the workloads use. */
public enum KeyType {
  LONG(Long.class),
  STRING(String.class);

  final Class<?> type;

  KeyType(Class<?> type) {
    this.type = type;
  }

  /** Returns the name of the class. */
  public String label() {
    return type.getSimpleName();
  }

  /**
   * Returns a new object for the key of this popularity rank. Ranks are scrambled, one to one, so
   * that popular keys are not neighbours in a hash table.
   */
  public Object key(long rank) {
    long mixed = (rank + 1) * 0x9E3779B97F4A7C15L;
    mixed = (mixed ^ (mixed >>> 32)) * 0xD6E8FEB86659FD93L;
    mixed ^= mixed >>> 32;
    return this == LONG ? Long.valueOf(mixed) : "item:" + Long.toHexString(mixed);
  }
}
