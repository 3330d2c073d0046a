package dev.recency.core.curve;

import java.util.Arrays;
import java.util.BitSet;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Hash codes in order of last use, for one thread at a time. A cache of capacity {@code c} holds
 * exactly those at a depth below {@code c}, so one stack stands for caches of every size.
 *
 * <p>Each use takes the next stamp, and a depth is the number of later stamps still occupied. When
 * the stamps run out, the newest {@link #DEPTH} are renumbered and the rest forgotten. Nothing is
 * allocated after construction, except the room for notes when the first is made.
 *
 * <p>A removal leaves a hole, since closing the gap would bring back into small caches what they
 * had already evicted. The next key to arrive from below the top hole fills it in every cache that
 * lacked the key; the larger caches keep their free place, which is now where that key was.
 */
final class LruStack {
  /** Depths below this are always known. */
  static final int DEPTH = 1 << 15;

  /** The depth of a hash that is not in the stack. */
  static final int ABSENT = Integer.MAX_VALUE;

  /** The note of a hash that has none. */
  static final long NO_NOTE = 0;

  private static final int STAMPS = 2 * DEPTH;
  private static final int NO_STAMP = 0;
  private static final int SLOT_BITS = 17;
  private static final int WORDS_PER_BLOCK = 32;
  private static final int STAMPS_PER_BLOCK = WORDS_PER_BLOCK * Long.SIZE;

  /** Each hash's latest stamp, by linear probing. Only renumbering frees slots. */
  private final char[] table = new char[1 << SLOT_BITS];

  /** Random, so that nobody can choose keys that make long probes. No result depends on it. */
  private final long multiplier = ThreadLocalRandom.current().nextLong() | 1;

  private final int[] hashAt = new int[STAMPS];
  private final long[] occupied = new long[STAMPS / Long.SIZE];
  private final int[] occupiedInBlock = new int[STAMPS / STAMPS_PER_BLOCK];
  private final BitSet holes = new BitSet(STAMPS);
  private long[] noteAt = {};
  private int newest = NO_STAMP;
  private int size;

  /** Returns the number of places, holes included. */
  int size() {
    return size;
  }

  /** Returns the number of places above a hash, or {@link #ABSENT}. */
  int depthOf(int hash) {
    int stamp = table[slotOf(hash)];
    return holdsKey(stamp) ? occupiedAfter(stamp) : ABSENT;
  }

  long noteOf(int hash) {
    int stamp = noteAt.length == 0 ? NO_STAMP : table[slotOf(hash)];
    return holdsKey(stamp) ? noteAt[stamp] : NO_NOTE;
  }

  /** Keeps a number with a hash, for as long as that is in the stack. */
  void setNote(int hash, long note) {
    if (noteAt.length == 0) {
      noteAt = new long[STAMPS];
    }
    int stamp = table[slotOf(hash)];
    if (holdsKey(stamp)) {
      noteAt[stamp] = note;
    }
  }

  /** Puts a hash on top, whether or not it was present. */
  void push(int hash) {
    int slot = slotOf(hash);
    int former = holdsKey(table[slot]) ? table[slot] : NO_STAMP;
    int topHole = holes.length() - 1;
    if (topHole > former) {
      if (former != NO_STAMP) {
        holes.set(former);
      }
      holes.clear(topHole);
      vacate(topHole);
    } else if (former != NO_STAMP) {
      vacate(former);
    }
    newest++;
    occupy(newest);
    place(hash, former, newest);
    table[slot] = (char) newest;
    if (newest == STAMPS - 1) {
      renumber(DEPTH, 0);
    }
  }

  void remove(int hash) {
    int stamp = table[slotOf(hash)];
    if (holdsKey(stamp)) {
      holes.set(stamp);
    }
  }

  /** Also makes a stack whole that an error has left half changed. */
  void clear() {
    Arrays.fill(occupied, 0);
    holes.clear();
    renumber(0, 0);
  }

  /** Forgets the hashes outside a {@link Sample}. */
  void retainSample(int mask) {
    renumber(DEPTH, mask);
  }

  /** Keeps those of the top places that are in the sample, under the lowest stamps. */
  private void renumber(int places, int mask) {
    Arrays.fill(table, (char) NO_STAMP);
    int surplus = size - places;
    int kept = NO_STAMP;
    for (int word = 0; word < occupied.length; word++) {
      for (long bits = occupied[word]; bits != 0; bits &= bits - 1) {
        int stamp = word * Long.SIZE + Long.numberOfTrailingZeros(bits);
        int hash = hashAt[stamp];
        boolean hole = holes.get(stamp);
        if (hole) {
          holes.clear(stamp);
        }
        surplus--;
        if (surplus < 0 && Sample.contains(mask, hash)) {
          kept++;
          place(hash, stamp, kept);
          if (hole) {
            holes.set(kept);
          } else {
            table[slotOf(hash)] = (char) kept;
          }
        }
      }
    }
    Arrays.fill(occupied, 0);
    Arrays.fill(occupiedInBlock, 0);
    size = 0;
    for (int stamp = 1; stamp <= kept; stamp++) {
      occupy(stamp);
    }
    newest = kept;
  }

  private void place(int hash, int from, int to) {
    hashAt[to] = hash;
    if (noteAt.length > 0) {
      noteAt[to] = noteAt[from];
    }
  }

  /** Returns the hash's slot, or the empty one where it belongs. At most half are ever taken. */
  private int slotOf(int hash) {
    long mixed = hash * multiplier;
    int slot = (int) (((mixed ^ (mixed >>> 32)) * multiplier) >>> (Long.SIZE - SLOT_BITS));
    while (table[slot] != NO_STAMP && hashAt[table[slot]] != hash) {
      slot = (slot + 1) & (table.length - 1);
    }
    return slot;
  }

  private boolean holdsKey(int stamp) {
    return (occupied[stamp / Long.SIZE] & (1L << stamp)) != 0 && !holes.get(stamp);
  }

  private int occupiedAfter(int stamp) {
    int block = stamp / STAMPS_PER_BLOCK;
    int lastWord = Math.min((block + 1) * WORDS_PER_BLOCK - 1, newest / Long.SIZE);
    int count = Long.bitCount(occupied[stamp / Long.SIZE] >>> stamp) - 1;
    for (int word = stamp / Long.SIZE + 1; word <= lastWord; word++) {
      count += Long.bitCount(occupied[word]);
    }
    for (int later = block + 1; later <= newest / STAMPS_PER_BLOCK; later++) {
      count += occupiedInBlock[later];
    }
    return count;
  }

  private void occupy(int stamp) {
    occupied[stamp / Long.SIZE] |= 1L << stamp;
    occupiedInBlock[stamp / STAMPS_PER_BLOCK]++;
    size++;
  }

  private void vacate(int stamp) {
    occupied[stamp / Long.SIZE] &= ~(1L << stamp);
    occupiedInBlock[stamp / STAMPS_PER_BLOCK]--;
    size--;
  }
}
