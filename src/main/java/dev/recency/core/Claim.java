package dev.recency.core;

import static dev.recency.core.Lifetimes.FOREVER;
import static dev.recency.core.Lifetimes.UNCHANGED;

import dev.recency.core.Change.Kind;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One thread's sole right to write one key. It holds no lock, so its holder may run user code.
 *
 * <p>The holder looks at the {@link #value}, states what should happen, and calls {@link #commit},
 * which also frees the key. {@link #close} frees it in any case, and then tells the observer.
 */
public final class Claim<K, V> implements AutoCloseable {
  private static final long BY_RULES = -2;

  private final Store<K, V> store;
  private final K key;
  private final int hashCode;
  private final boolean isTentative;
  private final @Nullable V value;

  /** Null once the key is freed, and in a tentative claim on a key that had no node. */
  private @Nullable Node<K, V> node;

  private @Nullable V newValue;
  private long newWeight = 1;
  private long ownLifetime = BY_RULES;
  private boolean isLoaded;
  private @Nullable Kind removal;
  private boolean isUseRecorded;
  private boolean isReadCounted;
  private @Nullable Outbox<K, V> outbox;

  Claim(Store<K, V> store, K key, int hashCode, @Nullable Node<K, V> node, boolean isTentative) {
    this.store = store;
    this.key = key;
    this.hashCode = hashCode;
    this.node = node;
    this.isTentative = isTentative;
    this.value = node == null || store.expiry.hasExpired(node) ? null : node.value();
    if (node != null) {
      Waits.hold(node);
    }
  }

  /** Returns the key's live value when it was claimed, or null. */
  public @Nullable V value() {
    return value;
  }

  /** Makes the entry the newest, if there is one. A write does so anyway. */
  public void use() {
    if (node != null && value != null && !isUseRecorded) {
      isUseRecorded = true;
      store.ledger.journal.record(node);
    }
  }

  /** Applies the access lifetime. */
  public void access() {
    if (node instanceof Node.Timed<K, V> timed && value != null && store.expiry.slides()) {
      store.renewIfLive(timed, null);
    }
  }

  /** Has the commit count a hit or a miss. */
  public void countRead() {
    isReadCounted = true;
  }

  /** Has the commit store a value. It is weighed now, before anything else hears of the write. */
  public void set(V value) {
    newWeight = store.weigh(key, value);
    newValue = value;
  }

  /** Has the commit store a value with a lifetime of its own, in nanoseconds. */
  public void set(V value, long lifetime) {
    set(value);
    ownLifetime = lifetime;
  }

  /** Has the commit store a value that came from a loader, which counts as no put. */
  public void setLoaded(V value) {
    set(value);
    isLoaded = true;
  }

  void setLoaded(V value, long lifetime) {
    setLoaded(value);
    ownLifetime = lifetime;
  }

  /** Has the commit remove the entry, and revoke a load that is under way. */
  public void remove() {
    removal = Kind.REMOVED;
  }

  void clear() {
    removal = Kind.CLEARED;
  }

  /** Has the commit add the entries that it evicts to a list. */
  public void collectVictims(List<Map.Entry<K, V>> victims) {
    outbox().collectVictims(victims);
  }

  /**
   * Does what was stated, and frees the key.
   *
   * @return false, with nothing done, if a tentative claim's entry came or went meanwhile
   */
  public boolean commit() {
    if (newValue != null) {
      if (!write(newValue)) {
        return false;
      }
    } else if (removal != null) {
      if (!delete(removal)) {
        return false;
      }
    } else {
      use();
    }
    free();
    if (isReadCounted) {
      store.counters.countRead(value != null);
    }
    if (store.curve != null) {
      if (isReadCounted) {
        store.curve.read(hashCode, value != null);
      }
      if (removal != null) {
        store.curve.remove(hashCode);
      } else if (newValue != null || (value != null && !isReadCounted)) {
        store.curve.write(hashCode);
      }
    }
    return true;
  }

  /** Frees the key if no commit did, and delivers the changes made. */
  @Override
  public void close() {
    free();
    if (outbox != null) {
      store.finish(outbox);
    }
  }

  @Nullable Node<K, V> node() {
    return node;
  }

  /** Frees the key, leaving the changes for {@link #close} to deliver. */
  public void free() {
    Node<K, V> held = node;
    if (held != null) {
      node = null;
      Waits.release(held);
      store.ledger.activities.release(held);
    }
  }

  private boolean write(V written) {
    Node<K, V> old = node;
    // The entry may be evicted or expire at any moment, which makes the update a creation.
    boolean isUpdate = old != null && value != null && !store.expiry.hasExpired(old);
    if (isUpdate && tryWrite(written, true)) {
      return true;
    }
    return (value == null || !isTentative) && tryWrite(written, false);
  }

  private boolean tryWrite(V written, boolean isUpdate) {
    Expiry<K, V> expiry = store.expiry;
    Node<K, V> old = node;
    boolean isOwn = ownLifetime != BY_RULES;
    long lifetime = isOwn ? ownLifetime : expiry.lifetimeOfWrite(isUpdate);
    if (lifetime == 0 && !isUpdate) {
      return delete(Kind.EXPIRED);
    }
    boolean isPlain = expiry.isPlain(lifetime);
    if (isUpdate && isPlain && old != null && value != null && canUpdateInPlace(old)) {
      if (!old.replaceValue(value, written)) {
        return false;
      }
      store.ledger.journal.record(old);
    } else {
      long now = isPlain && store.ledger.nextExpiry() == FOREVER ? Expiry.UNREAD : expiry.now();
      long deadline =
          lifetime == UNCHANGED && old != null ? old.deadline() : Expiry.after(now, lifetime);
      K kept = old != null ? old.key : store.keyCopier.apply(key);
      int hash = store.ledger.table.hash(hashCode);
      Node<K, V> fresh = expiry.newNode(kept, hash, written, newWeight, now, deadline, isOwn);
      if (!replaceNode(fresh, isUpdate, now)) {
        return false;
      }
    }
    if (!isLoaded) {
      store.counters.countPut();
    }
    return true;
  }

  private boolean canUpdateInPlace(Node<K, V> old) {
    return !(old instanceof Node.Timed) && !old.has(Node.PINNED) && !store.wants(Kind.REPLACED);
  }

  private boolean replaceNode(Node<K, V> fresh, boolean isUpdate, long now) {
    Ledger<K, V> ledger = store.ledger;
    Outbox<K, V> changes = outbox();
    Node<K, V> old = node;
    ledger.lock.lock();
    try {
      boolean hasEntry = old != null && old.value() != null;
      if (isUpdate && !hasEntry) {
        return false;
      } else if (old != null && hasEntry && !isUpdate) {
        ledger.remove(old, Kind.EXPIRED, changes);
      }
      return ledger.store(old, fresh, now, changes);
    } finally {
      ledger.lock.unlock();
    }
  }

  private boolean delete(Kind kind) {
    Node<K, V> old = node;
    if (old == null) {
      return true;
    }
    Ledger<K, V> ledger = store.ledger;
    Kind why = value == null ? Kind.EXPIRED : kind;
    ledger.lock.lock();
    try {
      if (old.value() != null) {
        ledger.remove(old, why, outbox());
        if (why == Kind.REMOVED) {
          store.counters.countRemoval();
        }
      } else if (isTentative && value != null) {
        return false;
      }
      ledger.activities.revokeLoad(old);
      ledger.shrinkIfSparse();
      return true;
    } finally {
      ledger.lock.unlock();
    }
  }

  private Outbox<K, V> outbox() {
    if (outbox == null) {
      outbox = store.newOutbox();
    }
    return outbox;
  }
}
