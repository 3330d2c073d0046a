package dev.recency.core;

import static java.util.Objects.requireNonNull;

import java.lang.System.Logger.Level;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Fills a {@link Store} from loaders, with one {@link Load} per key however many threads miss it.
 * Any thread may call.
 *
 * <p>A key is claimed only for a moment, before and after its loader runs. A caller never waits to
 * start one load while it owes another, so bulk loads cause no deadlock.
 */
public final class Loading<K, V> {
  /** Fetches the values of some keys, and returns them in the same order, null where none is. */
  public interface BulkLoader<K, V> {
    /** Loads the keys. */
    List<@Nullable V> load(List<K> keys);
  }

  private final Store<K, V> store;
  private final String label;
  private final boolean refreshes;
  private final Executor reloads;
  private final @Nullable ToLongFunction<V> lifetimeOfLoaded;

  Loading(Store<K, V> store, StoreSpec<K, V> spec) {
    this.store = store;
    this.label = spec.label;
    this.lifetimeOfLoaded = spec.lifetimeOfLoaded;
    this.refreshes = spec.refreshAfter != Lifetimes.FOREVER;
    this.reloads = spec.executor != null ? spec.executor : spec.background::executeBounded;
  }

  /** Returns a key's value, loading it if it is absent. A null result stores nothing. */
  public @Nullable V load(K key, Function<K, @Nullable V> loader) {
    List<V> found = new ArrayList<>(1);
    loadAll(List.of(key), false, single(loader), (unused, value) -> found.add(value));
    return found.isEmpty() ? null : found.get(0);
  }

  /**
   * Loads the absent ones among distinct keys, or all if {@code replace} is set, and hands over the
   * value of each key that has one. Keys that others are writing at the moment go to a later call
   * of the loader.
   */
  public void loadAll(
      Collection<K> keys, boolean replace, BulkLoader<K, V> loader, BiConsumer<K, V> found) {
    Collection<K> pending = keys;
    while (!pending.isEmpty()) {
      List<K> busy = new ArrayList<>();
      List<Load<K, V>> own = new ArrayList<>();
      // With this caller's keys, since a load's own key is its starter's to change afterwards.
      List<Map.Entry<K, Load<K, V>>> awaited = new ArrayList<>();
      try {
        for (K key : pending) {
          try (var claim = own.isEmpty() ? store.claims.firm(key) : store.claims.firmIfFree(key)) {
            V present = claim == null || replace ? null : claim.value();
            if (claim == null) {
              busy.add(key);
            } else if (present != null) {
              found.accept(key, present);
            } else {
              Load<K, V> load = replace ? null : store.claims.loadOf(claim);
              if (load == null) {
                load = begin(key, claim);
                own.add(load);
              }
              awaited.add(Map.entry(key, load));
            }
          }
        }
      } catch (Throwable failure) {
        own.forEach(load -> end(load, failure));
        throw failure;
      }
      run(own, loader, false);
      for (var entry : awaited) {
        store.claims.await(entry.getValue());
        V value = entry.getValue().outcome();
        if (value != null) {
          found.accept(entry.getKey(), value);
        }
      }
      pending = busy;
    }
  }

  /** Runs a loader, and counts the call and its time. */
  public <T extends @Nullable Object> T timed(Supplier<T> loader) {
    long start = System.nanoTime();
    boolean succeeded = false;
    try {
      T result = loader.get();
      succeeded = true;
      return result;
    } finally {
      store.counters.countLoad(succeeded, System.nanoTime() - start);
    }
  }

  /**
   * Starts a reload if one is due, for a key that was read under a claim. The claim must have
   * ended, or an executor that runs the reload in this thread could never get the key.
   */
  public void refreshIfDue(K key, Function<K, @Nullable V> loader) {
    Table<K, V> table = store.ledger.table;
    if (refreshes
        && table.find(key, table.hash(key.hashCode())) instanceof Node.Full<K, V> node
        && node.takeRefresh(store.expiry.now())) {
      refresh(node, loader);
    }
  }

  /** Reloads an entry in the background. The caller has taken its refresh. */
  void refresh(Node.Full<K, V> node, Function<K, @Nullable V> loader) {
    try {
      reloads.execute(() -> reload(node, loader));
    } catch (RuntimeException | Error rejected) {
      refreshFailed(node, rejected);
    }
  }

