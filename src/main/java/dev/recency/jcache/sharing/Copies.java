package dev.recency.jcache.sharing;

import static dev.recency.core.time.Lifetimes.FOREVER;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.recency.core.Counters;
import dev.recency.core.Store;
import dev.recency.core.StoreSpec;
import dev.recency.core.keys.Change;
import dev.recency.core.keys.Observer;
import dev.recency.core.support.Failures;
import dev.recency.core.time.Lifetimes;
import dev.recency.jcache.sharing.WireFormat.Payload;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A node's copies of the engine's entries, in LRU order, for any thread.
 *
 * <p>A copy gets in only as the result of one of the store's loads, which spans the call of the
 * engine. Dropping a key revokes its load. So an answer that an invalidation overtook is not kept,
 * whether it is that of a read or of this node's own write. No key stays claimed while the engine
 * works, so dropping never waits for it.
 */
final class Copies<K> {
  final Store<K, Object> store;

  private final WireFormat wire;
  private final Clocks clocks;
  private final long maxStaleness;

  /** Takes over a local cache's spec, for its bounds. */
  Copies(
      StoreSpec<K, Object> spec,
      WireFormat wire,
      Clocks clocks,
      long maxStaleness,
      Counters counters) {
    this.wire = wire;
    this.clocks = clocks;
    this.maxStaleness = maxStaleness;
    spec.lifetimes = Lifetimes.ETERNAL;
    spec.refreshAfter = FOREVER;
    spec.longestLifetime = (key, copy) -> Math.max(0, ((Copy) copy).goodUntil - clocks.ticks());
    spec.observer = new EvictionCounter<>(counters);
    this.store = new Store<>(spec);
  }

  /** Returns a key's copy, and makes it the newest. */
  @Nullable Copy get(K key) {
    return (Copy) store.get(key, null);
  }

  boolean isKeeping() {
    return maxStaleness > 0;
  }

  @Nullable Copy peek(K key) {
    return (Copy) store.peek(key);
  }

  /** Gets copies of those keys that have an entry. Threads that miss one key share one read. */
  Map<K, Copy> fetch(List<K> keys, Function<List<K>, List<@Nullable Envelope>> engine) {
    Map<K, Copy> found = new HashMap<>();
    Map<K, @Nullable Object> own = new HashMap<>();
    if (maxStaleness > 0) {
      store
          .loading()
          .loadAll(
              keys,
              false,
              missing -> read(missing, engine, own),
              (key, copy) -> found.put(key, (Copy) copy));
    }
    // Another thread's load may have been a write that lost, or have taken too long to be trusted.
    long now = clocks.ticks();
    found.entrySet().removeIf(copy -> copy.getValue().goodUntil <= now);
    List<K> unsure =
        keys.stream().filter(key -> !found.containsKey(key) && !own.containsKey(key)).toList();
    if (!unsure.isEmpty()) {
      read(unsure, engine, own);
    }
    own.forEach(
        (key, copy) -> {
          if (copy != null) {
            found.put(key, (Copy) copy);
          }
        });
    return found;
  }

  /** Runs a compare-and-set, and keeps a copy if that succeeds and nothing overtakes it. */
  boolean keepIfWritten(K key, Envelope envelope, Payload value, BooleanSupplier write) {
    boolean[] isWritten = {false};
    Failures failures =
        new Failures(); // the writer's alone, and not of the readers who join this load

    Copy copy = copyOf(key, envelope, value, clocks.ticks(), clocks.wall());
    try {
      store
          .loading()
          .loadAll(
              List.of(key),
              true,
              unused -> {
                failures.attempt(() -> isWritten[0] = write.getAsBoolean());
                return Collections.<@Nullable Object>singletonList(isWritten[0] ? copy : null);
              },
              (unused, kept) -> {});
    } finally {
      dropUnless(key, envelope.stamp());
    }
    failures.throwFirst();
    return isWritten[0];
  }

  /** Throws if the weigher refuses a value, which must come out before anything is written. */
  void checkWeight(K key, Object value) {
    store.checkWeight(key, value);
  }

  void drop(K key) {
    dropUnless(key, null);
  }

  /** Drops a key's copy and revokes its load, but makes a copy with this stamp the newest. */
  void dropUnless(K key, @Nullable String stamp) {
    store
        .claims()
        .decide(
            key,
            claim -> {
              if (!(claim.value() instanceof Copy copy && copy.stamp.equals(stamp))) {
                claim.remove();
              }
            });
  }

  private List<@Nullable Object> read(
      List<K> keys,
      Function<List<K>, List<@Nullable Envelope>> engine,
      Map<K, @Nullable Object> results) {
    // A copy's age counts from the question, since the answer may be of any moment after it.
    long ticks = clocks.ticks();
    long wall = clocks.wall();
    List<@Nullable Envelope> envelopes = engine.apply(keys);
    List<@Nullable Object> copies = new ArrayList<>(keys.size());
    for (int i = 0; i < keys.size(); i++) {
      Envelope live = envelopes.get(i);
      Payload value = wire.readable(live);
      Copy copy =
          live == null || value == null ? null : copyOf(keys.get(i), live, value, ticks, wall);
      copies.add(copy);
      results.put(keys.get(i), copy);
    }
    return copies;
  }

  private Copy copyOf(K key, Envelope envelope, Payload value, long ticks, long wall) {
    // The wall clock may be nearly a millisecond further than it says.
    long left = Math.min(maxStaleness, MILLISECONDS.toNanos(envelope.liveUntil() - wall - 1));
    if (left > 0 && !wire.isRecognizable(key)) {
      left = 0; // nothing could drop this copy
    }
    return new Copy(requireNonNull(value.frozen()), envelope, ticks + Math.min(left, FOREVER / 2));
  }

  /** Nothing else that happens to a copy is anybody's business. */
  private record EvictionCounter<K>(Counters counters) implements Observer<K, Object> {
    @Override
    public boolean wants(Change.Kind kind) {
      return kind == Change.Kind.EVICTED && counters.isEnabled();
    }

    @Override
    public void onChange(Change<K, Object> change) {
      counters.countEviction();
    }
  }
}
