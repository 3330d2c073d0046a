package dev.recency.core;

import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The entries in order of use, for one thread at a time.
 *
 * <pre>
 *            newer        newer        newer        newer
 *   [anchor] -----> [eldest] --> [...] --> [newest] -----> [anchor]
 *            &lt;-----          &lt;--       &lt;--          &lt;-----
 *            older        older        older        older
 * </pre>
 *
 * <p>Each entry has a numbered slot, and the links are slot numbers in one {@code int[]}, so that
 * reordering touches no node and costs no collector barrier. Slot 0 is the anchor.
 */
final class RecencyList<K, V> {
  /** Just under a power of two, so that a large array and its header fill whole heap regions. */
  private static final int FEWEST_SLOTS = 31;

  /** The most entries that the arrays can hold. */
  static final int MOST_ENTRIES = (FEWEST_SLOTS << 25) - 1;

  private static final int ANCHOR = 0;

  /** Stands in a slot's older link while the slot is free; its newer link is the next free slot. */
  private static final int FREE = -1;

  private @Nullable Node<?, ?>[] nodes = new Node<?, ?>[1];
  private int[] links = new int[2];
  private int firstFree = ANCHOR;
  private int size;

  int size() {
    return size;
  }

  int slots() {
    return nodes.length;
  }

  @SuppressWarnings("unchecked") // only this list's nodes are stored
  @Nullable Node<K, V> at(int slot) {
    return slot < nodes.length ? (Node<K, V>) nodes[slot] : null;
  }

  @Nullable Node<K, V> eldest() {
    return at(newer(ANCHOR));
  }

  @Nullable Node<K, V> newerThan(Node<K, V> node) {
    return at(newer(node.slot()));
  }

  /** Makes sure of a free slot, unless the list holds {@code capacity} entries. */
  void growFor(long capacity) {
    if (firstFree == ANCHOR && size < capacity) {
      int slots = nodes.length;
      setSlots((int) Math.min(slotsFor(slots), capacity + 1));
      freeUnused(slots);
    }
  }

  /** Adds an entry as the newest, in a slot that must be free. */
  void add(Node<K, V> node) {
    int slot = takeFree();
    nodes[slot] = node;
    link(slot, older(ANCHOR), ANCHOR);
    node.setSlot(slot);
    size++;
  }

  void remove(Node<K, V> node) {
    int slot = node.slot();
    join(older(slot), newer(slot));
    nodes[slot] = null;
    free(slot);
    node.setSlot(Node.NO_SLOT);
    size--;
  }

  /** Makes each slot's entry the newest in turn. The journal may name a slot that is gone. */
  void promoteAll(int[] slots, int from, int to) {
    int newest = older(ANCHOR);
    for (int i = from; i < to; i++) {
      int slot = slots[i];
      if (slot != newest && 2 * slot < links.length && older(slot) != FREE) {
        join(older(slot), newer(slot));
        join(newest, slot);
        newest = slot;
      }
    }
    join(newest, ANCHOR);
  }

  /** Makes an entry the newest, if it is still in the list. */
  void promote(Node<K, V> node) {
    int slot = node.slot();
    if (slot != Node.NO_SLOT) {
      join(older(slot), newer(slot));
      link(slot, older(ANCHOR), ANCHOR);
    }
  }

  void forEachOldestFirst(Consumer<Node<K, V>> action) {
    for (Node<K, V> node = eldest(); node != null; node = newerThan(node)) {
      action.accept(node);
    }
  }

  /** Returns the number of slots that a list of this size would have grown to. */
  int slotsNeeded() {
    return slotsFor(size);
  }

  /**
   * Moves every entry to a slot below {@code slots}. Until {@link #truncate}, {@link #at} still
   * finds an entry by its former slot too.
   */
  void moveBelow(int slots) {
    firstFree = ANCHOR;
    for (int slot = slots - 1; slot > ANCHOR; slot--) {
      if (nodes[slot] == null) {
        free(slot);
      }
    }
    forEachOldestFirst(
        node -> {
          int from = node.slot();
          if (from >= slots) {
            int to = takeFree();
            nodes[to] = node;
            link(to, older(from), newer(from));
            node.setSlot(to);
          }
        });
  }

  /** Gives up the slots that {@link #moveBelow} emptied. */
  void truncate(int slots) {
    setSlots(slots);
  }

  private static int slotsFor(int entries) {
    int slots = FEWEST_SLOTS;
    while (slots <= entries) {
      slots *= 2;
    }
    return slots;
  }

  private void setSlots(int slots) {
    int[] newLinks = Arrays.copyOf(links, 2 * slots);
    nodes = Arrays.copyOf(nodes, slots);
    links = newLinks;
  }

  private void freeUnused(int from) {
    for (int slot = nodes.length - 1; slot >= from; slot--) {
      free(slot);
    }
  }

  private void free(int slot) {
    links[2 * slot] = FREE;
    links[2 * slot + 1] = firstFree;
    firstFree = slot;
  }

  private int takeFree() {
    int slot = firstFree;
    firstFree = newer(slot);
    return slot;
  }

  private void link(int slot, int older, int newer) {
    join(older, slot);
    join(slot, newer);
  }

  private void join(int older, int newer) {
    links[2 * older + 1] = newer;
    links[2 * newer] = older;
  }

  int older(int slot) {
    return links[2 * slot];
  }

  int newer(int slot) {
    return links[2 * slot + 1];
  }
}
