package dev.recency.core;

import static java.util.Objects.requireNonNull;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Hands out the {@link Claim}s of a {@link Store} to any thread.
 *
 * <p>A claim is a flag on the key's node, so claiming a present key is one compare-and-set. An
 * absent key first gets a node without a value to carry the flag.
 */
public final class Claims<K, V> {
  private enum Mode {
    /** Waits, and gives an absent key no node. */
    TENTATIVE,
    /** Waits. */
    WAIT,
    /** Waits, unless that would be part of a deadlock. */
    YIELD,
    /** Does not wait. */
    TRY
  }

  private final Store<K, V> store;
  private final Ledger<K, V> ledger;
  private final String label;
  private final Function<String, RuntimeException> deadlock;

  Claims(Store<K, V> store, Ledger<K, V> ledger, StoreSpec<K, V> spec) {
    this.store = store;
    this.ledger = ledger;
    this.label = spec.label;
    this.deadlock = spec.deadlock;
  }

  /**
   * Claims a key for a decision that can be made again, if its commit fails. That spares an
   * insertion one hold of the lock.
   */
  public Claim<K, V> tentative(K key) {
    return requireNonNull(acquire(key, Mode.TENTATIVE));
  }

  /** Claims a key for a decision that is made once. Its commit does not fail. */
  public Claim<K, V> firm(K key) {
    return requireNonNull(acquire(key, Mode.WAIT));
  }

  /** Like {@link #firm}, but if the key is absent and being loaded, waits for the load first. */
  public Claim<K, V> firmAfterLoad(K key) {
    while (true) {
      Claim<K, V> claim = firm(key);
      Load<K, V> load = claim.value() == null ? loadOf(claim) : null;
      if (load == null) {
        return claim;
      }
      claim.close();
      await(load);
    }
  }

  /** Like {@link #firm}, but returns null if the key is taken. For a caller who holds others. */
  public @Nullable Claim<K, V> firmIfFree(K key) {
    return acquire(key, Mode.TRY);
  }

  /** Like {@link #firm}, but returns null rather than be part of a deadlock. */
  public @Nullable Claim<K, V> firmOrYield(K key) {
    return acquire(key, Mode.YIELD);
  }

  @Nullable Load<K, V> loadOf(Claim<K, V> claim) {
    return ledger.activities.loadOf(requireNonNull(claim.node()));
  }

  void await(Load<K, V> load) {
    if (!load.isDone() && !Waits.await(load, load::isDoneOrWillWake)) {
      throw refuse(load.key, load);
    }
  }

  private @Nullable Claim<K, V> acquire(K key, Mode mode) {
    int hashCode = key.hashCode();
    int hash = ledger.table.hash(hashCode);
    while (true) {
      Node<K, V> node = ledger.table.find(key, hash);
      if (node == null) {
        if (mode == Mode.TENTATIVE) {
          return new Claim<>(store, key, hashCode, null, true);
        }
        Node<K, V> placeholder = holdPlace(key, hash);
        if (placeholder != null) {
          return open(key, hashCode, placeholder, false);
        }
      } else if (node.tryClaim()) {
        return open(key, hashCode, node, mode == Mode.TENTATIVE);
      } else if (!awaitRelease(key, node, mode)) {
        return null;
      }
    }
  }

  private Claim<K, V> open(K key, int hashCode, Node<K, V> claimed, boolean isTentative) {
    try {
      return new Claim<>(store, key, hashCode, claimed, isTentative);
    } catch (Throwable fromClock) {
      ledger.activities.release(claimed);
      throw fromClock;
    }
  }

  private @Nullable Node<K, V> holdPlace(K key, int hash) {
    Node<K, V> placeholder = new Node<>(store.keyCopier.apply(key), hash | Node.CLAIMED, null);
    ledger.lock.lock();
    try {
      return ledger.table.add(placeholder) ? placeholder : null;
    } finally {
      ledger.lock.unlock();
    }
  }

  /** Returns true when the key is worth another try, or false if the mode says to give up. */
  private boolean awaitRelease(K key, Node<K, V> node, Mode mode) {
    if (node.has(Node.RETIRED)) {
      ledger.awaitChange(); // which takes the node out of the table
    } else if (mode == Mode.TRY) {
      return false;
    } else if (Waits.spin(() -> !node.has(Node.CLAIMED))) {
      return true;
    } else if (mode == Mode.YIELD) {
      return Waits.awaitOrYield(node, node::isUnclaimedOrWillWake);
    } else if (!Waits.await(node, node::isUnclaimedOrWillWake)) {
      throw refuse(key, node);
    }
    return true;
  }

  private RuntimeException refuse(K key, Object resource) {
    return deadlock.apply(
        Waits.holds(resource)
            ? label
                + " was called for key '"
                + key
                + "' from inside that same key's entry processor, loader or writer, which would"
                + " wait for itself. In a processor, change the key through its MutableEntry."
            : label
                + " refused a deadlock on key '"
                + key
                + "': the thread that is working on it waits for a key that this thread holds."
                + " Have processors, loaders and writers use other keys in one fixed order.");
  }
}
