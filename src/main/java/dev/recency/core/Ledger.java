package dev.recency.core;

import static dev.recency.core.Lifetimes.FOREVER;
import static java.util.Objects.requireNonNull;

import dev.recency.core.Change.Kind;
import dev.recency.core.curve.HitRateCurve;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Which entries there are, and which must go: the policy, written for one thread. Callers hold
 * {@link #lock} unless a method says otherwise.
 *
 * <p>An entry is in the table, has a slot in the recency list and, if it has a deadline, a time in
 * the deadline tree that is not later than it. No user code runs here but a key's {@code equals},
 * and for a spilled key its {@code hashCode} and {@code compareTo}.
 */
final class Ledger<K, V> {
  /** Arrays this many times too large shrink by themselves; the pause is that much shorter too. */
  private static final int SPARSE = 64;

  final ReentrantLock lock = new PatientLock();
  final Table<K, V> table = new Table<>();
  final RecencyList<K, V> order = new RecencyList<>();
  final DeadlineTree deadlines = new DeadlineTree();
  final Journal<K, V> journal = new Journal<>(lock, order);
  final Activities<K, V> activities = new Activities<>(lock, table);

  /** Entries whose deadline a read brought nearer than their time in the tree. */
  private final Queue<Node<K, V>> hastened = new ConcurrentLinkedQueue<>();

  private final Counters counters;
  private final @Nullable HitRateCurve curve;
  private final long maxWeight;
  private long weight;

  /** Written under the lock; readable without it. */
  volatile long capacity;

  /** The tree's earliest time, for readers without the lock. */
  private volatile long earliest = FOREVER;

  Ledger(StoreSpec<K, V> spec, Counters counters, @Nullable HitRateCurve curve) {
    this.capacity = spec.capacity;
    this.maxWeight = spec.maxWeight;
    this.counters = counters;
    this.curve = curve;
  }

  long weight() {
    return weight;
  }

  /** Returns a time before which no entry expires. Needs no lock. */
  long nextExpiry() {
    return hastened.isEmpty() ? earliest : Long.MIN_VALUE;
  }

  /** Waits for the end of the change that is under way, if there is one. Needs no lock. */
  @SuppressWarnings("LockNotBeforeTry") // there is nothing to try
  void awaitChange() {
    if (lock.isLocked()) {
      lock.lock();
      lock.unlock();
    }
  }

  /** Notes that a read brought an entry's deadline nearer. Needs no lock, and never waits. */
  void hasten(Node<K, V> node) {
    hastened.add(node);
    if (lock.tryLock()) {
      try {
        scheduleHastened();
      } finally {
        lock.unlock();
      }
    }
  }

  /**
   * Stores a new entry as the newest, and evicts what no longer fits.
   *
   * @param old the key's node, claimed by the caller, or null if the key seemed to have none
   * @return false, with nothing changed, if it has one after all
   */
  boolean store(@Nullable Node<K, V> old, Node<K, V> fresh, long now, Outbox<K, V> outbox) {
    journal.catchUp();
    // All that can fail comes first: allocating the arrays, and calling the key.
    long room = Math.min(capacity, RecencyList.MOST_ENTRIES);
    order.growFor(room);
    if (fresh.deadline() != FOREVER && room > 0) {
      deadlines.growFor(order.slots());
    }
    V newValue = fresh.value();
    V oldValue = null;
    if (old == null) {
      if (!table.add(fresh)) {
        return false;
      }
    } else {
      activities.revokeLoad(old);
      table.replace(old, fresh);
      old.set(Node.RETIRED);
      activities.move(old, fresh);
      // The old node keeps its value for the readers who have found it already.
      oldValue = old.value();
      if (oldValue != null) {
        unlink(old);
      }
    }

    boolean fits = room > 0 && fresh.weight() <= maxWeight;
    if (fits) {
      if (order.size() >= room) {
        evictOne(now, outbox); // no more than one: a shrinking resize does its own evicting
      }
      while (weight > maxWeight - fresh.weight()) {
        evictOne(now, outbox);
      }
      link(fresh);
    }
    outbox.post(oldValue == null ? Kind.CREATED : Kind.REPLACED, fresh, oldValue, newValue);
    if (!fits) {
      depart(fresh, Kind.EVICTED, outbox);
    }
    if (curve != null && maxWeight != Long.MAX_VALUE) {
      curve.resize(order.size()); // the capacity does not say how many entries fit
    }
    return true;
  }

  /** Takes out an entry, which need not be claimed. */
  void remove(Node<K, V> node, Kind why, Outbox<K, V> outbox) {
    unlink(node);
    depart(node, why, outbox);
  }

  private void depart(Node<K, V> node, Kind why, Outbox<K, V> outbox) {
    outbox.post(why, node, node.takeValue(), null);
    activities.retireIfUnused(node);
    if (why == Kind.EVICTED) {
      counters.countEviction();
    } else if (why == Kind.EXPIRED) {
      counters.countExpiration();
      forgetInCurve(node);
    }
  }

  /** Takes out an entry that has expired, or else the least recently used. */
  void evictOne(long now, Outbox<K, V> outbox) {
    Node<K, V> expired = findExpired(now, Integer.MAX_VALUE);
    if (expired != null) {
      remove(expired, Kind.EXPIRED, outbox);
    } else {
      evictEldest(now, outbox);
    }
  }

  /**
   * Evicts the eldest entry that nobody has claimed. A claimed one is in use, like one whose use is
   * on its way through the overflow, so it becomes the newest; but if all are claimed, the bound
   * comes first.
   */
  void evictEldest(long now, Outbox<K, V> outbox) {
    for (int left = order.size(); left > 0; left--) {
      Node<K, V> eldest = requireNonNull(order.eldest());
      if (eldest.trySet(Node.CLAIMED, Node.CLAIMED | Node.OVERFLOWED)) {
        remove(eldest, eldest.deadline() <= now ? Kind.EXPIRED : Kind.EVICTED, outbox);
        eldest.unclaim();
        activities.retireIfUnused(eldest);
        return;
      }
      order.promote(eldest);
    }
    remove(requireNonNull(order.eldest()), Kind.EVICTED, outbox);
  }

  /**
   * Returns an expired entry. On the way it corrects the times of entries that reads have kept
   * alive, and gives up after {@code patience} of those.
   */
  @Nullable Node<K, V> findExpired(long now, int patience) {
    scheduleHastened();
    for (int left = patience; left > 0 && deadlines.earliest() <= now; left--) {
      Node<K, V> node = requireNonNull(order.at(deadlines.earliestSlot()));
      long deadline = node.deadline();
      if (deadline <= now) {
        return node;
      }
      schedule(node.slot(), deadline);
    }
    return null;
  }

  void shrinkIfSparse() {
    if (order.size() < order.slots() / SPARSE) {
      shrink();
    }
  }

  /** Gives back the memory that the present entries do not need. */
  void shrink() {
    int slots = order.slotsNeeded();
    if (slots < order.slots()) {
      journal.shrinkTo(slots);
      deadlines.clear();
      order.forEachOldestFirst(this::reschedule);
      earliest = deadlines.earliest();
      activities.trim();
    }
    table.shrink();
  }

  private void link(Node<K, V> node) {
    order.add(node);
    journal.crowd.afterChange();
    weight += node.weight();
    reschedule(node);
  }

  private void unlink(Node<K, V> node) {
    if (node instanceof Node.Timed) {
      schedule(node.slot(), FOREVER);
    }
    weight -= node.weight();
    order.remove(node);
    journal.crowd.afterChange();
  }

  private void scheduleHastened() {
    for (Node<K, V> node = hastened.peek(); node != null; node = hastened.peek()) {
      if (node.slot() != Node.NO_SLOT) {
        reschedule(node);
      }
      hastened.remove(); // only now, so that nextExpiry never overlooks it
    }
  }

  private void reschedule(Node<K, V> node) {
    long deadline = node.deadline();
    if (deadline != FOREVER) {
      deadlines.growFor(order.slots());
      schedule(node.slot(), deadline);
    }
  }

  private void schedule(int slot, long time) {
    deadlines.set(slot, time);
    if (earliest != deadlines.earliest()) {
      earliest = deadlines.earliest();
    }
  }

  private void forgetInCurve(Node<K, V> node) {
    if (curve != null) {
      try {
        curve.remove(node.key.hashCode());
      } catch (Throwable fromKey) {
        // The estimate can do without this key; the write that is expiring it must go on.
      }
    }
  }
}
