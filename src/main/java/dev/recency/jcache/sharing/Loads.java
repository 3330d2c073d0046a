package dev.recency.jcache.sharing;

import static dev.recency.core.time.Lifetimes.FOREVER;
import static java.util.Objects.requireNonNull;

import dev.recency.core.AsyncLoader;
import dev.recency.core.AsyncLoading.Converter;
import dev.recency.core.Claim;
import dev.recency.core.keys.Call;
import dev.recency.core.keys.Change;
import dev.recency.core.keys.Change.Kind;
import dev.recency.core.keys.KeyClaim.Patience;
import dev.recency.core.support.Failures;
import dev.recency.core.time.Lifetimes;
import dev.recency.jcache.operations.Loader;
import dev.recency.jcache.sharing.EngineException.Refusal;
import dev.recency.jcache.sharing.WireFormat.Payload;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Fills the engine from the loader, for any thread, with one load per key on each node.
 *
 * <p>A load takes one {@link KeyTransaction} to mark the key, and another to store the value if the
 * engine still holds what the first one left. In between, the loader holds up no writer on any
 * node.
 */
final class Loads<K, V> {
  /** Why keys are loaded. */
  enum Purpose {
    /** For those that are absent. */
    FILL,
    /** For all. */
    REPLACE,
    /** For those that are old; one that the loader no longer has is removed. */
    REFRESH
  }

  private final NodeState<K> state;
  private final @Nullable Loader<K, V> loader;
  private final Set<K> refreshing = ConcurrentHashMap.newKeySet();

  Loads(NodeState<K> state, @Nullable Loader<K, V> loader) {
    this.state = state;
    this.loader = loader;
  }

  boolean hasLoader() {
    return loader != null;
  }

  boolean isReadThrough() {
    return loader != null && loader.isReadThrough();
  }

  /**
   * Returns the loader for a processor, which has its transaction already; null without
   * read-through.
   */
  @Nullable Function<K, @Nullable Object> readThrough() {
    return isReadThrough() ? key -> loadOne(List.of(key)).get(0) : null;
  }

  /** Loads one key with {@code load}, and returns its stored form or null. */
  @Nullable Object load(K key) {
    return load(key, requireNonNull(loader)::load);
  }

  /** Like {@link #load(Object)}, from a source of stored forms. */
  @Nullable Object load(K key, Function<K, @Nullable Object> source) {
    List<Object> found = new ArrayList<>(1);
    run(
        List.of(key),
        Purpose.FILL,
        one -> loadOne(one, source),
        (unused, value) -> found.add(value));
    return found.isEmpty() ? null : found.get(0);
  }

  /** Like {@link #load(Object, Function)}, but waits only for the engine. */
  <R extends @Nullable Object> CompletableFuture<R> loadAsync(
      K key, AsyncLoader<K, Object> source, Converter<Object, R> thaw) {
    return state
        .loadsInFlight
        .loading()
        .async()
        .<R>load(key, same -> startAndKeep(key, source), thaw);
  }

  private CompletionStage<@Nullable Object> startAndKeep(K key, AsyncLoader<K, Object> source) {
    Transactions transactions = new Transactions();
    KeyTransaction<K> begun =
        Call.<@Nullable KeyTransaction<K>>get(call -> begin(call, key, Purpose.FILL, transactions));
    Envelope entry = begun == null ? null : begun.entry();
    if (entry != null) {
      return CompletableFuture.<@Nullable Object>completedFuture(Payload.of(entry));
    }
    long start = System.nanoTime();
    return CompletableFuture.completedFuture(key)
        .<@Nullable Object>thenCompose(
            same -> source.start(key).<@Nullable Object>thenApply(value -> value))
        .whenComplete(
            (value, failure) -> {
              try (transactions) {
                state.counters.countLoad(start, failure != null);
                if (begun != null && value != null) {
                  Call.run(call -> keep(call, begun, (Payload) value, transactions));
                }
              }
            });
  }

  /** Loads distinct keys with {@code loadAll}, and hands over each stored form that there is. */
  void loadAll(List<K> keys, Purpose purpose, BiConsumer<K, Object> found) {
    run(keys, purpose, wanted -> timed(() -> requireNonNull(loader).loadAll(wanted)), found);
  }

  /** Starts a reload in the background, if a copy that was just read is old enough. */
  void refreshIfDue(K key, @Nullable Copy copy) {
    if (state.refreshAfter == FOREVER
        || copy == null
        || !isOld(copy.times)
        || !copy.takeRefresh()) {
      return;
    }
    K own = state.wire.copy(key);
    if (refreshing.add(own)) {
      try {
        state.reloads.execute(() -> refresh(own));
      } catch (RuntimeException rejected) {
        refreshing.remove(own);
        refreshFailed(rejected);
      }
    }
  }

  private void refresh(K key) {
    try {
      run(List.of(key), Purpose.REFRESH, this::loadOne, (unused, value) -> {});
    } catch (Throwable failure) {
      refreshFailed(failure);
    } finally {
      refreshing.remove(key);
    }
  }

  private void refreshFailed(Throwable failure) {
    Log.warn(state.label + " could not refresh an entry, and keeps its value", failure);
  }

  private boolean isOld(EntryTimes times) {
    return EntryTimes.after(times.writtenAt(), state.refreshAfter) <= state.clocks.wall();
  }

