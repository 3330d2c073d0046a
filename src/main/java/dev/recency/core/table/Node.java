package dev.recency.core.table;

import dev.recency.core.support.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * One key's place in the {@link Table}, readable by any thread without a lock.
 *
 * <p>A node with a value is an <i>entry</i>, and has a slot. One without is a <i>placeholder</i>,
 * which stays only while it is claimed or busy. These are all its states:
 *
 * <pre>
 *                 any thread, no lock
 *      +------+ ----------------------> +---------+      CLAIMED: one thread alone may write the
 *      | idle |                         | CLAIMED |      key. It holds no lock.
 *      +------+ &lt;---------------------- +---------+
 *        |  ^       the claim's holder     |  ^          BUSY: the key has a record in BusyKeys,
 *   lock |  | lock                    lock |  | lock     so its claim is taken under the lock, and
 *        v  |             lock             v  |          whoever ends the claim must then settle
 *      +------+ ----------------------> +---------+      that record.
 *      | BUSY |                         | CLAIMED |
 *      +------+ &lt;---------------------- | + BUSY  |      RETIRED: out of the table, or about to be.
 *                   the claim's holder  +---------+      A claimed node is retired only by its
 *                                                        holder, who puts another in its place.
 *      any of these -- lock --> RETIRED
 * </pre>
 *
 * <p>The claim's holder may replace the value, and the lock's holder may take it. Both do so
 * atomically, so a value leaves once. A node never regains a value, and a write that changes the
 * deadline makes a new node, so a reader cannot pair one write's value with another's deadline.
 *
 * <p>A plain node takes 32 bytes, which is why the flags live in the low bits of the hash.
 */
public sealed class Node<K, V> {
  /** The slot of a placeholder. */
  public static final int NO_SLOT = -1;

  /** The deadline of an entry that has none. */
  public static final long NO_DEADLINE = Long.MAX_VALUE;

  /** See the diagram. */
  public static final int CLAIMED = 1;

  /** See the diagram. */
  public static final int BUSY = 1 << 1;

  /** See the diagram. */
  public static final int RETIRED = 1 << 2;

  static final int HASH_BITS = ~(CLAIMED | BUSY | RETIRED);

  private static final VarHandle STATE = handle(Node.class, "state", int.class);
  private static final VarHandle VALUE = handle(Node.class, "value", Object.class);
  private static final VarHandle NEXT = handle(Node.class, "next", Node.class);
  private static final VarHandle SLOT = handle(Node.class, "slot", int.class);

  /** The key that the store keeps. */
  public final K key;

  private volatile int state;
  private volatile @Nullable V value;
  private volatile @Nullable Node<K, V> next;
  private volatile int slot;

  /** Makes a node that is in no table yet. */
  public Node(K key, int hash, @Nullable V value) {
    this.key = key;
    // Plain writes spare three fences; the table publishes the node with a release.
    STATE.set(this, hash);
    VALUE.set(this, value);
    SLOT.set(this, NO_SLOT);
  }

  /** Returns what {@link Table#hash} gave for the key. */
  public final int hash() {
    return state & HASH_BITS;
  }

  /** Returns the value, or null for a placeholder. */
  public final @Nullable V value() {
    return value;
  }

  /** Changes the value, unless it has been taken. For the claim's holder. */
  public final boolean replaceValue(V expected, V replacement) {
    return VALUE.compareAndSet(this, expected, replacement);
  }

  /** Makes an entry a placeholder, and returns its value. For the lock's holder. */
  @SuppressWarnings("unchecked") // the field holds a V
  public final V takeValue() {
    return (V) VALUE.getAndSet(this, null);
  }

  final @Nullable Node<K, V> next() {
    return next;
  }

  final void setNext(@Nullable Node<K, V> node) {
    NEXT.setRelease(this, node);
  }

  /** Returns the entry's number in the {@link Slots}, or {@link #NO_SLOT}. */
  public final int slot() {
    return slot;
  }

