package dev.recency.core.time;

import static dev.recency.core.time.Lifetimes.FOREVER;
import static dev.recency.core.time.Lifetimes.UNCHANGED;

import dev.recency.core.table.Node;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Turns lifetimes into deadlines, and picks the smallest kind of node that can hold them. Any
 * thread may call, but not under the lock: the clock and the lifetimes may be user code.
 */
public final class Expiry<K, V> {
  /** Stands for the time where nothing has a deadline, and the clock need not be read. */
  public static final long UNREAD = Long.MIN_VALUE;

  private final @Nullable LongSupplier clock;
  private final long origin;
  private final Lifetimes lifetimes;
  private final boolean slides;
  private final long limit;
  private final long refreshAfter;
  private final boolean needsFullNodes;

  /** Without a clock, {@link System#nanoTime} gives the time. */
  public Expiry(
      @Nullable LongSupplier clock,
      Lifetimes lifetimes,
      long refreshAfter,
      boolean needsFullNodes) {
    this.clock = clock;
    this.origin = clock == null ? System.nanoTime() : clock.getAsLong();
    this.lifetimes = lifetimes;
    this.slides = lifetimes.slides();
    this.limit = lifetimes.limit();
    this.refreshAfter = refreshAfter;
    this.needsFullNodes = needsFullNodes || limit != FOREVER || refreshAfter != FOREVER;
  }

  /** Returns the nanoseconds since the cache was made, so that deadlines compare as numbers. */
  public long now() {
    return Math.max(0, (clock == null ? System.nanoTime() : clock.getAsLong()) - origin);
  }

  /** Returns the cache's rules. */
  public Lifetimes lifetimes() {
    return lifetimes;
  }

  boolean usesSystemClock() {
    return clock == null;
  }

  /** Returns whether an entry without a deadline still has a use for the time. */
  public boolean alwaysNeedsClock() {
    return slides || refreshAfter != FOREVER;
  }

  /** Returns whether a node's deadline has passed. */
  public boolean hasExpired(Node<K, V> node) {
    long deadline = node.deadline();
    return deadline != FOREVER && deadline <= now();
  }

  /** Returns the lifetime that the cache's rules give a write. */
  public long lifetimeOfWrite(boolean isUpdate) {
    return isUpdate ? lifetimes.onUpdate() : lifetimes.onCreation();
  }

  /** Returns whether an update leaves an entry's deadline, and the rules for it, as they are. */
  public boolean keepsDeadline(Node<K, V> node, long lifetime, boolean isOwnLifetime) {
    boolean willSlide = slides && !isOwnLifetime;
    return node.slides() == willSlide
        && (lifetime == UNCHANGED
            || (lifetime == FOREVER && !willSlide && node.deadline() == FOREVER));
  }

  /** Has no read keep a new node alive for longer than this from now. */
  public void capLifetime(Node<K, V> node, long now, long longest) {
    if (longest != FOREVER && node instanceof Node.Full<K, V> full) {
      full.limit = Math.min(full.limit, after(now, longest));
    }
  }

  /** Makes a written entry's node. Reads never move a deadline that is the entry's own. */
  public Node<K, V> newNode(
      K key, int hash, V value, long weight, long now, long deadline, boolean isOwnDeadline) {
    boolean moves = slides && !isOwnDeadline;
    if (needsFullNodes) {
      var node = new Node.Full<>(key, hash, value, deadline, moves, weight);
      restart(node, now);
      return node;
    } else if (moves) {
      return new Node.Sliding<>(key, hash, value, deadline);
    }
    return deadline == FOREVER
        ? new Node<>(key, hash, value)
        : new Node.Timed<>(key, hash, value, deadline);
  }

  /** Starts anew the times that count from an entry's last write. */
  public void restart(Node.Full<K, V> node, long now) {
    node.limit = after(now, limit);
    node.refreshAt = nextRefresh(now);
  }

  /** Returns when the refresh age will have passed from now. */
  public long nextRefresh(long now) {
    return after(now, refreshAfter);
  }

  /**
   * Applies the access lifetime to an entry that slides, and that had this deadline and was live
   * now. Of reads that race, the later deadline stands.
   *
   * @return the deadline that this call set, or {@link Lifetimes#UNCHANGED}
   */
  public long slide(Node.Timed<K, V> node, long deadline, long now) {
    long lifetime = lifetimes.onAccess();
    if (lifetime == UNCHANGED) {
      return UNCHANGED;
    }
    long latest = node instanceof Node.Full<K, V> full ? full.limit : FOREVER;
    long moved = Math.min(after(now, lifetime), latest);
    for (long seen = deadline; moved != seen; seen = node.deadline()) {
      if (seen != deadline && seen > moved) {
        break;
      } else if (node.moveDeadline(seen, moved)) {
        return moved;
      }
    }
    return UNCHANGED;
  }

  /** Returns when a lifetime that starts now ends. */
  public static long after(long now, long lifetime) {
    long deadline = now + lifetime;
    return lifetime == FOREVER || deadline < now ? FOREVER : deadline;
  }
}
