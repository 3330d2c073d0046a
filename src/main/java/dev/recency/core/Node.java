package dev.recency.core;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * One key's place in the {@link Table}, readable by any thread without a lock.
 *
 * <p>A node with a value is an entry. A node without one only holds the key's place while a claim,
 * a load or an event is under way. A node never regains a value that it lost, and a write to an
 * entry with a deadline or a weight makes a new node, so a reader cannot pair one write's value
 * with another's deadline.
 *
 * <p>A plain node takes 32 bytes, which is why the flags live in the low bits of the hash.
 */
sealed class Node<K, V> {
  static final int NO_SLOT = -1;
  static final int HASH_BITS = -1 << 5;

  /** One thread has the sole right to write this key. */
  static final int CLAIMED = 1;

  /** Some thread is parked until the claim ends. */
  static final int AWAITED = 1 << 1;

  /** The key has an {@link Activity}, so the node stays in the table even without a value. */
  static final int PINNED = 1 << 2;

  /** The node has left the table, or is leaving within the current hold of the lock. */
  static final int RETIRED = 1 << 3;

  /** A use of this node waits in the {@link Journal}'s overflow. */
  static final int OVERFLOWED = 1 << 4;

  private static final VarHandle STATE = handle(Node.class, "state", int.class);
  private static final VarHandle VALUE = handle(Node.class, "value", Object.class);
  private static final VarHandle NEXT = handle(Node.class, "next", Node.class);
  private static final VarHandle SLOT = handle(Node.class, "slot", int.class);

  final K key;
  private volatile int state;
  private volatile @Nullable V value;
  private volatile @Nullable Node<K, V> next;
  private volatile int slot;

  Node(K key, int hash, @Nullable V value) {
    this.key = key;
    // Plain writes spare three fences; the table publishes the node with a release.
    STATE.set(this, hash);
    VALUE.set(this, value);
    SLOT.set(this, NO_SLOT);
  }

  final int hash() {
    return state & HASH_BITS;
  }

  final @Nullable V value() {
    return value;
  }

  /** Changes the value in place, unless the entry has left. Only the claim's holder may call. */
  final boolean replaceValue(V expected, V replacement) {
    return VALUE.compareAndSet(this, expected, replacement);
  }

  @SuppressWarnings("unchecked") // the field holds a V
  final V takeValue() {
    return (V) VALUE.getAndSet(this, null);
  }

  final @Nullable Node<K, V> next() {
    return next;
  }

  final void setNext(@Nullable Node<K, V> node) {
    NEXT.setRelease(this, node);
  }

  /** Returns the entry's number in the {@link RecencyList}, or {@link #NO_SLOT}. */
  final int slot() {
    return slot;
  }

  final void setSlot(int number) {
    SLOT.setRelease(this, number);
  }

  final boolean has(int flags) {
    return (state & flags) != 0;
  }

  /** Sets a flag unless one of {@code obstacles} is set, and returns whether it did. */
  final boolean trySet(int flag, int obstacles) {
    for (int seen = state; (seen & obstacles) == 0; seen = state) {
      if (STATE.compareAndSet(this, seen, seen | flag)) {
        return true;
      }
    }
    return false;
  }

  final void set(int flags) {
    int unused = (int) STATE.getAndBitwiseOr(this, flags);
  }

  /** Clears flags, and returns the flags that were set before. */
  final int clear(int flags) {
    return (int) STATE.getAndBitwiseAnd(this, ~flags);
  }

  final boolean tryClaim() {
    return trySet(CLAIMED, CLAIMED | RETIRED);
  }

  /** Ends the claim and wakes whoever waits for it. */
  final void unclaim() {
    if ((clear(CLAIMED | AWAITED) & AWAITED) != 0) {
      Waits.wake(this);
    }
  }

  /** Returns true if the claim has ended, and else makes sure that its end wakes the waiters. */
  final boolean isUnclaimedOrWillWake() {
    return ((int) STATE.getAndBitwiseOr(this, AWAITED) & CLAIMED) == 0;
  }

  final long deadline() {
    return this instanceof Timed<K, V> timed ? timed.deadline : Lifetimes.FOREVER;
  }

  final long weight() {
    return this instanceof Full<K, V> full ? full.weight : 1;
  }

  private static VarHandle handle(Class<?> owner, String field, Class<?> type) {
    return Handles.field(MethodHandles.lookup(), owner, field, type);
  }

  /** An entry with a deadline that reads do not move. */
  static sealed class Timed<K, V> extends Node<K, V> {
    private static final VarHandle DEADLINE = handle(Timed.class, "deadline", long.class);

    private volatile long deadline;

    Timed(K key, int hash, V value, long deadline) {
      super(key, hash, value);
      DEADLINE.set(this, deadline);
    }

    final boolean moveDeadline(long expected, long moved) {
      return DEADLINE.compareAndSet(this, expected, moved);
    }
  }

  /** An entry whose deadline reads may move. */
  static final class Sliding<K, V> extends Timed<K, V> {
    Sliding(K key, int hash, V value, long deadline) {
      super(key, hash, value, deadline);
    }
  }

  /** An entry with the rarer features: a weight, a refresh time, or two lifetimes. */
  static final class Full<K, V> extends Timed<K, V> {
    private static final VarHandle REFRESH_AT = handle(Full.class, "refreshAt", long.class);

    final boolean slides;

    /** The time beyond which no read moves the deadline. */
    final long limit;

    private final long weight;
    volatile long refreshAt = Lifetimes.FOREVER;

    Full(K key, int hash, V value, long deadline, boolean slides, long limit, long weight) {
      super(key, hash, value, deadline);
      this.slides = slides;
      this.limit = limit;
      this.weight = weight;
    }

    /** Returns true to the one caller who should start a reload. */
    boolean takeRefresh(long now) {
      long due = refreshAt;
      return due <= now && REFRESH_AT.compareAndSet(this, due, Lifetimes.FOREVER);
    }
  }
}
