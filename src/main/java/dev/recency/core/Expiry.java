package dev.recency.core;

import static dev.recency.core.Lifetimes.FOREVER;
import static dev.recency.core.Lifetimes.UNCHANGED;

import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Turns lifetimes into deadlines, and picks the smallest kind of node that can hold them. Any
 * thread may call, but not under the lock: the clock and the lifetimes may be user code.
 */
final class Expiry<K, V> {
  /** Stands for the time where nothing has a deadline, and the clock need not be read. */
  static final long UNREAD = Long.MIN_VALUE;

  private final @Nullable LongSupplier clock;
  private final long origin;
  private final Lifetimes lifetimes;
  private final boolean slides;
  private final long limit;
  private final long refreshAfter;
  private final boolean needsFullNodes;
  private final boolean updatesArePlain;

  Expiry(StoreSpec<K, V> spec) {
    clock = spec.clock;
    origin = clock == null ? System.nanoTime() : clock.getAsLong();
    lifetimes = spec.lifetimes;
    slides = lifetimes.slides();
    limit = lifetimes.limit();
    refreshAfter = spec.refreshAfter;
    needsFullNodes = spec.weigher != null || limit != FOREVER || refreshAfter != FOREVER;
    updatesArePlain =
        lifetimes instanceof Lifetimes.Fixed
            && isPlain(lifetimes.onCreation())
            && isPlain(lifetimes.onUpdate());
  }

  /** Returns the nanoseconds since the cache was made, so that deadlines compare as numbers. */
  long now() {
    return (clock == null ? System.nanoTime() : clock.getAsLong()) - origin;
  }

  boolean usesSystemClock() {
    return clock == null;
  }

  boolean slides() {
    return slides;
  }

  boolean hasExpired(Node<K, V> node) {
    long deadline = node.deadline();
    return deadline != FOREVER && deadline <= now();
  }

  long lifetimeOfWrite(boolean isUpdate) {
    return isUpdate ? lifetimes.onUpdate() : lifetimes.onCreation();
  }

  /** Returns whether every update of a plain node leaves it plain. */
  boolean updatesArePlain() {
    return updatesArePlain;
  }

  /** Returns whether a write with this lifetime needs nothing but a plain node. */
  boolean isPlain(long lifetime) {
    return (lifetime == FOREVER || lifetime == UNCHANGED) && !slides && !needsFullNodes;
  }

  /** Makes a written entry's node. Reads never move a deadline that is the entry's own. */
  Node<K, V> newNode(
      K key, int hash, V value, long weight, long now, long deadline, boolean isOwnDeadline) {
    boolean moves = slides && !isOwnDeadline;
    if (needsFullNodes) {
      var node = new Node.Full<>(key, hash, value, deadline, moves, after(now, limit), weight);
      scheduleRefresh(node, now);
      return node;
    } else if (moves) {
      return new Node.Sliding<>(key, hash, value, deadline);
    }
    return deadline == FOREVER
        ? new Node<>(key, hash, value)
        : new Node.Timed<>(key, hash, value, deadline);
  }

  void scheduleRefresh(Node.Full<K, V> node, long now) {
    node.refreshAt = after(now, refreshAfter);
  }

  /** Returns whether a read of this node depends on the time. */
  boolean needsClock(Node.Timed<K, V> node) {
    return slides || refreshAfter != FOREVER || node.deadline() != FOREVER;
  }

  /**
   * Applies the access lifetime to a live entry, whose deadline was read before the clock.
   *
   * @return whether the deadline came nearer, which the timer must be told
   */
  boolean slide(Node.Timed<K, V> node, long deadline, long now) {
    long latest = FOREVER;
    if (node instanceof Node.Full<K, V> full && full.slides) {
      latest = full.limit;
    } else if (!(node instanceof Node.Sliding)) {
      return false;
    }
    long lifetime = lifetimes.onAccess();
    long moved = lifetime == UNCHANGED ? deadline : Math.min(after(now, lifetime), latest);
    // A read that loses the race does not retry, so a slow winner can make the expiry early.
    return moved != deadline && node.moveDeadline(deadline, moved) && moved < deadline;
  }

  static long after(long now, long lifetime) {
    long deadline = now + lifetime;
    return lifetime == FOREVER || deadline < now ? FOREVER : deadline;
  }
}