  /** The listeners are told last, when no thread is waiting for these loads any more. */
  private void run(
      List<K> keys,
      Purpose purpose,
      Function<List<K>, List<@Nullable Object>> source,
      BiConsumer<K, Object> found) {
    Call.run(
        call -> {
          try (Transactions transactions = new Transactions()) {
            if (purpose == Purpose.FILL) {
              state
                  .loadsInFlight
                  .loading()
                  .loadAll(
                      keys,
                      false,
                      own -> loadAndKeep(call, own, purpose, source, transactions),
                      found);
            } else {
              loadAndKeep(call, keys, purpose, source, transactions);
            }
          }
        });
  }

  private List<@Nullable Object> loadAndKeep(
      Call call,
      List<K> keys,
      Purpose purpose,
      Function<List<K>, List<@Nullable Object>> source,
      Transactions transactions) {
    Map<K, @Nullable Object> values = new HashMap<>();
    Map<K, KeyTransaction<K>> begun = new HashMap<>();
    List<K> wanted = new ArrayList<>();
    for (K key : keys) {
      KeyTransaction<K> transaction = begin(call, key, purpose, transactions);
      Envelope entry = transaction == null ? null : transaction.entry();
      if (isWanted(entry, purpose)) {
        wanted.add(key);
        if (transaction != null) {
          begun.put(key, transaction);
        }
      } else {
        values.put(key, Payload.of(entry));
      }
    }
    List<@Nullable Object> loaded =
        wanted.isEmpty() ? new ArrayList<@Nullable Object>() : source.apply(wanted);
    for (int i = 0; i < wanted.size(); i++) {
      KeyTransaction<K> earlier = begun.get(wanted.get(i));
      Object value = loaded.get(i);
      values.put(wanted.get(i), value);
      boolean isKept =
          earlier != null
              && (value != null || purpose == Purpose.REFRESH)
              && keep(call, earlier, (Payload) value, transactions);
      if (!isKept && value != null && purpose != Purpose.FILL) {
        state.listeners.onUnseen(new Change<>(Kind.REPLACED, wanted.get(i), value, null));
      }
    }
    List<@Nullable Object> inOrder = new ArrayList<>(keys.size());
    keys.forEach(key -> inOrder.add(values.get(key)));
    return inOrder;
  }

  /** Another node may have loaded or refreshed the key since this one looked. */
  private boolean isWanted(@Nullable Envelope entry, Purpose purpose) {
    return switch (purpose) {
      case FILL -> entry == null;
      case REPLACE -> true;
      case REFRESH -> entry != null && isOld(entry.times());
    };
  }

  /**
   * Returns null if the key is being written or the engine is full, in which case a loaded value is
   * not to be kept.
   */
  private @Nullable KeyTransaction<K> begin(
      Call call, K key, Purpose purpose, Transactions transactions) {
    KeyTransaction<K> transaction = transactions.take(call, key);
    if (transaction == null) {
      return null;
    }
    try {
      if (purpose != Purpose.FILL) {
        transaction.read(); // else the key is most likely absent, and marking it will tell
      }
      while (transaction.settle(false)) {
        if (purpose == Purpose.REFRESH || transaction.mark()) {
          return transaction;
        }
      }
      return null;
    } catch (Refusal noRoom) {
      return null;
    } finally {
      transaction.free();
    }
  }

  /**
   * Returns false if the engine is full, or the key has been written since and that write stands.
   */
  private boolean keep(
      Call call, KeyTransaction<K> earlier, @Nullable Payload value, Transactions transactions) {
    if (value != null) {
      state.copies.checkWeight(earlier.key, value);
    }
    KeyTransaction<K> transaction = transactions.take(call, earlier.key);
    if (transaction == null) {
      return false;
    }
    try {
      transaction.resume(earlier);
      return value == null
          ? transaction.remove()
          : transaction.write(value, Lifetimes.BY_RULES, false);
    } catch (Refusal noRoom) {
      return false;
    } finally {
      transaction.free();
    }
  }

  private List<@Nullable Object> loadOne(List<K> one) {
    return loadOne(one, requireNonNull(loader)::load);
  }

  private List<@Nullable Object> loadOne(List<K> one, Function<K, @Nullable Object> source) {
    return timed(() -> Collections.<@Nullable Object>singletonList(source.apply(one.get(0))));
  }

  private List<@Nullable Object> timed(Supplier<List<@Nullable Object>> call) {
    return state.counters.<List<@Nullable Object>>timeLoad(call);
  }

  /** The transactions of one load, whose unused markers are taken back together at its end. */
  private final class Transactions implements AutoCloseable {
    private final List<KeyTransaction<K>> begun = new ArrayList<>();

    @Nullable KeyTransaction<K> take(Call call, K key) {
      String address = state.wire.address(key);
      Claim<K, Object> claim = state.keyLocks.claims().tryFirm(call, key, Patience.YIELD);
      if (claim == null) {
        return null;
      }
      KeyTransaction<K> transaction = new KeyTransaction<>(state, key, address, claim);
      begun.add(transaction);
      return transaction;
    }

    @Override
    public void close() {
      Failures failures = new Failures();
      begun.forEach(transaction -> failures.attempt(transaction::close));
      failures.throwFirst();
    }
  }
}
