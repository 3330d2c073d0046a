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

  private final long maxWeight;

  Bounds(long capacity, long maxWeight) {
    this.capacity = capacity;
    this.maxWeight = maxWeight;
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
    return capacity > 0 && entryWeight <= maxWeight;
  }

  /** Returns whether there is no room for some weight, even once some other has gone. */
  boolean lacksRoom(long coming, long going) {
    return weight - going > maxWeight - coming;
  }

  /** Returns how many entries would fit if all weighed what the present ones do on average. */
  long roomAt(int size) {
    return isWeighted() && weight > 0
        ? Math.min(capacity, (long) ((double) size * (double) maxWeight / (double) weight))
        : capacity;
  }

  /** Returns the room that an entry takes: its weight, or its share of the capacity if greater. */
  long costOf(long entryWeight) {
    return isWeighted() ? Math.max(entryWeight, maxWeight / Math.max(1, capacity)) : 1;
  }
}
