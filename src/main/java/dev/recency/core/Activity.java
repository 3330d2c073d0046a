package dev.recency.core;

import org.jspecify.annotations.Nullable;

/**
 * What is under way for one key besides its claim: a load, and changes on their way to the
 * observer. Written under the {@link Ledger}'s lock.
 */
final class Activity<K, V> {
  /** The key's node, which is pinned. */
  Node<K, V> node;

  /** The load whose result may still be stored. A write revokes it by clearing this field. */
  volatile @Nullable Load<K, V> load;

  /** The change whose turn it is; the others follow by {@link Turn#later}. */
  volatile @Nullable Turn<K, V> first;

  private @Nullable Turn<K, V> last;

  Activity(Node<K, V> node) {
    this.node = node;
  }

  boolean isOver() {
    return load == null && first == null;
  }

  Turn<K, V> enqueue(Change<K, V> change, Outbox<K, V> courier) {
    Turn<K, V> turn = new Turn<>(this, change, courier);
    if (last == null) {
      first = turn;
    } else {
      last.later = turn;
    }
    last = turn;
    return turn;
  }

  /** Ends the first turn, and returns the next one. If that was abandoned, it is adopted. */
  @Nullable Turn<K, V> advance(Turn<K, V> done) {
    Turn<K, V> next = done.later;
    if (next == null) {
      last = null;
    } else if (next.abandoned) {
      next.courier = done.courier;
    }
    first = next;
    return next;
  }

  /** A change's place in its key's queue. */
  static final class Turn<K, V> {
    final Activity<K, V> activity;
    final Change<K, V> change;

    /** The outbox whose thread delivers the change. Fixed once the turn is the first. */
    Outbox<K, V> courier;

    /** Its own thread could not wait, so whoever delivers the turn before it delivers it too. */
    boolean abandoned;

    private @Nullable Turn<K, V> later;

    private Turn(Activity<K, V> activity, Change<K, V> change, Outbox<K, V> courier) {
      this.activity = activity;
      this.change = change;
      this.courier = courier;
    }
  }
}
