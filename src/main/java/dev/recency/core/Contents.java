package dev.recency.core;

import dev.recency.core.Change.Kind;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The operations on a {@link Store} as a whole, for any thread. Only a snapshot holds the lock for
 * long; the others let go of it every few entries.
 */
public final class Contents<K, V> {
  private static final int STEPS_PER_LOCK = 64;

  private final Store<K, V> store;
  private final Ledger<K, V> ledger;

  Contents(Store<K, V> store, Ledger<K, V> ledger) {
    this.store = store;
    this.ledger = ledger;
  }

  /** Returns the number of live entries. */
  public long size() {
    return afterExpiring(ledger.order::size);
  }

  /** Returns the sum of the live entries' weights. */
  public long weight() {
    return afterExpiring(ledger::weight);
  }

  /** Returns the most entries. */
  public long capacity() {
    return ledger.capacity;
  }

  /** Walks lazily over the keys, among them some that are absent or only being loaded. */
  public Stream<K> keys() {
    return new Cursor<>(ledger).nodes().map(node -> node.key);
  }

  /** Returns an immutable list made from the live entries. The mapper runs under no lock. */
  public <E> List<E> snapshot(boolean newestFirst, Function<Map.Entry<K, V>, E> mapper) {
    List<Map.Entry<K, V>> entries = oldest(Integer.MAX_VALUE);
    if (newestFirst) {
      Collections.reverse(entries);
    }
    return entries.stream().map(mapper).toList();
  }

  /** Returns at most so many of the oldest live entries, oldest first. */
  public List<Map.Entry<K, V>> oldest(int most) {
    expireDue();
    List<Map.Entry<K, V>> entries = new ArrayList<>();
    long now = nowIfNeeded();
    ledger.lock.lock();
    try {
      ledger.journal.catchUp();
      Node<K, V> node = ledger.order.eldest();
      for (; node != null && entries.size() < most; node = ledger.order.newerThan(node)) {
        V value = node.value();
        if (value != null && node.deadline() > now) {
          entries.add(Map.entry(node.key, value));
        }
      }
    } finally {
      ledger.lock.unlock();
    }
    return entries;
  }

  /** Returns the oldest live entry, and evicts it if asked to. */
  public Optional<Map.Entry<K, V>> eldest(boolean evict) {
    List<Map.Entry<K, V>> found = new ArrayList<>(1);
    inSteps(
        (now, outbox) -> {
          Node<K, V> eldest = ledger.order.eldest();
          V value = eldest == null ? null : eldest.value();
          if (eldest == null || value == null) {
            return false;
          } else if (eldest.deadline() <= now) {
            ledger.remove(eldest, Kind.EXPIRED, outbox);
          } else if (evict) {
            outbox.collectVictims(found);
            ledger.evictEldest(now, outbox);
          } else {
            found.add(Map.entry(eldest.key, value));
          }
          return found.isEmpty();
        });
    return found.stream().findFirst();
  }

  /** Changes the capacity, and returns the number of entries evicted. */
  public long resize(long capacity) {
    StoreSpec.checkCount(capacity, "capacity");
    ledger.lock.lock();
    try {
      ledger.capacity = capacity;
    } finally {
      ledger.lock.unlock();
    }
    if (store.curve != null) {
      store.curve.resize(capacity);
    }
    return inSteps(
        (now, outbox) -> {
          if (ledger.order.size() > ledger.capacity) {
            ledger.evictOne(now, outbox);
            return true;
          }
          ledger.shrink();
          return false;
        });
  }

  /**
   * Removes every entry and revokes every load. It waits for a key that another thread has claimed,
   * so that a value computed from what was there before does not outlast it.
   */
  public void clear() {
    removeEach(
        node -> {
          if (Waits.holds(node)) {
            return true;
          }
          try (Claim<K, V> claim = store.claims.firm(node.key)) {
            claim.clear();
            claim.commit();
          }
          return false;
        });
  }

  void discard() {
    removeEach(node -> true);
  }

  /**
   * Clears each free node. One that is claimed or replaced goes to {@code ifTaken}, which returns
   * whether to clear it regardless.
   */
  private void removeEach(Predicate<Node<K, V>> ifTaken) {
    Failures failures = new Failures();
    Consumer<Node<K, V>> clear =
        node -> {
          if (!tryClear(node, false) && ifTaken.test(node)) {
            tryClear(node, true);
          }
        };
    new Cursor<>(ledger).nodes().forEach(node -> failures.attempt(() -> clear.accept(node)));
    if (store.curve != null) {
      store.curve.clear();
    }
    inSteps(
        (now, outbox) -> {
          ledger.shrink();
          return false;
        });
    failures.throwFirst();
  }

  /** Goes by the node and not by its key, which may have been mutated out of reach. */
  private boolean tryClear(Node<K, V> node, boolean evenIfClaimed) {
    Kind why = store.expiry.hasExpired(node) ? Kind.EXPIRED : Kind.CLEARED;
    Outbox<K, V> outbox = store.newOutbox();
    ledger.lock.lock();
    try {
      boolean claimed = node.tryClaim();
      if (!claimed && (!evenIfClaimed || node.has(Node.RETIRED))) {
        return false;
      }
      if (node.value() != null) {
        ledger.remove(node, why, outbox);
      }
      ledger.activities.revokeLoad(node);
      if (claimed) {
        ledger.activities.release(node);
      }
    } finally {
      ledger.lock.unlock();
    }
    outbox.deliver();
    return true;
  }

  /** Removes the entries that have expired by now. */
  void expireDue() {
    long due = nowIfNeeded();
    if (ledger.nextExpiry() <= due) {
      inSteps(
          (now, outbox) -> {
            Node<K, V> expired = ledger.findExpired(due, 1);
            if (expired != null) {
              ledger.remove(expired, Kind.EXPIRED, outbox);
            }
            return ledger.nextExpiry() <= due;
          });
    }
  }

  private long afterExpiring(LongSupplier figure) {
    expireDue();
    ledger.lock.lock();
    try {
      return figure.getAsLong();
    } finally {
      ledger.lock.unlock();
    }
  }

  private long nowIfNeeded() {
    ledger.awaitChange(); // a write shows its entry to readers before it schedules the deadline
    return ledger.nextExpiry() == Lifetimes.FOREVER ? Expiry.UNREAD : store.expiry.now();
  }

  /** A short piece of work under the lock. */
  private interface Step<K, V> {
    /** Returns whether there is more to do. */
    boolean take(long now, Outbox<K, V> outbox);
  }

  /**
   * Takes steps to the end, whatever the observer throws, and returns the number of evictions. Each
   * change is delivered before the next is made, so a slow listener holds up only its own key.
   */
  private long inSteps(Step<K, V> step) {
    Failures failures = new Failures();
    long evictions = 0;
    for (boolean more = true; more; ) {
      Outbox<K, V> outbox = store.newOutbox();
      long now = nowIfNeeded();
      ledger.lock.lock();
      try {
        ledger.journal.catchUp();
        for (int steps = 0; more && steps < STEPS_PER_LOCK && outbox.isEmpty(); steps++) {
          more = step.take(now, outbox);
        }
        ledger.shrinkIfSparse();
      } finally {
        ledger.lock.unlock();
        failures.attempt(outbox::deliver);
      }
      evictions += outbox.evictions();
    }
    failures.throwFirst();
    return evictions;
  }
}
