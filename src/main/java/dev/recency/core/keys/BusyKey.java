package dev.recency.core.keys;

import dev.recency.core.table.Node;
import org.jspecify.annotations.Nullable;

/**
 * All that is under way for one key, beyond a claim that nobody waits for. It is written under the
 * store's lock; the deadlock check reads the volatile fields without it.
 */
final class BusyKey<K, V> {
  /** The key's present node. */
  Node<K, V> node;

  /** The holder of the claim, once that has made itself known. It may have let go since. */
  volatile @Nullable KeyClaim<K, V> claimant;

  /** Those who wait for the claim, in order. Some may have left. */
  KeyClaim.@Nullable Queued<K, V> firstInQueue;

  KeyClaim.@Nullable Queued<K, V> lastInQueue;

  /** The newest load whose result may still be stored, from which the older ones follow. */
  @Nullable Load<K, V> newestLoad;

  /** The changes on their way to the observer, in order. It is the first one's turn. */
  volatile @Nullable PendingEvent<K, V> firstEvent;

  @Nullable PendingEvent<K, V> lastEvent;

  /** The entry was claimed when its turn to be evicted came, and is out of the policy. */
  boolean isSetAside;

  BusyKey(Node<K, V> node) {
    this.node = node;
  }

  /** Returns the call that is known to hold the claim. */
  @Nullable Call holder() {
    KeyClaim<K, V> claim = claimant;
    return claim != null && claim.isHeld ? claim.call : null;
  }

  /** Returns the first who still waits for the claim. */
  KeyClaim.@Nullable Queued<K, V> nextInQueue() {
    while (firstInQueue != null && !firstInQueue.isWaiting) {
      firstInQueue = firstInQueue.next;
    }
    if (firstInQueue == null) {
      lastInQueue = null;
    }
    return firstInQueue;
  }

  boolean isIdle() {
    return newestLoad == null
        && firstEvent == null
        && !isSetAside
        && holder() == null
        && nextInQueue() == null;
  }
}
