package dev.recency.jcache.sharing;

import static dev.recency.core.Lifetimes.FOREVER;
import static java.util.Objects.requireNonNull;

import dev.recency.core.Claim;
import dev.recency.core.Failures;
import dev.recency.jcache.operations.Draft;
import dev.recency.jcache.operations.Loader;
import dev.recency.jcache.sharing.Wire.Payload;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Fills the engine from the loader, for any thread, with one load per key on each node.
 *
 * <p>A load takes one {@link Turn} to mark the key, and another to store the value if the engine
 * still holds what the first one left. In between, the loader holds up no writer on any node.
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

  private final Parts<K> parts;
  private final @Nullable Loader<K, V> loader;
  private final Set<K> refreshing = ConcurrentHashMap.newKeySet();

  Loads(Parts<K> parts, @Nullable Loader<K, V> loader) {
    this.parts = parts;
    this.loader = loader;
  }

  boolean hasLoader() {
    return loader != null;
  }

  boolean isReadThrough() {
    return loader != null && loader.isReadThrough();
  }

  /** Returns the loader for a processor, which has its turn already; null without read-through. */
  @Nullable Function<K, @Nullable Object> readThrough() {
    return isReadThrough() ? key -> loadOne(List.of(key)).get(0) : null;
  }

  /** Loads one key with {@code load}, and returns its stored form or null. */
  @Nullable Object load(K key) {
    List<Object> found = new ArrayList<>(1);
    run(List.of(key), Purpose.FILL, this::loadOne, (unused, value) -> found.add(value));
    return found.isEmpty() ? null : found.get(0);
  }

  /** Loads distinct keys with {@code loadAll}, and hands over each stored form that there is. */
  void loadAll(List<K> keys, Purpose purpose, BiConsumer<K, Object> found) {
    run(keys, purpose, wanted -> timed(() -> requireNonNull(loader).loadAll(wanted)), found);
  }

  /** Starts a reload in the background, if a copy that was just read is old enough. */
  void refreshIfDue(K key, @Nullable Copy copy) {
    if (parts.refreshAfter == FOREVER || copy == null || !isOld(copy.life) || !copy.takeRefresh()) {
      return;
    }
    K own = parts.wire.copy(key);
    if (refreshing.add(own)) {
      try {
        parts.reloads.execute(() -> refresh(own));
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
    Log.warn(parts.label + " could not refresh an entry, and keeps its value", failure);
  }

  private boolean isOld(Life life) {
    return Life.after(life.writtenAt(), parts.refreshAfter) <= parts.times.wall();
  }

  /** The listeners are told last, when no thread is waiting for these loads any more. */
  private void run(
      List<K> keys,
      Purpose purpose,
      Function<List<K>, List<@Nullable Object>> source,
      BiConsumer<K, Object> found) {
    List<Turn<K>> turns = new ArrayList<>();
    Failures failures = new Failures();
    failures.attempt(
        () -> {
          if (purpose == Purpose.FILL) {
            parts
                .flights
                .loading()
                .loadAll(keys, false, own -> fly(own, purpose, source, turns), found);
          } else {
            fly(keys, purpose, source, turns);
          }
        });
    turns.forEach(turn -> failures.attempt(turn::close));
    failures.throwFirst();
  }

  private List<@Nullable Object> fly(
      List<K> keys,
      Purpose purpose,
      Function<List<K>, List<@Nullable Object>> source,
      List<Turn<K>> turns) {
    Map<K, @Nullable Object> values = new HashMap<>();
    Map<K, Turn<K>> begun = new HashMap<>();
    List<K> wanted = new ArrayList<>();
    for (K key : keys) {
      Turn<K> turn = begin(key, purpose, turns);
      Envelope entry = turn == null ? null : turn.entry();
      if (isWanted(entry, purpose)) {
        wanted.add(key);
        if (turn != null) {
          begun.put(key, turn);
        }
      } else {
        values.put(key, Payload.of(entry));
      }
    }
    List<@Nullable Object> loaded =
        wanted.isEmpty() ? new ArrayList<@Nullable Object>() : source.apply(wanted);
    for (int i = 0; i < wanted.size(); i++) {
      Turn<K> earlier = begun.get(wanted.get(i));
      Object value = loaded.get(i);
      values.put(wanted.get(i), value);
      if (earlier != null && (value != null || purpose == Purpose.REFRESH)) {
        keep(earlier, (Payload) value, turns);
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
      case REFRESH -> entry != null && isOld(entry.life());
    };
  }

  /** Returns null if the key is being written, in which case a loaded value is not to be kept. */
  private @Nullable Turn<K> begin(K key, Purpose purpose, List<Turn<K>> turns) {
    Turn<K> turn = take(key, turns);
    if (turn == null) {
      return null;
    }
    try {
      turn.read();
      while (turn.settle(false)) {
        if (purpose == Purpose.REFRESH || turn.mark()) {
          return turn;
        }
      }
      return null;
    } finally {
      turn.free();
    }
  }

  private void keep(Turn<K> earlier, @Nullable Payload value, List<Turn<K>> turns) {
    if (value != null) {
      parts.copies.checkWeight(earlier.key, value);
    }
    Turn<K> turn = take(earlier.key, turns);
    if (turn == null) {
      return;
    }
    try {
      turn.resume(earlier);
      // Either fails if the key has been written since, and that write stands.
      if (value == null) {
        turn.remove();
      } else {
        turn.write(value, Draft.NO_OWN_LIFETIME, false);
      }
    } finally {
      turn.free();
    }
  }

  private @Nullable Turn<K> take(K key, List<Turn<K>> turns) {
    String address = parts.wire.address(key);
    Claim<K, Object> claim = parts.turns.claims().firmOrYield(key);
    if (claim == null) {
      return null;
    }
    Turn<K> turn = new Turn<>(parts, key, address, claim);
    turns.add(turn);
    return turn;
  }

  private List<@Nullable Object> loadOne(List<K> one) {
    return timed(
        () -> Collections.<@Nullable Object>singletonList(requireNonNull(loader).load(one.get(0))));
  }

  private List<@Nullable Object> timed(Supplier<List<@Nullable Object>> call) {
    long start = System.nanoTime();
    boolean succeeded = false;
    try {
      List<@Nullable Object> values = call.get();
      succeeded = true;
      return values;
    } finally {
      parts.counters.countLoad(succeeded, System.nanoTime() - start);
    }
  }
}
