package dev.recency.core;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Lock;
import java.util.function.IntConsumer;

/**
 * The uses that the {@link RecencyList} has yet to hear of, in order. Any thread records without
 * waiting; the holder of the {@link Ledger}'s lock replays.
 *
 * <p>It is one ring for all threads, which is what keeps the order exact across them. A cell holds
 * either a slot number or a vacancy that names the one position it is free for, so a single
 * compare-and-set both takes a position and publishes the record: the ring has no holes, and a
 * thread that stalled for a lap cannot overwrite anything.
 *
 * <p>When the ring is full and the lock is taken, a use goes to an overflow queue with its
 * position. When threads collide on the ring, the {@link Crowd} lets them skip repeated uses.
 */
final class Journal<K, V> {
  private static final int CELLS = 512;
  private static final int REPLAY_EVERY = 128;

  /** With more uses than this in the overflow, a node that is there already is not added again. */
  private static final int MOST_REPEATS_IN_OVERFLOW = 1 << 17;

  private static final VarHandle CELL = MethodHandles.arrayElementVarHandle(int[].class);

  final Crowd crowd;

  private final Lock lock;
  private final RecencyList<K, V> order;
  private final IntConsumer promote;
  private final int[] cells;
  private final int replayMask;
  private final Queue<LateUse<K, V>> overflow = new ConcurrentLinkedQueue<>();

  /** Raised before a use is queued, so that a slow thread's use cannot hide those behind it. */
  private final AtomicInteger overflowSize = new AtomicInteger();

  /** The first position not yet replayed. Written under the lock. */
  private volatile int head;

  /** A hint: no position before this one is vacant. It may lag, so races on it do no harm. */
  private int tail;

  private record LateUse<K, V>(Node<K, V> node, int position) {}

  Journal(Lock lock, RecencyList<K, V> order) {
    this(lock, order, CELLS, REPLAY_EVERY, new Crowd(order));
  }

  /** Both sizes are powers of two. */
  Journal(Lock lock, RecencyList<K, V> order, int size, int replayEvery, Crowd crowd) {
    this.lock = lock;
    this.order = order;
    this.promote = order::promote;
    this.crowd = crowd;
    this.cells = new int[size];
    this.replayMask = replayEvery - 1;
    for (int position = 0; position < size; position++) {
      cells[position] = vacancy(position);
    }
  }

  /** Records a use of an entry. Never waits. */
  void record(Node<K, V> node) {
    Crowd.Round round = crowd.join();
    if (round == null) {
      append(node);
    } else if (!round.hasSeen(node.slot())) {
      append(node);
      crowd.saw(round, node.slot(), tail);
    }
  }

  private void append(Node<K, V> node) {
    int position = tail;
    int slot = node.slot();
    // An entry without a slot has left, or is being added as the newest.
    if (slot != Node.NO_SLOT && !(tryAppend(position, slot) && node.slot() == slot)) {
      appendSlowly(node, position);
    }
  }

  private boolean tryAppend(int position, int slot) {
    if (!CELL.compareAndSet(cells, position & (cells.length - 1), vacancy(position), slot)) {
      return false;
    }
    tail = position + 1;
    if ((position & replayMask) == replayMask) {
      tryReplay();
    }
    return true;
  }

  /** The hint was stale, another thread was quicker, the ring is full, or the entry has moved. */
  private void appendSlowly(Node<K, V> node, int failedAt) {
    int position = tail;
    boolean collided = position != failedAt;
    for (int slot = node.slot(); slot != Node.NO_SLOT; slot = node.slot()) {
      int replayed = head;
      if (position - replayed < 0) {
        position = replayed;
      } else if (position - replayed >= cells.length) {
        if (!tryReplay()) {
          overflow(node, position);
          break;
        }
      } else if (cell(position) != vacancy(position)) {
        position++;
      } else if (!tryAppend(position, slot)) {
        collided = true;
      } else if (node.slot() == slot) {
        break;
      }
    }
    if (collided) {
      crowd.collided(position);
    }
  }

  private void overflow(Node<K, V> node, int position) {
    crowd.endRound(); // a round is measured in positions, and this use takes none
    if (!node.has(Node.OVERFLOWED) || overflowSize.get() < MOST_REPEATS_IN_OVERFLOW) {
      node.set(Node.OVERFLOWED);
      overflowSize.incrementAndGet();
      overflow.add(new LateUse<>(node, position));
    }
  }

  private boolean tryReplay() {
    if (!lock.tryLock()) {
      return false;
    }
    try {
      replay(promote);
      return true;
    } finally {
      lock.unlock();
    }
  }

  /** Brings the order up to date, for a caller who holds the lock and is about to rely on it. */
  void catchUp() {
    crowd.disperse();
    if (cell(head) >= 0 || overflowSize.get() > 0) {
      replay(promote);
    }
  }

  /**
   * Replays the records that name a slot from which {@link RecencyList#moveBelow} took an entry. A
   * recorder checks the slot after appending, so either it or this replay sees the other's write.
   */
  void afterMoves() {
    VarHandle.fullFence();
    replay(slot -> order.promote(order.at(slot)));
    crowd.endRound();
  }

  private void replay(IntConsumer use) {
    int position = head;
    for (int end = position + cells.length; position != end; position++) {
      int slot = cell(position);
      if (slot < 0) {
        break;
      }
      if (overflowSize.get() > 0) {
        replayOverflow(position);
      }
      use.accept(slot);
      CELL.setRelease(cells, position & (cells.length - 1), vacancy(position + cells.length));
    }
    replayOverflow(position);
    head = position;
    crowd.afterReplay(position);
  }

  /** Replays the uses that were turned away at a position or before it. */
  private void replayOverflow(int position) {
    for (int left = overflowSize.get(); left > 0; left--) {
      LateUse<K, V> use = overflow.peek();
      if (use == null || use.position() - position > 0) {
        return;
      }
      overflow.remove();
      overflowSize.decrementAndGet();
      use.node().clear(Node.OVERFLOWED);
      order.promote(use.node());
    }
  }

  private int cell(int position) {
    return (int) CELL.getAcquire(cells, position & (cells.length - 1));
  }

  private static int vacancy(int position) {
    return position | Integer.MIN_VALUE;
  }
}
