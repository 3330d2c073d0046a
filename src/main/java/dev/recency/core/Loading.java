package dev.recency.core;

import static dev.recency.core.time.Lifetimes.FOREVER;

import dev.recency.core.keys.Call;
import dev.recency.core.keys.Change;
import dev.recency.core.keys.Change.Kind;
import dev.recency.core.keys.KeyClaim.Patience;
import dev.recency.core.keys.Load;
import dev.recency.core.support.Failures;
import dev.recency.core.table.Node;
import dev.recency.core.time.Expiry;
import java.lang.System.Logger.Level;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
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

  private final Ledger<K, V> ledger;
  private final Expiry<K, V> expiry;
  private final Claims<K, V> claims;
  private final String label;
  private final UnaryOperator<K> keyCopier;
  private final AsyncLoading<K, V> async;
  private final AtomicLong tickets = new AtomicLong();

  /** Null if nothing is ever refreshed. */
  private final @Nullable Executor reloads;

  Loading(StoreSpec<K, V> spec, Ledger<K, V> ledger, Expiry<K, V> expiry, Claims<K, V> claims) {
    this.ledger = ledger;
    this.expiry = expiry;
    this.claims = claims;
    this.label = spec.label;
    this.keyCopier = spec.keyCopier;
    this.async = new AsyncLoading<>(this, claims, ledger.counters, label);
    this.reloads = spec.refreshAfter == FOREVER ? null : spec.newLoadQueue();
  }

  /** Returns the way to load without waiting. */
  public AsyncLoading<K, V> async() {
    return async;
  }

  /** Returns a key's value, loading it if it is absent. A null result stores nothing. */
  public @Nullable V load(K key, Function<K, @Nullable V> loader) {
    List<V> found = new ArrayList<>(1);
    loadAll(List.of(key), false, single(loader), (unused, value) -> found.add(value));
    return found.isEmpty() ? null : found.get(0);
  }

  /**
   * Loads the absent ones among distinct keys, or all if {@code replace} is set, and hands over the
   * value of each key that has one, if there is a taker. Keys that others are writing at the moment
   * go to a later call of the loader, and so do those whose load another caller has called off.
   */
  public void loadAll(
      Collection<K> keys,
      boolean replace,
      BulkLoader<K, V> loader,
      @Nullable BiConsumer<K, V> found) {
    for (Collection<K> pending = keys; !pending.isEmpty(); ) {
      pending = loadFreeKeys(pending, replace, loader, found);
    }
  }

  /**
   * Reads distinct keys and loads the absent ones together. It returns, in their order, those that
   * have a value.
   */
  public Map<K, V> getAll(
      Collection<K> keys, Function<K, @Nullable V> read, BulkLoader<K, V> loader) {
    Map<K, V> found = new HashMap<>();
    List<K> misses = new ArrayList<>();
    for (K key : keys) {
      if (found.computeIfAbsent(key, read) == null) {
        misses.add(key);
      }
    }
    if (!misses.isEmpty()) {
      // A node tells its deadline even once it has been evicted.
      Map<K, Node<K, V>> hits = new HashMap<>();
      found.keySet().forEach(key -> hits.computeIfAbsent(key, ledger::find));
      loadAll(misses, false, loader, found::put);
      // The load took time, and a hit that it outlasted is a miss after all.
      hits.values().removeIf(node -> !expiry.hasExpired(node));
      found.keySet().removeAll(hits.keySet());
      loadAll(hits.keySet(), false, loader, found::put);
    }
    Map<K, V> inOrder = new LinkedHashMap<>();
    keys.forEach(key -> inOrder.computeIfAbsent(key, found::get));
    return inOrder;
  }

  /** Does one call of the loader for the first key and all others that are free. */
  private List<K> loadFreeKeys(
      Collection<K> keys,
      boolean replace,
      BulkLoader<K, V> loader,
      @Nullable BiConsumer<K, V> found) {
    List<K> busy = new ArrayList<>();
    // With this caller's keys, since a load's own key is its starter's to change afterwards.
    List<Map.Entry<K, Load<K, V>>> awaited = new ArrayList<>();
    withLoads(
        (call, own) -> {
          for (K key : keys) {
            Claim<K, V> claim = claims.firmOfMany(call, key, own.isEmpty());
            V present = claim == null || replace ? null : claim.value();
            if (claim == null) {
              busy.add(key);
            } else if (present == null) {
              awaited.add(Map.entry(key, joinOrBegin(claim, key, replace, found != null, own)));
            } else {
              claim.free();
              handOver(found, key, present);
            }
          }
          run(call, own, loader, false);
        });
    for (var entry : awaited) {
      Load<K, V> load = entry.getValue();
      claims.await(load);
      if (load.wasCalledOff()) {
        busy.add(entry.getKey());
      } else {
        handOver(found, entry.getKey(), load.outcome());
      }
    }
    return busy;
  }

  /** Returns the load that is to give a claimed key its value, and frees the key. */
  Load<K, V> joinOrBegin(
      Claim<K, V> claim, K key, boolean replace, boolean takesValue, List<Load<K, V>> own) {
    Load<K, V> load = replace ? null : ledger.keys.loadOf(claim);
    if (load == null) {
      load = ledger.keys.beginLoad(claim, key);
      own.add(load);
    }
    if (takesValue) {
      load.markSeen();
    }
    claim.free();
    return load;
  }

  private void handOver(@Nullable BiConsumer<K, V> found, K key, @Nullable V value) {
    if (found != null && value != null) {
      found.accept(key, value);
    }
  }

  /**
   * Runs work as one {@link Call}. The work adds each load that it begins to the list; afterwards,
   * those that are not detached are concluded.
   */
  void withLoads(BiConsumer<Call, List<Load<K, V>>> work) {
    List<Load<K, V>> own = new ArrayList<>();
    try {
      Call.run(call -> work.accept(call, own));
    } finally {
      Failures failures = new Failures();
      for (Load<K, V> load : own) {
        if (!load.isDetached()) {
          failures.attempt(() -> conclude(load));
        }
      }
      failures.throwFirst();
    }
  }

  /** Does what follows a load, and runs user code, once the call that ended it holds nothing. */
  void conclude(Load<K, V> load) {
    load.takeSequels().forEach(Runnable::run);
    reportIfUnseen(load);
  }

  private void reportIfUnseen(Load<K, V> load) {
    V lost = load.unseenValue();
    if (lost != null) {
      Node<K, V> node = ledger.find(load.key);
      V present = node == null ? null : node.value();
      Kind why = present == null ? Kind.REMOVED : Kind.REPLACED;
      ledger.observer.onUnseen(new Change<>(why, load.key, lost, present));
    }
  }

  /**
   * Starts a reload if one is due, for a key that was read under a claim. The claim must have
   * ended, or an executor that runs the reload in this thread could never get the key.
   */
  public void refreshIfDue(K key, Function<K, @Nullable V> loader) {
    if (reloads != null && ledger.find(key) instanceof Node.Full<K, V> node) {
      refreshIfDue(node, expiry.now(), loader);
    }
  }

  void refreshIfDue(Node.Full<K, V> node, long now, Function<K, @Nullable V> loader) {
    long due = node.refreshAt;
    if (reloads != null && due >= 0 && due <= now) {
      long retryAt = expiry.nextRefresh(now);
      long ticket = tickets.decrementAndGet();
      if (!node.takeRefresh(due, ticket)) {
        return;
      }
      try {
        reloads.execute(() -> reload(node, ticket, loader));
      } catch (RuntimeException | Error rejected) {
        node.refreshAt = retryAt; // no call, since the stack may have run out
        logFailedRefresh(true, rejected);
      }
    }
  }

  private void reload(Node.Full<K, V> node, long ticket, Function<K, @Nullable V> loader) {
    Runnable allowNext =
        () -> {
          if (node.awaitsRefresh(ticket)) {
            node.refreshAt = expiry.nextRefresh(expiry.now());
          }
        };
    boolean[] isPending = {false};
    try {
      K key = keyCopier.apply(node.key);
      withLoads(
          (call, own) -> {
            // A direct executor gets here while the reader may still hold the key.
            Claim<K, V> claim = claims.tryFirm(call, key, Patience.YIELD);
            if (claim == null) {
              node.refreshAt = expiry.now();
            } else if (claim.node() == node
                && claim.value() != null
                && node.awaitsRefresh(ticket)) {
              Load<K, V> load = ledger.keys.beginLoad(claim, key);
              own.add(load);
              if (loader instanceof AsyncLoader<K, V> starter) {
                async.start(load, starter, true);
                load.afterwards(
                    () -> {
                      allowNext.run();
                      logIfFailed(load);
                    });
                isPending[0] = true;
              } else {
                run(call, own, single(loader), true);
              }
            }
          });
    } catch (Throwable failure) {
      logFailedRefresh(node.awaitsRefresh(ticket), failure);
    } finally {
      if (!isPending[0]) {
        allowNext.run();
      }
    }
  }

  private void logIfFailed(Load<K, V> refresh) {
    try {
      V unused = refresh.outcome();
    } catch (Throwable failure) {
      logFailedRefresh(true, failure);
    }
  }

  private void logFailedRefresh(boolean keepsValue, Throwable failure) {
    String what =
        keepsValue
            ? " could not refresh an entry, and keeps its value"
            : " had a loader or a listener fail in the refresh of an entry that has changed since";
    System.getLogger("dev.recency").log(Level.WARNING, label + what, failure);
  }

  private void run(
      Call call, List<Load<K, V>> loads, BulkLoader<K, V> loader, boolean removeIfNull) {
    if (loads.isEmpty()) {
      return;
    }
    List<K> keys = new ArrayList<>(loads.size());
    loads.forEach(load -> keys.add(load.key));
    List<@Nullable V> values = ledger.counters.<List<@Nullable V>>timeLoad(() -> loader.load(keys));
    keepAll(call, loads, values, removeIfNull);
  }

  /** Stores what a loader gave, and lets the waiters go. */
  void keepAll(Call call, List<Load<K, V>> loads, List<@Nullable V> values, boolean removeIfNull) {
    for (int i = 0; i < loads.size(); i++) {
      loads.get(i).setValue(values.get(i));
    }
    // The keys that are taken come second, so that the other keys' waiters do not wait for them.
    for (Patience patience : List.of(Patience.NONE, Patience.YIELD)) {
      for (int i = 0; i < loads.size(); i++) {
        Load<K, V> load = loads.get(i);
        V value = values.get(i);
        boolean hasNothingToKeep = load.isRevoked() || (value == null && !removeIfNull);
        if (hasNothingToKeep || keep(call, load, value, patience) || patience == Patience.YIELD) {
          load.end();
        }
      }
    }
  }

  /** Stores a load's outcome, and returns false if its key could not be claimed. */
  private boolean keep(Call call, Load<K, V> load, @Nullable V value, Patience patience) {
    Claim<K, V> claim = claims.tryFirm(call, load.key, patience);
    if (claim == null) {
      return false;
    } else if (!load.isRevoked()) {
      claim.onBehalfOf(load);
      if (value == null) {
        claim.remove();
      } else {
        claim.setLoaded(value);
      }
      claim.commit();
      load.markSeen();
    }
    claim.free();
    return true;
  }

  private static <K, V> BulkLoader<K, V> single(Function<K, @Nullable V> loader) {
    return keys -> Collections.<@Nullable V>singletonList(loader.apply(keys.get(0)));
  }
}
