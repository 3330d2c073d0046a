package dev.recency;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.recency.core.AsyncLoader;
import dev.recency.core.Claim;
import dev.recency.core.Loading.BulkLoader;
import dev.recency.core.Store;
import dev.recency.core.StoreSpec;
import dev.recency.core.time.Lifetimes;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.Executor;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A thread-safe cache that evicts the least recently used entry. It needs no other library and no
 * closing.
 *
 * <p>Keys and values are held by reference. A key must not be null; a value may be, which remembers
 * a miss. While calls do not overlap, the order is exactly that of their uses. {@link
 * Builder#eviction} gives up that order for more hits.
 */
public final class LruCache<K, V extends @Nullable Object> implements LruOperations<K, V> {
  private static final int MOST_ENTRIES_IN_TEXT = 20;

  private final Store<K, Object> store;
  private final MapView<K, V> map;

  private LruCache(StoreSpec<K, Object> spec) {
    store = new Store<>(spec);
    store.counters().setEnabled(true);
    map = new MapView<>(store);
  }

  /**
   * Returns an empty cache of at most {@code capacity} entries, which never expire.
   *
   * @throws IllegalArgumentException if the capacity is negative
   */
  public static <K, V extends @Nullable Object> LruCache<K, V> withCapacity(long capacity) {
    return LruCache.<K, V>builder().capacity(capacity).build();
  }

  /** Starts a cache with more settings. */
  public static <K, V extends @Nullable Object> Builder<K, V> builder() {
    return new Builder<>();
  }

  /** Returns the key's value and makes the entry the newest, or returns null if there is none. */
  public @Nullable V get(K key) {
    return Nulls.unmask(store.get(requireNonNull(key, "key"), null));
  }

  /**
   * Returns the key's value, loading it if there is none. Threads that miss the same key share one
   * load, and its result or exception. A null result is returned but not stored, and neither is a
   * result that a write or a removal of the key overtook. The loader runs under no lock.
   *
   * @throws IllegalStateException if the loader asks for its own key, or loaders wait for each
   *     other
   */
  public @Nullable V get(K key, Function<? super K, ? extends @Nullable V> loader) {
    requireNonNull(key, "key");
    @SuppressWarnings("unchecked") // it only takes keys and gives values
    var load = (Function<K, @Nullable Object>) requireNonNull(loader, "loader");
    Object value = store.get(key, load);
    return Nulls.unmask(value != null ? value : store.loading().load(key, load));
  }

  /**
   * Returns the keys' values in the order asked, and loads the missing ones with one call. Keys
   * that other threads are loading are waited for instead, and those that others are writing at
   * that moment go to a later call. The result is complete even if the cache cannot hold it all.
   *
   * @param loader gives the values that it has; any for other keys are ignored
   * @return an unmodifiable map without the keys for which the loader gave nothing
   * @throws IllegalStateException as {@link #get(Object, Function)} does
   */
  public Map<K, V> getAll(
      Iterable<? extends K> keys,
      Function<? super Set<K>, ? extends Map<? extends K, ? extends V>> loader) {
    requireNonNull(loader, "loader");
    Set<K> wanted = new LinkedHashSet<>();
    requireNonNull(keys, "keys")
        .forEach(key -> wanted.add(requireNonNull(key, "keys must not contain null")));
    BulkLoader<K, Object> bulk =
        missing -> {
          Map<? extends K, ? extends V> loaded =
              requireNonNull(
                  loader.apply(new LinkedHashSet<>(missing)), "The loader returned no map");
          return missing.stream().<@Nullable Object>map(loaded::get).toList();
        };
    Function<K, @Nullable Object> reloader = key -> bulk.load(List.of(key)).get(0);
    Function<K, @Nullable Object> read = key -> store.get(key, reloader);
    Map<K, V> found = new LinkedHashMap<>();
    store
        .loading()
        .getAll(wanted, read, bulk)
        .forEach((key, value) -> found.put(key, Nulls.<V>unmaskPresent(value)));
    return Collections.unmodifiableMap(found);
  }

  /**
   * Like {@link #get(Object, Function)}, but no thread waits for the load, which both methods
   * share. The loader is called in this thread, and what it throws fails the future. A failure is
   * not stored. Each caller gets a future of its own, so cancelling that affects nobody else, and
   * the load goes on.
   *
   * @return a future that completes in the thread that ends the load, after the value is stored
   */
  public CompletableFuture<V> getAsync(
      K key, Function<? super K, ? extends CompletionStage<? extends V>> loader) {
    requireNonNull(key, "key");
    AsyncLoader<K, Object> load = requireNonNull(loader, "loader")::apply;
    Object value = store.get(key, load);
    if (value != null) {
      return CompletableFuture.<V>completedFuture(Nulls.<V>unmaskPresent(value));
    }
    return store.loading().async().<V>load(key, load, Nulls::<V>unmaskPresent);
  }

  /**
   * Returns a live view in which a stored null counts as absent. Its lookups by key are uses, and
   * its walks are not; they are lazy, in no order, and never fail on a concurrent change.
   *
   * <p>The functions of {@code compute}, {@code merge} and their like run once and under no lock.
   * Meanwhile the key can be read, and its other writers wait. A function may use other keys, but
   * writing or loading its own throws {@link IllegalStateException}.
   */
  public ConcurrentMap<K, V> asMap() {
    return map;
  }

  /**
   * Like {@link #get(Object)}, but returns {@code fallback} for an absent key, as opposed to null.
   */
  public V getOrDefault(K key, V fallback) {
    Object value = store.get(requireNonNull(key, "key"), null);
    return value == null ? fallback : Nulls.unmaskPresent(value);
  }

  /** Stores a value as the newest entry, and returns the value replaced, or null. */
  public @Nullable V put(K key, V value) {
    return write(key, value, Lifetimes.BY_RULES);
  }

  @Override
  public @Nullable V put(K key, V value, Duration lifetime) {
    return write(key, value, Lifetimes.nanos(lifetime, "lifetime"));
  }

  /** Stores a value as the newest entry, and returns the live entries evicted, oldest first. */
  public List<LruEntry<K, V>> push(K key, V value) {
    List<Map.Entry<K, Object>> victims = new ArrayList<>();
    decide(
        key,
        claim -> {
          claim.collectVictims(victims);
          claim.set(map.mask(value), Lifetimes.BY_RULES);
        });
    return victims.stream().map(this::toEntry).toList();
  }

  /** Removes the key's entry, and returns its value, or null. */
  public @Nullable V remove(K key) {
    return decide(key, Claim::remove);
  }

  /** Removes every entry, and gives their memory back. */
  public void clear() {
    store.contents().clear();
  }

  @Override
  public boolean containsKey(K key) {
    return store.peek(requireNonNull(key, "key")) != null;
  }

  @Override
  public @Nullable V peek(K key) {
    return Nulls.unmask(store.peek(requireNonNull(key, "key")));
  }

  @Override
  public Optional<LruEntry<K, V>> eldest() {
    return store.contents().eldest(false).map(this::toEntry);
  }

  @Override
  public Optional<LruEntry<K, V>> pollEldest() {
    return store.contents().eldest(true).map(this::toEntry);
  }

  @Override
  public List<LruEntry<K, V>> entries(Order order) {
    return store.contents().snapshot(isNewestFirst(order), this::toEntry);
  }

  @Override
  public List<K> keys(Order order) {
    return store.contents().snapshot(isNewestFirst(order), Map.Entry::getKey);
  }

  @Override
  public long size() {
    return store.contents().size();
  }

  @Override
  public long weight() {
    return store.contents().weight();
  }

  @Override
  public long capacity() {
    return store.contents().capacity();
  }

  @Override
  public long resize(long capacity) {
    return store.contents().resize(capacity);
  }

  @Override
  public LruStats stats() {
    return store.counters().snapshot(LruStats::new);
  }

  @Override
  public double estimatedHitRate(long capacity) {
    return store.estimatedHitRate(capacity);
  }

  @Override
  public double estimatedHitRate(Eviction eviction) {
    return store.curve().estimateToday(requireNonNull(eviction, "eviction") == Eviction.ADAPTIVE);
  }

  @Override
  public void resetHitRateCurve() {
    store.curve().reset();
  }

  /** Returns the entries oldest first, as in {@code adam:29 < john:26}, or the first 20 of them. */
  @Override
  public String toString() {
    List<Map.Entry<K, Object>> oldest = store.contents().oldest(MOST_ENTRIES_IN_TEXT + 1);
    StringJoiner text = new StringJoiner(" < ");
    oldest.stream().limit(MOST_ENTRIES_IN_TEXT).forEach(entry -> text.add("" + toEntry(entry)));
    if (oldest.size() > MOST_ENTRIES_IN_TEXT) {
      text.add("... (" + size() + " entries)");
    }
    return text.toString();
  }

  private @Nullable V write(K key, V value, long lifetime) {
    return Nulls.unmask(store.put(requireNonNull(key, "key"), map.mask(value), lifetime));
  }

  private @Nullable V decide(K key, Consumer<Claim<K, Object>> decision) {
    return Nulls.unmask(store.claims().decide(requireNonNull(key, "key"), decision));
  }

  private LruEntry<K, V> toEntry(Map.Entry<K, Object> stored) {
    return new LruEntry<K, V>(stored.getKey(), Nulls.<V>unmaskPresent(stored.getValue()));
  }

  private static boolean isNewestFirst(Order order) {
    return requireNonNull(order, "order") == Order.NEWEST_FIRST;
  }

  /**
   * The settings of a new {@link LruCache}. A null or negative argument fails at once. A builder is
   * for one thread, and can build many caches.
   */
  public static final class Builder<K, V extends @Nullable Object> {
    private @Nullable Long capacity;
    private Eviction eviction = Eviction.LRU;
    private long maxWeight = UNBOUNDED;
    private @Nullable Weigher<? super K, ? super V> weigher;
    private long afterWrite = Lifetimes.FOREVER;
    private long afterAccess = Lifetimes.FOREVER;
    private @Nullable BiFunction<? super K, ? super V, Duration> lifetimeOf;
    private long refreshAfter = Lifetimes.FOREVER;
    private boolean hitRateCurve;
    private @Nullable RemovalListener<? super K, ? super V> listener;
    private @Nullable LongSupplier clock;
    private @Nullable Executor executor;

    private Builder() {}

    /**
     * Sets the most entries, from 0 to {@link LruOperations#UNBOUNDED}. The default is 10,000, or
     * no bound on the number if there is one on weight.
     */
    public Builder<K, V> capacity(long capacity) {
      this.capacity = StoreSpec.checkCount(capacity, "capacity");
      return this;
    }

    /** Sets how a full cache chooses the entry that goes. The default is {@link Eviction#LRU}. */
    public Builder<K, V> eviction(Eviction eviction) {
      this.eviction = requireNonNull(eviction, "eviction");
      return this;
    }

    /** Bounds the sum of the entries' weights. An entry heavier than that is evicted at once. */
    public Builder<K, V> maxWeight(long maxWeight, Weigher<? super K, ? super V> weigher) {
      this.maxWeight = StoreSpec.checkCount(maxWeight, "maxWeight");
      this.weigher = requireNonNull(weigher, "weigher");
      return this;
    }

    /** Ends an entry so long after it was last written. */
    public Builder<K, V> expireAfterWrite(Duration lifetime) {
      afterWrite = Lifetimes.nanos(lifetime, "expireAfterWrite");
      return this;
    }

    /** Ends an entry so long after it was last read or written. */
    public Builder<K, V> expireAfterAccess(Duration lifetime) {
      afterAccess = Lifetimes.nanos(lifetime, "expireAfterAccess");
      return this;
    }

    /**
     * Ends an entry when its value says so, as a token's does. The function is asked at each write
     * and load, under no lock. If it gives zero or less the value is not kept, and if it throws the
     * write fails. Of several lifetimes the soonest ends the entry.
     */
    public Builder<K, V> expireAfter(BiFunction<? super K, ? super V, Duration> lifetime) {
      lifetimeOf = requireNonNull(lifetime, "lifetime");
      return this;
    }

    /**
     * Has {@link LruCache#get(Object, Function)} return an entry older than this at once, and
     * reload it on the executor. A failed reload is logged and keeps the value; a null result
     * removes it.
     */
    public Builder<K, V> refreshAfter(Duration age) {
      refreshAfter = Lifetimes.nanos(age, "refreshAfter");
      return this;
    }

    /** Switches {@link LruCache#estimatedHitRate} on or off. It is off by default. */
    public Builder<K, V> hitRateCurve(boolean enabled) {
      hitRateCurve = enabled;
      return this;
    }

    /** Sets the listener that hears of every value that leaves. */
    public Builder<K, V> removalListener(RemovalListener<? super K, ? super V> listener) {
      this.listener = requireNonNull(listener, "listener");
      return this;
    }

    /**
     * Sets the clock, which gives nanoseconds and never runs back, like {@link System#nanoTime}.
     */
    public Builder<K, V> clock(LongSupplier nanos) {
      clock = requireNonNull(nanos, "clock");
      return this;
    }

    /** Sets where reloads and idle expiry events run. The default is on-demand daemon threads. */
    public Builder<K, V> executor(Executor executor) {
      this.executor = requireNonNull(executor, "executor");
      return this;
    }

    /** Returns an empty cache with these settings. */
    public LruCache<K, V> build() {
      StoreSpec<K, Object> spec = new StoreSpec<>();
      if (capacity != null) {
        spec.capacity = capacity;
      } else if (weigher == null) {
        spec.useDefaultCapacity("Set another with LruCache.builder().capacity(n).");
      }
      Weigher<? super K, ? super V> scale = weigher;
      if (scale != null) {
        spec.weigher = (key, value) -> scale.weigh(key, Nulls.<V>unmaskPresent(value));
      }
      BiFunction<? super K, ? super V, Duration> lifetime = lifetimeOf;
      if (lifetime != null) {
        spec.longestLifetime =
            (key, value) -> {
              Duration left = lifetime.apply(key, Nulls.<V>unmaskPresent(value));
              return Math.max(
                  0, NANOSECONDS.convert(requireNonNull(left, "expireAfter gave null")));
            };
      }
      if (listener != null) {
        spec.observer = new Departures<K, V>(listener);
      }
      spec.isAdaptive = eviction == Eviction.ADAPTIVE;
      spec.maxWeight = maxWeight;
      spec.lifetimes = Lifetimes.after(afterWrite, afterAccess);
      spec.refreshAfter = refreshAfter;
      spec.hitRateCurve = hitRateCurve;
      spec.clock = clock;
      spec.executor = executor;
      return new LruCache<>(spec);
    }
  }
}
