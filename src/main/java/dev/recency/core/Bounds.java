package dev.recency.core;

import dev.recency.core.table.Slots;

/** How much a store may hold, and the weight that it does hold. For the holder of the lock. */
final class Bounds {
  /**
   * Readable without the lock. Less than the number of entries only until a resize has done its
   * evicting.
   */
  volatile long capacity;

  long weight;

  /** Less than the weight only until a change of it has done its evicting. */
  long maxWeight;

  private final long leastEntries;

  Bounds(StoreSpec<?, ?> spec) {
    this.capacity = spec.capacity;
    this.maxWeight = spec.maxWeight;
    this.leastEntries = spec.leastEntries;
  }

  boolean isWeighted() {
    return maxWeight != Long.MAX_VALUE;
  }

  /** Returns the most entries, whatever they weigh. */
  long mostEntries() {
    return Math.min(capacity, Slots.MOST);
  }

  /** Returns whether an entry would fit if it were alone. */
  boolean admits(long entryWeight) {
    return capacity > 0 && (entryWeight <= maxWeight || leastEntries > 0);
  }

  /** Returns whether so many entries are too heavy, once some weight has come and some has gone. */
  boolean lacksRoom(int entries, long coming, long going) {
    return weight - going > maxWeight - coming && entries > leastEntries;
  }

  /** Returns how many entries would fit if all weighed what the present ones do on average. */
  long roomAt(int size) {
    return isWeighted() && weight > 0
        ? Math.min(
            capacity,
            Math.max(leastEntries, (long) ((double) size * (double) maxWeight / (double) weight)))
        : capacity;
  }

  /** Returns the room that an entry takes: its weight, or its share of the capacity if greater. */
  long costOf(long entryWeight) {
    return isWeighted() ? Math.max(entryWeight, maxWeight / Math.max(1, capacity)) : 1;
  }
}