  final void setSlot(int number) {
    SLOT.setRelease(this, number);
  }

  /** Returns whether any of the flags is set. */
  public final boolean has(int flags) {
    return (state & flags) != 0;
  }

  /** Sets a flag unless one of the obstacles is set, and returns whether it did. */
  public final boolean trySet(int flag, int obstacles) {
    for (int seen = state; (seen & obstacles) == 0; seen = state) {
      if (STATE.compareAndSet(this, seen, seen | flag)) {
        return true;
      }
    }
    return false;
  }

  /** Sets a flag on a node that has none, and returns whether it did. */
  public final boolean trySetIfIdle(int flag) {
    int idle = state & HASH_BITS;
    return STATE.compareAndSet(this, idle, idle | flag);
  }

  /** Sets flags. */
  public final void set(int flags) {
    int unused = (int) STATE.getAndBitwiseOr(this, flags);
  }

  /** Clears flags. */
  public final void clear(int flags) {
    int unused = (int) STATE.getAndBitwiseAnd(this, ~flags);
  }

  /** Returns whether this node has no fields for a deadline, weight or refresh. */
  public final boolean isPlain() {
    return getClass() == Node.class;
  }

  /** Returns when the entry expires, or {@link #NO_DEADLINE}. */
  public final long deadline() {
    return this instanceof Timed<K, V> timed ? timed.deadline : NO_DEADLINE;
  }

  /** Returns whether reads may move the deadline. */
  public final boolean slides() {
    return this instanceof Sliding || (this instanceof Full<K, V> full && full.slides);
  }

  /** Returns the entry's weight. For the holder of the claim or the lock. */
  public final long weight() {
    return this instanceof Full<K, V> full ? full.weight : 1;
  }

  private static VarHandle handle(Class<?> owner, String field, Class<?> type) {
    return Handles.field(MethodHandles.lookup(), owner, field, type);
  }

  /** An entry with a deadline that reads do not move. */
  public static sealed class Timed<K, V> extends Node<K, V> {
    private static final VarHandle DEADLINE = handle(Timed.class, "deadline", long.class);

    private volatile long deadline;

    /** Makes a node that is in no table yet. */
    public Timed(K key, int hash, V value, long deadline) {
      super(key, hash, value);
      DEADLINE.set(this, deadline);
    }

    /** Moves the deadline of a node that {@link #slides}. For any thread. */
    public final boolean moveDeadline(long expected, long moved) {
      return DEADLINE.compareAndSet(this, expected, moved);
    }
  }

  /** An entry whose deadline reads may move. */
  public static final class Sliding<K, V> extends Timed<K, V> {
    /** Makes a node that is in no table yet. */
    public Sliding(K key, int hash, V value, long deadline) {
      super(key, hash, value, deadline);
    }
  }

  /** An entry with the rarer features: a weight, a refresh time, or two lifetimes. */
  public static final class Full<K, V> extends Timed<K, V> {
    private static final VarHandle REFRESH_AT = handle(Full.class, "refreshAt", long.class);

    /** The time beyond which no read moves the deadline. Written by the claim's holder. */
    public volatile long limit;

    /** When a read starts a reload. While one is under way, its ticket, which is negative. */
    public volatile long refreshAt;

    /** Written by whoever holds both the claim and the lock. */
    public long weight;

    private final boolean slides;

    /** Makes a node that is in no table yet. */
    public Full(K key, int hash, V value, long deadline, boolean slides, long weight) {
      super(key, hash, value, deadline);
      this.slides = slides;
      this.weight = weight;
    }

    /** Returns true to the one caller who should start the reload that was due at this time. */
    public boolean takeRefresh(long due, long ticket) {
      return REFRESH_AT.compareAndSet(this, due, ticket);
    }

    /** Returns whether the entry has been neither written nor removed since a refresh was taken. */
    public boolean awaitsRefresh(long ticket) {
      return refreshAt == ticket && value() != null && !has(RETIRED);
    }
  }
}
