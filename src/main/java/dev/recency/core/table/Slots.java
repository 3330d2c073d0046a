package dev.recency.core.table;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Gives each entry a small number, its <i>slot</i>, for the holder of the store's lock. The policy
 * and the deadlines keep what they know in arrays by slot, which touches no node and costs no
 * collector barrier.
 */
public final class Slots<K, V> {
  /** Just under a power of two, so that a large array and its header fill whole heap regions. */
  private static final int FEWEST = 31;

  /** The most entries that a store can hold. */
  public static final int MOST = (FEWEST << 25) - 1;

  private @Nullable Node<?, ?>[] nodes = new Node<?, ?>[0];
  private int size;

  /** Each free slot is on this stack or at least {@link #unseen}. */
  private int[] freed = new int[1];

  private int freedCount;
  private int unseen;

  /** Starts with no slots. */
  public Slots() {}

  /** Returns the number of slots that a store grows to for so many entries and one more. */
  public static int lengthFor(int entries) {
    int length = FEWEST;
    while (length <= entries) {
      length *= 2;
    }
    return length;
  }

  /** Returns the number of entries. */
  public int size() {
    return size;
  }

  /** Returns the number of slots, taken or free. */
  public int length() {
    return nodes.length;
  }

  /** Returns a slot's entry, or null if the slot is free or beyond the last. */
  @SuppressWarnings("unchecked") // only this store's nodes are kept
  public @Nullable Node<K, V> at(int slot) {
    return slot < nodes.length ? (Node<K, V>) nodes[slot] : null;
  }

  /** Gives a node a slot, of which one must be free, and returns it. */
  public int add(Node<K, V> node) {
    int slot = freedCount > 0 ? freed[--freedCount] : nextUnseen();
    set(slot, node);
    size++;
    return slot;
  }

  /** Puts a node in a slot: one that it takes over, or a free one that it moves to. */
  public void set(int slot, Node<K, V> node) {
    nodes[slot] = node;
    node.setSlot(slot);
  }

  /** Frees a node's slot. */
  public void remove(Node<K, V> node) {
    int slot = node.slot();
    if (freedCount == freed.length) {
      freed = Arrays.copyOf(freed, 2 * freedCount);
    }
    freed[freedCount++] = slot;
    nodes[slot] = null;
    node.setSlot(Node.NO_SLOT);
    size--;
  }

  /** Adds free slots, or drops those from {@code length} on, whose entries have been moved. */
  public void resize(int length) {
    boolean shrinks = length < nodes.length;
    nodes = Arrays.copyOf(nodes, length);
    if (shrinks) {
      freed = new int[1];
      freedCount = 0;
      unseen = 0;
    }
  }

  /** Puts each of a table's entries in the slot that it names, and frees the others. */
  public void repair(Table<K, V> table) {
    Arrays.fill(nodes, null);
    size = 0;
    freedCount = 0;
    unseen = 0;
    table.forEach(
        node -> {
          if (node.value() == null) {
            node.setSlot(Node.NO_SLOT);
          } else {
            nodes[node.slot()] = node;
            size++;
          }
        });
  }

  private int nextUnseen() {
    while (nodes[unseen] != null) {
      unseen++;
    }
    return unseen++;
  }
}
