package dev.recency.core.eviction;

import dev.recency.core.support.ShortLock;
import java.util.function.IntPredicate;

/**
 * Chooses which of a store's entries goes next. Any thread may report a {@link #use}; the other
 * methods are for the holder of the store's lock.
 */
public sealed interface Policy permits Lru, Adaptive {
  /** What {@link #victim} returns when there is no entry. */
  int NONE = -1;

  /** Returns a policy with no slots that evicts the least recently used entry. */
  static Policy lru(ShortLock lock) {
    return new Lru(lock, Lru.FEWEST_TO_SKIP, Lru.MOST_LEFT_STALE);
  }

  /** Returns a policy with no slots that learns which entries come back. */
  static Policy adaptive(boolean isWeighted) {
    return new Adaptive(isWeighted, 0);
  }

  /**
   * Notes a use, and never waits. The slot may have been freed, reused or dropped since the caller
   * read it; at worst, another entry then gets the credit.
   */
  void use(int slot);

  /**
   * Notes a new entry in a free slot.
   *
   * @param cost how much room the entry takes, in any unit
   * @param room about how many entries the store has room for
   */
  void add(int slot, int hash, long cost, long room);

  /** Notes that an entry's cost has changed. */
  void setCost(int slot, long cost);

  /** Frees a slot. */
  void remove(int slot, int hash);

  /** Returns the slot that should go next, and leaves it in place. */
  int victim();

  /** Returns a number by which slots sort from the next victim to the last. A free one is last. */
  long rank(int slot);

  /** Returns some slots, perhaps free ones too, among which are the next so many victims. */
  int[] candidates(int victims);

  /**
   * Gives a free slot all that is known of another. It is called again once the entry's readers can
   * see its new slot, to bring over the uses in between; a {@link #resize} then drops the old one.
   */
  void copy(int from, int to);

  /** Changes the number of slots. New ones are free. */
  void resize(int slots);

  /** Makes the policy whole after an error, given which slots have an entry. */
  void repair(IntPredicate isTaken);
}
