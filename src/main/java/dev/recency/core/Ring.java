package dev.recency.core;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * A bounded queue of slot numbers. Any thread appends without waiting; one at a time drains.
 *
 * <p>A cell holds either a slot or a vacancy that names the one position it is free for, so a
 * single compare-and-set both takes a position and publishes the record: the ring has no holes, and
 * a thread that stalled for a lap cannot overwrite anything.
 */
final class Ring {
  private static final VarHandle CELL = MethodHandles.arrayElementVarHandle(int[].class);
  private static final VarHandle HEAD =
      Handles.field(MethodHandles.lookup(), Ring.class, "head", int.class);

  private final int[] cells;

  /** The first position not yet drained. */
  private volatile int head;

  /** A hint: no position before this one is vacant. It may lag, so races on it do no harm. */
  private int tail;

  /** The size is a power of two. */
  Ring(int size) {
    cells = new int[size];
    for (int position = 0; position < size; position++) {
      cells[position] = vacancy(position);
    }
  }

  int head() {
    return head;
  }

  int tail() {
    return tail;
  }

  /** Returns how many records wait, or fewer. */
  int backlog() {
    return tail - head;
  }

  boolean isEmpty() {
    return cell(head) < 0;
  }

  /**
   * Appends an entry's slot, or returns false if the ring is full. An entry without a slot has
   * left, or is being added as the newest, and needs no record.
   */
  boolean append(Node<?, ?> node) {
    int position = tail;
    for (int slot = node.slot(); slot != Node.NO_SLOT; slot = node.slot()) {
      int drained = head;
      if (position - drained < 0) {
        position = drained;
      } else if (cell(position) == vacancy(position)) {
        if (tryAppend(position, slot) && node.slot() == slot) {
          break;
        }
      } else if (position - drained < cells.length) {
        position++;
      } else {
        tail = position;
        return false;
      }
    }
    return true;
  }

  /** Makes one try, which fails if the hint is stale, another is quicker, or the entry moves. */
  boolean tryAppend(Node<?, ?> node) {
    int slot = node.slot();
    return slot != Node.NO_SLOT && tryAppend(tail, slot) && node.slot() == slot;
  }

  private boolean tryAppend(int position, int slot) {
    if (!CELL.compareAndSet(cells, position & (cells.length - 1), vacancy(position), slot)) {
      return false;
    }
    tail = position + 1;
    return true;
  }

  /** Moves records into an array no larger than the ring, and returns their number. */
  int drainTo(int[] slots) {
    int first = head;
    int count = 0;
    for (; count < slots.length; count++) {
      int position = first + count;
      int slot = cell(position);
      if (slot < 0) {
        break;
      }
      slots[count] = slot;
      CELL.setRelease(cells, position & (cells.length - 1), vacancy(position + cells.length));
    }
    HEAD.setRelease(this, first + count);
    return count;
  }

  private int cell(int position) {
    return (int) CELL.getVolatile(cells, position & (cells.length - 1));
  }

  private static int vacancy(int position) {
    return position | Integer.MIN_VALUE;
  }
}
