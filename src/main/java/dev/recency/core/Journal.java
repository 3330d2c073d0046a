package dev.recency.core;

import java.lang.invoke.VarHandle;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReentrantLock;

/**
 * The uses that the {@link RecencyList} has yet to hear of. Any thread records without waiting; the
 * holder of the {@link Ledger}'s lock replays.
 *
 * <p>While calls do not overlap, all threads append to one {@link Ring}, which keeps the order
 * exact across them. When they overlap, they become a {@link Crowd}, in which each has a lane of
 * its own and skips repeated uses. When a ring is full and the lock is taken, a use goes to an
 * overflow queue with its position, so none is ever dropped.
 */
final class Journal<K, V> {
  private static final int CELLS = 256;
  private static final int REPLAY_AT = 128;

  /** A lane has this many times the cells, to bridge the replays of the other lanes. */
  private static final int LANE_FACTOR = 8;

  /** With more uses than this in the overflow, a node that is there already is not added again. */
  private static final int MOST_REPEATS_IN_OVERFLOW = 1 << 17;

  final Crowd crowd;

  private final ReentrantLock lock;
  private final RecencyList<K, V> order;
  private final Ring shared;
  private final int replayAt;
  private final OutOfLine<Node<K, V>> recordSlowly = new OutOfLine<>(this::recordInAnyCase);
  private final OutOfLine<Ring> replayIfFree = new OutOfLine<>(this::tryReplay);
  private final Queue<LateUse<K, V>> overflow = new ConcurrentLinkedQueue<>();

  /** Raised before a use is queued, so that a slow thread's use cannot hide those behind it. */
  private final AtomicInteger overflowSize = new AtomicInteger();

  /** The records being replayed. Guarded by the lock, like the next field. */
  private final int[] batch;

  private boolean haveSlotsMoved;

  /** Tells a thread that finds the lock taken that its call overlaps, and may skip a repeat. */
  private volatile boolean isHitReplaying;

  private record LateUse<K, V>(Node<K, V> node, int position) {}

  Journal(ReentrantLock lock, RecencyList<K, V> order) {
    this(lock, order, CELLS, REPLAY_AT, Crowd.FEWEST_ENTRIES);
  }

  /** The size of the rings is a power of two. */
  Journal(ReentrantLock lock, RecencyList<K, V> order, int size, int replayAt, int fewestForCrowd) {
    this.lock = lock;
    this.order = order;
    this.crowd = new Crowd(lock, order, size * LANE_FACTOR, fewestForCrowd);
    this.shared = new Ring(size);
    this.batch = new int[size];
    this.replayAt = replayAt;
  }

  /** Records a use of an entry. Never waits. */
  void record(Node<K, V> node) {
    long[] seen = crowd.seenIfGathered();
    boolean isDone =
        seen == null
            ? shared.tryAppend(node)
            : Crowd.has(seen, node.slot()) && crowd.callerSpends();
    if (!isDone) {
      recordSlowly.accept(node);
    } else if (seen == null && shared.backlog() >= replayAt) {
      replayIfFree.accept(shared);
    }
  }

  private void recordInAnyCase(Node<K, V> node) {
    long[] seen = crowd.seenIfGathered();
    if (seen == null) {
      recordInOrder(node);
    } else if (!crowd.admitsCaller()) {
      crowd.disperse();
      recordInOrder(node);
    } else if (!Crowd.has(seen, node.slot())) {
      recordInLane(node);
    }
  }

  private void recordInOrder(Node<K, V> node) {
    if (!shared.append(node)) {
      appendToFull(shared, node);
    } else if (shared.backlog() >= replayAt) {
      tryReplay(shared);
    }
  }

  private void recordInLane(Node<K, V> node) {
    Ring lane = crowd.laneOfCaller();
    if (!lane.append(node)) {
      appendToFull(lane, node);
    }
    crowd.afterAppend();
    if (crowd.isDue(lane)
        && !tryReplay(lane)
        && crowd.isOverdue(lane.backlog() + overflowSize.get())) {
      crowd.disperse();
    }
  }

  private void appendToFull(Ring ring, Node<K, V> node) {
    while (tryReplay(ring)) {
      if (ring.append(node)) {
        return;
      }
    }
    if (!node.has(Node.OVERFLOWED)
        || (!isHitReplaying && overflowSize.get() < MOST_REPEATS_IN_OVERFLOW)) {
      overflowSize.incrementAndGet();
      node.set(Node.OVERFLOWED);
      overflow.add(new LateUse<>(node, shared.tail()));
    }
  }

  private boolean tryReplay(Ring ring) {
    if (!lock.tryLock()) {
      return false;
    }
    try {
      isHitReplaying = true;
      replay(ring);
      // Records that came during the replay prove that other threads' calls overlap with this one.
      if (!shared.isEmpty() || overflowSize.get() > 0) {
        crowd.gather();
      }
      return true;
    } finally {
      isHitReplaying = false;
      lock.unlock();
    }
  }

  /** Brings the order up to date, for a caller who holds the lock and is about to rely on it. */
  void catchUp() {
    crowd.disperse();
    replay(shared);
  }

  /**
   * Moves every entry below a number of slots, under the lock. A recorder checks its entry's slot
   * after appending, so either it sees the move, or the replay after the move sees its record.
   */
  void shrinkTo(int slots) {
    catchUp();
    crowd.endRound();
    order.moveBelow(slots);
    VarHandle.fullFence();
    haveSlotsMoved = true;
    catchUp();
    haveSlotsMoved = false;
    order.truncate(slots);
  }

  /** Replays, oldest first: what a dispersed crowd left, the shared ring, and the given ring. */
  private void replay(Ring ring) {
    if (crowd.takeLeftovers()) {
      crowd.forEachLane(this::replayLane);
    }
    if (!shared.isEmpty() || overflowSize.get() > 0) {
      replayShared();
    }
    if (ring != shared) {
      replayLane(ring);
    }
  }

  private void replayShared() {
    int first = shared.head();
    int count = drain(shared);
    // Read after the records: a use that overflowed before one of them is queued by now.
    int late = overflowSize.get();
    int done = 0;
    int taken = 0;
    while (taken < late) {
      LateUse<K, V> use = overflow.peek();
      int before = use == null ? Integer.MAX_VALUE : Math.max(use.position() - first, done);
      if (use == null || before > count) {
        break;
      }
      order.promoteAll(batch, done, before);
      done = before;
      overflow.remove();
      taken++;
      use.node().clear(Node.OVERFLOWED);
      order.promote(use.node());
    }
    if (taken > 0) {
      overflowSize.addAndGet(-taken);
    }
    order.promoteAll(batch, done, count);
    crowd.afterOvertaking(count + late);
  }

  private void replayLane(Ring lane) {
    for (int part = 0; part < LANE_FACTOR && !lane.isEmpty(); part++) {
      int count = drain(lane);
      order.promoteAll(batch, 0, count);
      crowd.afterReplay(batch, count);
    }
  }

  private int drain(Ring ring) {
    int count = ring.drainTo(batch);
    for (int i = 0; haveSlotsMoved && i < count; i++) {
      Node<K, V> node = order.at(batch[i]);
      batch[i] = node == null ? batch[i] : node.slot();
    }
    return count;
  }
}