  private void reload(Node.Full<K, V> node, Function<K, @Nullable V> loader) {
    try {
      K key = store.keyCopier.apply(node.key);
      Load<K, V> load;
      // A direct executor gets here while the reader may still hold the key.
      try (Claim<K, V> claim = store.claims.firmOrYield(key)) {
        if (claim == null) {
          node.refreshAt = store.expiry.now();
          return;
        } else if (claim.node() != node || claim.value() == null) {
          return; // written or gone since the read
        }
        load = begin(key, claim);
      }
      run(List.of(load), single(loader), true);
      // The node is still the entry if another load revoked this one and then stored nothing.
      store.expiry.scheduleRefresh(node, store.expiry.now());
    } catch (Throwable failure) {
      refreshFailed(node, failure);
    }
  }

  private void refreshFailed(Node.Full<K, V> node, Throwable failure) {
    store.expiry.scheduleRefresh(node, store.expiry.now());
    String what =
        node.slot() != Node.NO_SLOT
            ? " could not refresh an entry, and keeps its value"
            : " had a loader or a listener fail in the refresh of an entry that has changed since";
    System.getLogger("dev.recency").log(Level.WARNING, label + what, failure);
  }

  private Load<K, V> begin(K key, Claim<K, V> claim) {
    Load<K, V> load = store.ledger.activities.beginLoad(key, requireNonNull(claim.node()));
    Waits.hold(load);
    return load;
  }

  /** Calls the loader, stores what it gave, lets the waiters go, and then tells the observer. */
  private void run(List<Load<K, V>> loads, BulkLoader<K, V> loader, boolean removeIfNull) {
    if (loads.isEmpty()) {
      return;
    }
    Failures failures = new Failures();
    List<Claim<K, V>> committed = new ArrayList<>(loads.size());
    Deque<Load<K, V>> unended = new ArrayDeque<>(loads);
    try {
      List<K> keys = loads.stream().map(load -> load.key).toList();
      List<@Nullable V> values = this.<List<@Nullable V>>timed(() -> loader.load(keys));
      for (int i = 0; i < loads.size(); i++) {
        loads.get(i).value = values.get(i);
      }
      // A key that is taken goes to the back, so that the other keys' waiters do not wait for it.
      for (int tries = 0; !unended.isEmpty(); tries++) {
        Load<K, V> load = unended.getFirst();
        boolean hasNothingToKeep = load.isRevoked() || (load.value == null && !removeIfNull);
        boolean waits = tries >= loads.size();
        if (hasNothingToKeep || keep(load, waits, committed) || waits) {
          end(unended.removeFirst(), null);
        } else {
          unended.addLast(unended.removeFirst());
        }
      }
    } catch (Throwable failure) {
      failures.add(failure);
      unended.forEach(load -> end(load, failure));
    }
    committed.forEach(claim -> failures.attempt(claim::close));
    failures.throwFirst();
  }

  /** Stores a load's outcome, and returns false if its key could not be claimed. */
  private boolean keep(Load<K, V> load, boolean waits, List<Claim<K, V>> committed) {
    Claim<K, V> claim =
        waits ? store.claims.firmOrYield(load.key) : store.claims.firmIfFree(load.key);
    if (claim == null) {
      return false;
    }
    committed.add(claim);
    try {
      if (!load.isRevoked()) {
        if (load.value == null) {
          claim.remove();
        } else if (lifetimeOfLoaded == null) {
          claim.setLoaded(load.value);
        } else {
          claim.setLoaded(load.value, lifetimeOfLoaded.applyAsLong(load.value));
        }
        claim.commit();
      }
      return true;
    } finally {
      claim.free();
    }
  }

  private void end(Load<K, V> load, @Nullable Throwable failure) {
    store.ledger.activities.endLoad(load);
    Waits.release(load);
    load.finish(failure);
  }

  private static <K, V> BulkLoader<K, V> single(Function<K, @Nullable V> loader) {
    return keys -> Collections.<@Nullable V>singletonList(loader.apply(keys.get(0)));
  }
}
