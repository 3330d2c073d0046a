package dev.recency.jcache.sharing;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.recency.core.AsyncLoader;
import dev.recency.core.AsyncLoading.Converter;
import dev.recency.core.Counters;
import dev.recency.core.Store;
import dev.recency.core.StoreSpec;
import dev.recency.jcache.operations.Codec;
import dev.recency.jcache.operations.Draft;
import dev.recency.jcache.operations.EntryIterator;
import dev.recency.jcache.operations.Loader;
import dev.recency.jcache.operations.Operations;
import dev.recency.jcache.operations.Timings;
import dev.recency.jcache.operations.Writer;
import dev.recency.jcache.sharing.Envelope.Step;
import dev.recency.jcache.sharing.Loads.Purpose;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import javax.cache.Cache;
import org.jspecify.annotations.Nullable;

/**
 * Carries out every operation on a shared cache's entries, for any thread.
 *
 * <p><b>Goals</b>, in rank order: the engine alone decides each write; a node reads its own writes,
 * and others' within {@code max-staleness} at the worst; no writer or listener hears anything
 * twice; a hit stays in this JVM; nothing but {@code javax.cache} is asked of the engine.
 *
 * <p><b>The engine</b> holds an {@link Envelope} per key, under one of the {@link Addresses}, and
 * is reached through an {@link EngineConnection}. It needs none of our classes or the
 * application's.
 *
 * <p><b>A read</b> looks among the {@link Copies}, then in the engine, then asks {@link Loads}.
 *
 * <p><b>A write</b> begins a {@link KeyTransaction} on this node, and {@link Writes} runs the
 * method's decision between a read and a compare-and-set. The engine's event then reaches each
 * other node's {@link RemoteEvents}, which drops the copy there.
 *
 * <p><b>Costs</b>: a miss is one call of the engine, a write two, a removal three; a writer adds
 * one, and so does a conditional creation, or a put of an entry that has no copy here. Every node
 * gets every write.
 *
 * <p>Read in the order of the links above; then {@link Renewals}, {@link ExpirySchedule} and {@link
 * Reaper} for lifetimes.
 */
public final class SharedPipeline<K, V> implements Operations<K, V> {
  private static final long CHECK_NANOS = SECONDS.toNanos(1);

  private final Engine engine;
  private final NodeState<K> state;
  private final Codec<K, V> codec;
  private final Timings timings;
  private final Loads<K, V> loads;
  private final Writes<K, V> writes;
  private final Renewals<K> renewals;
  private final Reaper<K> reaper;
  private final EngineEntries<K> entries;
  private final BooleanSupplier upkeep = this::keepUp;

  /** In ticks. Only the upkeep uses it. */
  private long nextCheck = CHECK_NANOS;

  /**
   * Where a cache is shared.
   *
   * @param name what the nodes call the cache
   * @param wire the copier of the cache's codec and listeners
   * @param maxStaleness the greatest age of a copy in nanoseconds; with 0 none is kept
   */
  public record Place(Engine engine, String name, WireFormat wire, long maxStaleness) {}

  /** Joins the parts, taking over the spec that a local cache's store would be made from. */
  public SharedPipeline(
      Place place,
      StoreSpec<K, Object> spec,
      Codec<K, V> codec,
      @Nullable Loader<K, V> loader,
      @Nullable Writer<K, V> writer) {
    this.engine = place.engine;
    this.state = new NodeState<>(engine, place.name, spec, place.wire, place.maxStaleness);
    this.codec = codec;
    this.timings = new Timings(state.counters);
    this.loads = new Loads<>(state, loader);
    this.reaper = new Reaper<>(state);
    this.writes = new Writes<>(state, codec, loads, writer, timings, reaper);
    this.renewals = new Renewals<>(state);
    this.entries = new EngineEntries<>(state, renewals, writes);
  }

  /** Connects to the engine, or throws {@link javax.cache.CacheException}. */
  public void open() {
    try {
      announceListeners();
      state.connection.attach();
      engine.startChore(upkeep);
    } catch (RuntimeException | Error failure) {
      close();
      throw failure;
    }
  }

  /**
   * Has the engine and the other nodes give this one's listeners, if it has any, what they need.
   */
  public void announceListeners() {
    if (!state.listeners.wantsNothing()) {
      state.connection.announceListeners();
    }
  }

  /** Leaves the engine, and the entries there. */
  public void close() {
    engine.endChore(upkeep);
    state.connection.close();
    state.schedule.close();
  }

  /** Returns the store of this node's copies. Its own counts are not the cache's. */
  public Store<K, Object> copies() {
    return state.copies.store;
  }

  /** Returns the counts of what was done through this node. */
  public Counters counters() {
    return state.counters;
  }

  @Override
  public Timings timings() {
    return timings;
  }

  @Override
  public void checkEntry(K key, V value) {
    codec.check(key, value);
  }

  @Override
  public @Nullable V get(K key) {
    Copy copy = read(key);
    return codec.thawIfPresent(copy == null && loads.isReadThrough() ? loads.load(key) : copy);
  }

  @Override
  public @Nullable V get(K key, Function<K, @Nullable V> source) {
    Copy copy = read(key);
    return codec.thawIfPresent(
        copy != null ? copy : loads.load(key, same -> codec.freezeLoaded(key, source.apply(key))));
  }

