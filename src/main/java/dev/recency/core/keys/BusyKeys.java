package dev.recency.core.keys;

import static java.util.Objects.requireNonNull;

import dev.recency.core.support.ShortLock;
import dev.recency.core.table.Node;
import dev.recency.core.table.Table;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a {@link BusyKey} for each of a store's keys that has more under way than a quiet {@link
 * KeyClaim}: a {@link Load}, a {@link PendingEvent}, or a thread that waits. Whoever ends one of
 * these {@linkplain #settle settles} the key, which alone decides when the record and a placeholder
 * go. The first group of methods is for the holder of the lock; the second takes it as needed.
 */
public final class BusyKeys<K, V> {
  /** A write that runs no user code, and so needs no {@link Call}. */
  public interface BriefWrite<K, V> {
    /** Writes a claimed node's key, and returns the value replaced, or null if it did nothing. */
    @Nullable V apply(Node<K, V> node, V value, long lifetime);
  }

  final ShortLock lock;

  private final Table<K, V> table;
  private final Consumer<Node<K, V>> putBack;

  /** By the node's identity, so that no key's methods run. */
  private Map<Node<K, V>, BusyKey<K, V>> byNode = new HashMap<>();

  /** The entries that are set aside, oldest first. */
  private Set<BusyKey<K, V>> setAside = new LinkedHashSet<>();

  /**
   * Brief writes that ran out of stack, as a list of {node, non-null if still claimed, next}. An
   * array needs no constructor call.
   */
  private volatile @Nullable Object @Nullable [] stranded;

  /** {@code putBack} returns an entry that was set aside to the policy. */
  public BusyKeys(ShortLock lock, Table<K, V> table, Consumer<Node<K, V>> putBack) {
    this.lock = lock;
    this.table = table;
    this.putBack = putBack;
  }

  /** Queues a change for a call to deliver. The node is its key's present one. */
  public void post(Node<K, V> node, Change<K, V> change, Observer<K, V> observer, Call call) {
    new PendingEvent<>(this, pin(node), change, observer, call).enqueue();
  }

  /** Revokes all of a key's loads, or if {@code stored} is given, that one and the older ones. */
  public void revokeLoads(Node<K, V> node, @Nullable Load<K, V> stored) {
    BusyKey<K, V> busy = recordOf(node);
    if (busy != null) {
      Load.revoke(busy, stored);
    }
  }

  /** Puts a node in the place of one that the caller has claimed, which ends that claim. */
  public void replace(Node<K, V> old, Node<K, V> fresh) {
    BusyKey<K, V> busy = recordOf(old);
    if (busy != null) {
      fresh.set(Node.BUSY);
      byNode.put(fresh, busy);
    }
    old.set(Node.RETIRED);
    table.replace(old, fresh);
    if (busy != null) {
      busy.node = fresh;
      busy.claimant = null;
      byNode.remove(old);
    }
  }

  /**
   * Sets an entry aside until its claim ends, and returns true. If it has no claim, returns false,
   * and it can get none until it is settled.
   */
  public boolean setAsideIfClaimed(Node<K, V> node) {
    BusyKey<K, V> busy = pin(node);
    if (node.has(Node.CLAIMED)) {
      busy.isSetAside = true;
      setAside.add(busy);
    }
    return busy.isSetAside;
  }

  /** Returns the entry that has been set aside longest, other than the one to spare. */
  public @Nullable Node<K, V> firstSetAside(@Nullable Node<K, V> spared) {
    for (BusyKey<K, V> busy : setAside) {
      if (busy.node != spared) {
        return busy.node;
      }
    }
    return null;
  }

  /** Returns an entry to the policy, if it is set aside. */
  public void putBack(Node<K, V> node) {
    BusyKey<K, V> busy = recordOf(node);
    if (busy != null && busy.isSetAside) {
      busy.isSetAside = false;
      setAside.remove(busy);
      putBack.accept(node);
    }
  }

  /** Wakes the next claimant of a free key, and drops what the key no longer needs. */
  public void settle(Node<K, V> node) {
    BusyKey<K, V> busy = recordOf(node);
    if (busy != null) {
      if (!node.has(Node.CLAIMED)) {
        putBack(node);
        KeyClaim.Queued<K, V> next = busy.nextInQueue();
        if (next != null && next.waiter != null) {
          next.waiter.wake();
        }
      }
      if (!busy.isIdle()) {
        return;
      }
      byNode.remove(node);
    }
    // A claim is ended before the value is read, so either this or its holder retires the node.
    if (node.value() == null && node.trySet(Node.RETIRED, Node.CLAIMED | Node.RETIRED)) {
      table.remove(node);
    } else if (node.has(Node.BUSY)) {
      node.clear(Node.BUSY);
    }
  }

  /** Returns the number of busy keys. */
  public int size() {
    return byNode.size();
  }

  /** Gives back the memory that a bulk call needed. */
  public void trim() {
    byNode = new HashMap<>(byNode);
    setAside = new LinkedHashSet<>(setAside);
  }

  /** Makes the records whole after an error. The policy has every entry again. */
  public void repair() {
    setAside.clear();
    table.forEach(
        node -> {
          BusyKey<K, V> busy = recordOf(node);
          if (busy != null) {
            busy.node = node;
            busy.isSetAside = false;
          }
          settle(node);
        });
    byNode.entrySet().removeIf(entry -> entry.getValue().node != entry.getKey());
  }

  BusyKey<K, V> pin(Node<K, V> node) {
    BusyKey<K, V> busy = recordOf(node);
    if (busy == null) {
      node.set(Node.BUSY);
      busy = new BusyKey<>(node);
      byNode.put(node, busy);
    }
    return busy;
  }

  /** Returns the present node of another's key, which gets a placeholder if it has none. */
  Node<K, V> findOrAdd(Node<K, V> like) {
    releaseStranded();
    if (like.has(Node.CLAIMED | Node.BUSY) && !like.has(Node.RETIRED)) {
      return like;
    }
    Node<K, V> present = table.find(like.key, like.hash());
    if (present == null) {
      present = new Node<>(like.key, like.hash(), null);
      table.reserve();
      table.add(present);
    }
    return present;
  }

  /** Ends the brief writes that ran out of stack. */
  @SuppressWarnings("unchecked") // only this store's nodes are stranded here
  public void releaseStranded() {
    if (stranded != null) {
      synchronized (this) {
        for (@Nullable Object[] write = stranded; write != null; write = stranded) {
          Node<K, V> node = (Node<K, V>) requireNonNull(write[0]);
          if (write[1] != null) {
            node.clear(Node.CLAIMED);
            write[1] = null;
          }
          settle(node);
          stranded = (Object[]) write[2];
        }
      }
    }
  }

  private @Nullable BusyKey<K, V> recordOf(Node<K, V> node) {
    return node.has(Node.BUSY) ? byNode.get(node) : null;
  }

  // The methods below take the lock as needed.

  /** Claims an idle node for one write and returns its result, or null if the node is not idle. */
  public @Nullable V writeBriefly(Node<K, V> node, BriefWrite<K, V> write, V value, long lifetime) {
    if (!node.trySetIfIdle(Node.CLAIMED)) {
      return null;
    }
    try {
      return write.apply(node, value, lifetime);
    } finally {
      boolean isClaimed = true;
      try {
        node.clear(Node.CLAIMED);
        isClaimed = false;
        settleIfNeeded(node);
      } catch (StackOverflowError noRoomToCall) {
        synchronized (this) {
          stranded = new Object[] {node, isClaimed ? node : null, stranded};
        }
      }
    }
  }

  /** Begins a load of a claimed key, and frees the key. */
  public Load<K, V> beginLoad(KeyClaim<K, V> claim, K key) {
    Node<K, V> node = requireNonNull(claim.node());
    return lock.call(
        () -> {
          Load<K, V> load = Load.begin(this, node, key, claim.call);
          claim.freeUnderLock();
          settle(node);
          return load;
        });
  }

  /** Returns the newest load of a claimed key that has not been revoked. */
  public @Nullable Load<K, V> loadOf(KeyClaim<K, V> claim) {
    Node<K, V> node = requireNonNull(claim.node());
    return !node.has(Node.BUSY)
        ? null
        : lock.<@Nullable Load<K, V>>call(
            () -> {
              BusyKey<K, V> busy = recordOf(node);
              return busy == null ? null : busy.newestLoad;
            });
  }

  /** Returns whether the calling thread has claimed a node. */
  public boolean isClaimedByCaller(Node<K, V> node) {
    Call innermost = node.has(Node.CLAIMED) ? Call.innermost() : null;
    if (innermost == null) {
      return false;
    }
    innermost.publishHolds();
    return lock.call(
        () -> {
          BusyKey<K, V> busy = recordOf(node);
          Call holder = busy == null ? null : busy.holder();
          return holder != null && holder.isOfCurrentThread();
        });
  }

  void settleIfNeeded(Node<K, V> node) {
    if ((node.has(Node.BUSY) || node.value() == null) && !node.has(Node.RETIRED)) {
      lock.run(() -> settle(node));
    }
  }
}
