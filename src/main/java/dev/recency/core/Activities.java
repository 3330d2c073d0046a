package dev.recency.core;

import dev.recency.core.Activity.Turn;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.locks.Lock;
import org.jspecify.annotations.Nullable;

/**
 * Keeps each busy key's {@link Activity}, and decides when a node without a value leaves the table.
 * The first group of methods is for the holder of the {@link Ledger}'s lock; the second takes it.
 */
final class Activities<K, V> {
  private final Lock lock;
  private final Table<K, V> table;

  /** By the node's identity, so that no key's methods run. */
  private Map<Node<K, V>, Activity<K, V>> byNode = new HashMap<>();

  Activities(Lock lock, Table<K, V> table) {
    this.lock = lock;
    this.table = table;
  }

  int size() {
    return byNode.size();
  }

  Activity<K, V> pin(Node<K, V> node) {
    Activity<K, V> activity = byNode.computeIfAbsent(node, Activity::new);
    node.set(Node.PINNED);
    return activity;
  }

  /** Passes a key's activity, if it has one, to the node that replaced its own. */
  void move(Node<K, V> old, Node<K, V> fresh) {
    Activity<K, V> activity = old.has(Node.PINNED) ? byNode.remove(old) : null;
    if (activity != null) {
      activity.node = fresh;
      byNode.put(fresh, activity);
      fresh.set(Node.PINNED);
    }
  }

  /** Keeps a load that is under way for this key from storing its result. */
  void revokeLoad(Node<K, V> node) {
    Activity<K, V> activity = node.has(Node.PINNED) ? byNode.get(node) : null;
    if (activity != null) {
      activity.load = null;
      unpinIfOver(activity);
    }
  }

  /** Takes a node out of the table if it has no value and nobody has business with its key. */
  void retireIfUnused(Node<K, V> node) {
    if (node.value() == null
        && node.trySet(Node.RETIRED, Node.CLAIMED | Node.PINNED | Node.RETIRED)) {
      table.remove(node);
    }
  }

  void trim() {
    byNode = new HashMap<>(byNode);
  }

  private void unpinIfOver(Activity<K, V> activity) {
    if (activity.isOver()) {
      byNode.remove(activity.node);
      activity.node.clear(Node.PINNED);
      retireIfUnused(activity.node);
    }
  }

  // The methods below take the lock.

  /**
   * Ends a claim that changed nothing. The flag is cleared before the value is read, and an
   * eviction takes the value before it reads the flag, so one of the two retires the node.
   */
  void release(Node<K, V> node) {
    node.unclaim();
    if (node.value() == null) {
      lock.lock();
      try {
        retireIfUnused(node);
      } finally {
        lock.unlock();
      }
    }
  }

  /** Returns the load under way for a node that the caller has claimed. */
  @Nullable Load<K, V> loadOf(Node<K, V> node) {
    if (!node.has(Node.PINNED)) {
      return null;
    }
    lock.lock();
    try {
      Activity<K, V> activity = byNode.get(node);
      return activity == null ? null : activity.load;
    } finally {
      lock.unlock();
    }
  }

  /** Starts a load for a node that the caller has claimed, revoking any other. */
  Load<K, V> beginLoad(K key, Node<K, V> node) {
    lock.lock();
    try {
      Activity<K, V> activity = pin(node);
      Load<K, V> load = new Load<>(key, activity);
      activity.load = load;
      return load;
    } finally {
      lock.unlock();
    }
  }

  void endLoad(Load<K, V> load) {
    if (load.isRevoked()) {
      return;
    }
    lock.lock();
    try {
      if (!load.isRevoked()) {
        revokeLoad(load.activity.node);
      }
    } finally {
      lock.unlock();
    }
  }

  /** Leaves a change to the thread ahead of it, unless its turn has come after all. */
  boolean abandon(Turn<K, V> turn) {
    lock.lock();
    try {
      turn.abandoned = turn.activity.first != turn;
      return turn.abandoned;
    } finally {
      lock.unlock();
    }
  }

  /** Ends a turn, and returns the next if it was abandoned and so falls to the caller. */
  @Nullable Turn<K, V> finish(Turn<K, V> turn) {
    lock.lock();
    try {
      Turn<K, V> next = turn.activity.advance(turn);
      if (next == null) {
        unpinIfOver(turn.activity);
        return null;
      }
      Waits.wake(turn.courier);
      return next.abandoned ? next : null;
    } finally {
      lock.unlock();
    }
  }
}