  @Override
  public CompletableFuture<@Nullable V> getAsync(K key, AsyncLoader<K, V> source) {
    Copy copy = read(key);
    if (copy != null) {
      return CompletableFuture.<@Nullable V>completedFuture(codec.thaw(copy));
    }
    Converter<Object, @Nullable V> thaw = codec::thawIfPresent;
    return loads.<@Nullable V>loadAsync(codec.copyKey(key), codec.freezing(source), thaw);
  }

  @Override
  public Map<K, V> getAll(List<K> keys) {
    long start = timings.start();
    Map<K, Copy> copies = new HashMap<>();
    keys.forEach(key -> copies.computeIfAbsent(key, state.copies::get));
    copies.putAll(fetch(keys.stream().filter(key -> !copies.containsKey(key)).toList()));
    Map<K, V> found = new LinkedHashMap<>();
    List<K> misses = new ArrayList<>();
    for (K key : keys) {
      Copy copy = copies.get(key);
      afterRead(key, copy);
      if (copy == null) {
        misses.add(key);
      } else {
        found.put(key, codec.thaw(copy));
      }
    }
    timings.stop(start, Draft.Outcome.ACCESS, keys.size());
    if (loads.isReadThrough() && !misses.isEmpty()) {
      BiConsumer<K, Object> add = (key, stored) -> found.put(key, codec.thaw(stored));
      loads.loadAll(misses, Purpose.FILL, add);
      long now = state.clocks.wall();
      List<K> expired =
          keys.stream()
              .filter(
                  key ->
                      copies.containsKey(key)
                          && requireNonNull(copies.get(key)).times.deadline() <= now)
              .toList();
      expired.forEach(found::remove);
      loads.loadAll(expired, Purpose.FILL, add);
    }
    return found;
  }

  @Override
  public boolean hasLoader() {
    return loads.hasLoader();
  }

  @Override
  public void loadAll(List<K> keys, boolean replaceExisting) {
    if (loads.hasLoader()) {
      loads.loadAll(keys, replaceExisting ? Purpose.REPLACE : Purpose.FILL, (key, stored) -> {});
    }
  }

  @Override
  public boolean containsKey(K key) {
    return look(key) != null;
  }

  @Override
  public @Nullable V peek(K key) {
    Object stored = look(key);
    return stored == null ? null : codec.thaw(stored);
  }

  @Override
  public <R> @Nullable R apply(K key, Kind kind, Decision<K, V, R> decision) {
    return writes.apply(key, kind, decision);
  }

  @Override
  public void put(K key, V value) {
    writes.put(key, entry -> entry.put(value));
  }

  @Override
  public @Nullable V put(K key, V value, long lifetime) {
    return writes.put(key, entry -> entry.put(value, lifetime) ? entry.oldValue() : null);
  }

  @Override
  public void applyAll(Collection<K> keys, Decision<K, V, Boolean> decision) {
    writes.applyAll(keys.iterator(), decision);
  }

  @Override
  public void clear() {
    try {
      state.connection.clear();
    } finally {
      state.invalidator.forgetAll();
    }
  }

  /** The walk cannot meet the entries that the engine has evicted, so their copies go first. */
  @Override
  public void removeAll() {
    state.connection.signal();
    state.invalidator.forgetAll();
    Iterator<K> keys =
        entries
            .walk(false)
            .filter(
                found ->
                    found.envelope().step() != Step.LOADING
                        || !state.keyLocks.isCallerCreating(found.key()))
            .map(EngineEntries.Found::key)
            .iterator();
    writes.applyAll(keys, Draft::deleteIfPresent);
  }

  @Override
  public Iterator<Cache.Entry<K, V>> iterator(Runnable checkOpen) {
    return new EntryIterator<>(entries.walk(true).iterator(), entries, codec, checkOpen);
  }

  private @Nullable Copy read(K key) {
    long start = timings.start();
    Copy copy = state.copies.get(key);
    if (copy == null) {
      copy = fetch(List.of(key)).get(key);
    }
    afterRead(key, copy);
    timings.stop(start, Draft.Outcome.ACCESS);
    return copy;
  }

  private Map<K, Copy> fetch(List<K> keys) {
    Map<K, String> addresses = new HashMap<>();
    keys.forEach(key -> addresses.put(key, state.wire.address(key)));
    return state.copies.fetch(
        keys,
        wanted -> {
          List<@Nullable Envelope> envelopes =
              state.connection.readAll(
                  wanted.stream().map(key -> requireNonNull(addresses.get(key))).toList());
          for (int i = 0; i < wanted.size(); i++) {
            envelopes.set(i, ifLive(wanted.get(i), envelopes.get(i)));
          }
          return envelopes;
        });
  }

  /** Reads a key without keeping a copy, which would change the order. */
  private @Nullable Object look(K key) {
    Copy copy = state.copies.peek(key);
    return copy != null
        ? copy
        : state.wire.readable(ifLive(key, state.connection.read(state.wire.address(key))));
  }

  private @Nullable Envelope ifLive(K key, @Nullable Envelope found) {
    if (found == null) {
      return null;
    } else if (!state.stamps.isOwn(found.stamp())) {
      state.schedule.expectOthers(key, found.neededUntil());
    }
    return found.isLive(state.clocks.wall()) ? found : null;
  }

  private void afterRead(K key, @Nullable Copy copy) {
    state.counters.countRead(copy != null);
    if (copy != null) {
      renewals.onAccess(key, copy.stamp, copy.times);
      loads.refreshIfDue(key, copy);
    }
  }

  private boolean keepUp() {
    long now = state.clocks.ticks();
    if (now >= nextCheck) {
      nextCheck = now + CHECK_NANOS;
      state.connection.check();
    }
    return reaper.step();
  }
}
