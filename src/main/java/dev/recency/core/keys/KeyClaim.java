package dev.recency.core.keys;

import dev.recency.core.table.Node;
import org.jspecify.annotations.Nullable;

/**
 * One call's sole right to write one key. It holds no lock, so its holder may run user code.
 *
 * <p>It is a flag on the key's node, so claiming an idle key is one compare-and-set, and records no
 * owner. Only a thread that waits can be in a deadlock, so a thread says which claims are its own
 * when it begins to wait. Those who wait for a claim queue at their key, and one at a time is
 * woken.
 */
public abstract class KeyClaim<K, V> extends Hold {
  /** What to do about a key that is taken. */
  public enum Patience {
    /** Waits, unless that would close a deadlock that nobody else can break. */
    WAIT,
    /** Waits, unless that would be part of a deadlock. */
    YIELD,
    /** Does not wait. */
    NONE
  }

  private final BusyKeys<K, V> keys;

  /** The node that is claimed, or that was and has yet to be settled. */
  private @Nullable Node<K, V> node;

  /** Other threads read it after they have seen this one wait, or hold the lock. */
  boolean isHeld;

  /** Starts with nothing claimed. */
  protected KeyClaim(BusyKeys<K, V> keys, Call call) {
    super(call);
    this.keys = keys;
  }

  /** Returns the claimed node, or null once it is freed. */
  public final @Nullable Node<K, V> node() {
    return node;
  }

  /** Returns the call that holds the claim. */
  public final Call call() {
    return call;
  }

  /** Frees the key, if it is still claimed. */
  public final void free() {
    Node<K, V> held = node;
    if (held != null) {
      unclaim(held);
      keys.settleIfNeeded(held);
      node = null;
    }
  }

  /** Frees the key from under the lock. The caller then settles the key's present node. */
  public final void freeUnderLock() {
    if (node != null) {
      unclaim(node);
      node = null;
    }
  }

  /** Claims a node if it is idle, and returns whether it did. It is called once, and first. */
  protected final boolean tryTake(@Nullable Node<K, V> found) {
    join();
    return found != null && take(found, Node.CLAIMED | Node.BUSY | Node.RETIRED);
  }

  /**
   * Claims a key that {@link #tryTake} did not get, and returns whether it did.
   *
   * @param found the node that the key had a moment ago, or a placeholder that is in no table
   */
  protected final boolean take(Node<K, V> found, Patience patience) {
    if (patience != Patience.NONE
        && found.has(Node.CLAIMED)
        && Waiter.spin(() -> !found.has(Node.CLAIMED) || found.has(Node.BUSY))
        && take(found, Node.CLAIMED | Node.BUSY | Node.RETIRED)) {
      return true;
    }
    Queued<K, V> queued =
        keys.lock.<@Nullable Queued<K, V>>call(() -> takeOrQueue(found, patience));
    if (queued != null) {
      boolean unused =
          patience == Patience.YIELD ? Waiter.awaitOrYield(queued) : Waiter.await(queued);
      queued.drop(null);
    }
    return isHeld;
  }

  private @Nullable Queued<K, V> takeOrQueue(Node<K, V> found, Patience patience) {
    Node<K, V> present = keys.findOrAdd(found);
    if (take(present, Node.CLAIMED) || patience == Patience.NONE) {
      return null;
    }
    Queued<K, V> queued = new Queued<>(this, keys.pin(present));
    queued.join();
    queued.enqueue();
    return queued;
  }

  private boolean take(Node<K, V> free, int obstacles) {
    if (!free.trySet(Node.CLAIMED, obstacles)) {
      return false;
    }
    node = free;
    isHeld = true;
    return true;
  }

  private void unclaim(Node<K, V> held) {
    if (isHeld) {
      held.clear(Node.CLAIMED);
      isHeld = false;
    }
  }

  @Override
  final void drop(@Nullable Throwable failureOfCall) {
    free();
  }

  @Override
  final void publish() {
    Node<K, V> held = node;
    if (held != null && isHeld) {
      keys.lock.run(() -> keys.pin(held).claimant = this);
    }
  }

  /** A place in a key's queue. A newcomer may take the claim first, as with most locks. */
  static final class Queued<K, V> extends Hold implements Awaited {
    // Guarded by the lock.
    @Nullable Queued<K, V> next;
    @Nullable Waiter waiter;
    boolean isWaiting;

    private final KeyClaim<K, V> claim;
    private final BusyKey<K, V> key;

    private Queued(KeyClaim<K, V> claim, BusyKey<K, V> key) {
      super(claim.call);
      this.claim = claim;
      this.key = key;
    }

    private void enqueue() {
      isWaiting = true;
      if (key.lastInQueue == null) {
        key.firstInQueue = this;
      } else {
        key.lastInQueue.next = this;
      }
      key.lastInQueue = this;
    }

    @Override
    public boolean isOverOrWillWake(Waiter own) {
      return claim.keys.lock.call(
          () -> {
            waiter = own;
            claim.keys.releaseStranded();
            if (claim.take(key.node, Node.CLAIMED)) {
              key.claimant = claim; // the wait has published this call's holds without it
              isWaiting = false;
            }
            return !isWaiting;
          });
    }

    @Override
    public @Nullable Call blocker() {
      Call holder = key.holder();
      return key.claimant == claim ? null : holder;
    }

    @Override
    void drop(@Nullable Throwable failureOfCall) {
      if (isWaiting) {
        claim.keys.lock.run(
            () -> {
              isWaiting = false;
              claim.keys.settle(key.node); // which passes on a wake-up that was meant for this
            });
      }
    }
  }
}
