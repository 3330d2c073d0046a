package dev.recency;

import static dev.recency.core.time.Lifetimes.BY_RULES;
import static java.util.Objects.requireNonNull;

import dev.recency.core.Claim;
import dev.recency.core.Store;
import dev.recency.core.keys.Call;
import java.util.AbstractMap;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An {@link LruCache} as a map, in which a stored null counts as absent. Thread-safe. */
final class MapView<K, V extends @Nullable Object> extends AbstractMap<K, V>
    implements ConcurrentMap<K, V> {
  private final Store<K, Object> store;

  /** Until then the map's size is the store's, and needs no count. */
  private volatile boolean hasHeldNull;

  /** Tests a key's value, which is null if it has none. */
  private interface Condition {
    boolean test(@Nullable Object value);
  }

  MapView(Store<K, Object> store) {
    this.store = store;
  }

  /** Returns the stored form of a value that is about to be written. */
  Object mask(@Nullable Object value) {
    if (value == null && !hasHeldNull) {
      hasHeldNull = true;
    }
    return Nulls.mask(value);
  }

  @Override
  public int size() {
    return (int)
        Math.min(Integer.MAX_VALUE, hasHeldNull ? entries().count() : store.contents().size());
  }

  @Override
  public boolean isEmpty() {
    return hasHeldNull ? entries().findAny().isEmpty() : size() == 0;
  }

  @Override
  public boolean containsKey(Object key) {
    return peek(key) != null;
  }

  @Override
  public @Nullable V get(Object key) {
    return Nulls.unmask(store.get(asKey(key), null));
  }

  @Override
  public @Nullable V put(K key, V value) {
    return Nulls.unmask(store.put(asKey(key), requireNonNull(value, "value"), BY_RULES));
  }

  @Override
  public @Nullable V putIfAbsent(K key, V value) {
    return writeIf(key, old -> old == null, requireNonNull(value, "value"));
  }

  @Override
  public @Nullable V replace(K key, V value) {
    return writeIf(key, old -> old != null, requireNonNull(value, "value"));
  }

  @Override
  public boolean replace(K key, V oldValue, V newValue) {
    requireNonNull(oldValue, "oldValue");
    return writeIfEqual(key, oldValue, requireNonNull(newValue, "newValue"));
  }

  @Override
  public @Nullable V remove(Object key) {
    return writeIf(asKey(key), old -> true, null);
  }

  @Override
  public boolean remove(Object key, @Nullable Object value) {
    return value != null && writeIfEqual(asKey(key), value, null);
  }

  @Override
  public void clear() {
    store.contents().clear();
  }

  @Override
  public @Nullable V computeIfAbsent(K key, Function<? super K, ? extends @Nullable V> function) {
    requireNonNull(function, "function");
    V present = get(key);
    return present != null
        ? present
        : computeIf(key, old -> old == null, (same, old) -> function.apply(key));
  }

  @Override
  public @Nullable V computeIfPresent(
      K key, BiFunction<? super K, ? super V, ? extends @Nullable V> function) {
    requireNonNull(function, "function");
    return computeIf(
        key, old -> old != null, (same, old) -> function.apply(key, requireNonNull(old)));
  }

  @Override
  public @Nullable V compute(
      K key, BiFunction<? super K, ? super @Nullable V, ? extends @Nullable V> function) {
    return computeIf(key, old -> true, requireNonNull(function, "function"));
  }

  @Override
  public @Nullable V merge(
      K key, V value, BiFunction<? super V, ? super V, ? extends @Nullable V> function) {
    requireNonNull(value, "value");
    requireNonNull(function, "function");
    return compute(key, (same, old) -> old == null ? value : function.apply(old, value));
  }

  @Override
  public void replaceAll(BiFunction<? super K, ? super V, ? extends V> function) {
    requireNonNull(function, "function");
    for (K key : keySet()) {
      computeIfPresent(key, (same, old) -> requireNonNull(function.apply(key, old), "value"));
    }
  }

  @Override
  public Set<K> keySet() {
    return new MapParts.Keys<>(this);
  }

  @Override
  public Collection<V> values() {
    return new MapParts.Values<>(this);
  }

  @Override
  public Set<Map.Entry<K, V>> entrySet() {
    return new MapParts.Entries<>(this);
  }

  /** Returns a key's value, and is no use of it. */
  @Nullable V peek(Object key) {
    return Nulls.unmask(store.peek(asKey(key)));
  }

  /** Walks lazily over the entries, whose {@code setValue} writes through. */
  Stream<Map.Entry<K, V>> entries() {
    return store
        .contents()
        .keys()
        .mapMulti(
            (met, sink) -> {
              V value = Nulls.unmask(store.peekAt(met));
              if (value != null) {
                sink.accept(new MapParts.LiveEntry<>(this, met.key(), value));
              }
            });
  }

  private boolean writeIfEqual(K key, Object expected, @Nullable Object value) {
    boolean[] matches = {false};
    V unused = writeIf(key, old -> matches[0] = old != null && expected.equals(old), value);
    return matches[0];
  }

  /** Writes a value, or with null removes the key, and returns the value that was tested last. */
  private @Nullable V writeIf(K key, Condition condition, @Nullable Object value) {
    return Nulls.unmask(
        store
            .claims()
            .decide(
                asKey(key),
                claim -> {
                  if (condition.test(Nulls.<V>unmask(claim.value()))) {
                    state(claim, value);
                  }
                }));
  }

  /**
   * Runs a function once, if the condition holds, and returns the value that the key is left with.
   */
  private @Nullable V computeIf(
      K key,
      Condition condition,
      BiFunction<? super K, ? super @Nullable V, ? extends @Nullable V> function) {
    return Call.<@Nullable V>get(
        call -> {
          Claim<K, Object> claim = store.claims().firm(call, asKey(key));
          claim.use(); // now, or the function's writes to other keys could make this one the victim
          V value = Nulls.unmask(claim.value());
          if (condition.test(value)) {
            boolean wasPresent = value != null;
            value = function.apply(key, value);
            if (wasPresent || value != null) {
              state(claim, value);
            }
          }
          claim.commit();
          return value;
        });
  }

  private void state(Claim<K, Object> claim, @Nullable Object value) {
    if (value == null) {
      claim.remove();
    } else {
      claim.set(value, BY_RULES);
    }
  }

  @SuppressWarnings("unchecked") // the store only compares a key that it does not keep
  private K asKey(Object key) {
    return (K) requireNonNull(key, "key");
  }
}
