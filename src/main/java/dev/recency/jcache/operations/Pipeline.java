package dev.recency.jcache.operations;

import static java.util.Objects.requireNonNull;

import dev.recency.core.AsyncLoader;
import dev.recency.core.AsyncLoading.Converter;
import dev.recency.core.Claim;
import dev.recency.core.Claims;
import dev.recency.core.Store;
import dev.recency.core.StoredKey;
import dev.recency.core.keys.Call;
import dev.recency.core.support.Failures;
import dev.recency.core.time.Lifetimes;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.cache.Cache;
import org.jspecify.annotations.Nullable;

/**
 * Carries out every operation on a cache's entries, for any thread.
 *
 * <p>A write always takes the same steps: claim the key, let the method decide on a {@link Draft},
 * call the writer, and commit, which settles lifetime, evictions and counts. The end of the {@link
 * Call} then delivers the events. A read, and a put without a writer, go straight to the store.
 */
public final class Pipeline<K, V> implements Operations<K, V> {
  private final Store<K, Object> store;
  private final Codec<K, V> codec;
  private final @Nullable Loader<K, V> loader;
  private final @Nullable Function<K, @Nullable Object> reloader;
  private final @Nullable Function<K, @Nullable Object> readThroughUnderClaim;
  private final @Nullable Writer<K, V> writer;
  private final Timings timings;

  /** One key of a bulk write, as users' code may see it, and where it lies if a walk has met it. */
  private record Target<K>(K key, @Nullable StoredKey<K> met) {}

  /** Joins the parts. The writer is null unless write-through is on. */
  public Pipeline(
      Store<K, Object> store,
      Codec<K, V> codec,
      @Nullable Loader<K, V> loader,
      @Nullable Writer<K, V> writer) {
    this.store = store;
    this.codec = codec;
    this.loader = loader;
    this.reloader = loader == null ? null : loader::load;
    this.readThroughUnderClaim =
        loader == null || !loader.isReadThrough()
            ? null
            : key -> store.counters().<@Nullable Object>timeLoad(() -> loader.load(key));
    this.writer = writer;
    this.timings = new Timings(store.counters());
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
    Object stored = read(key);
    if (stored == null && reloader != null && readThroughUnderClaim != null) {
      stored = store.loading().load(key, reloader);
    }
    return codec.thawIfPresent(stored);
  }

  @Override
  public @Nullable V get(K key, Function<K, @Nullable V> source) {
    Object stored = read(key);
    if (stored == null) {
      Function<K, @Nullable Object> freezing = same -> codec.freezeLoaded(key, source.apply(key));
      stored = store.loading().load(key, freezing);
    }
    return codec.thawIfPresent(stored);
  }

  @Override
  public CompletableFuture<@Nullable V> getAsync(K key, AsyncLoader<K, V> source) {
    Object stored = read(key);
    if (stored != null) {
      return CompletableFuture.<@Nullable V>completedFuture(codec.thaw(stored));
    }
    Converter<Object, @Nullable V> thaw = codec::thawIfPresent;
    return store
        .loading()
        .async()
        .<@Nullable V>load(codec.copyKey(key), codec.freezing(source), thaw);
  }

  @Override
  public Map<K, V> getAll(List<K> keys) {
    Map<K, V> found = new LinkedHashMap<>();
    if (loader != null && loader.isReadThrough()) {
      Function<K, @Nullable Object> read = this::read;
      store
          .loading()
          .getAll(keys, read, loader::loadAll)
          .forEach((key, stored) -> found.put(key, codec.thaw(stored)));
    } else {
      keys.forEach(key -> found.computeIfAbsent(key, this::get));
    }
    return found;
  }

  @Override
  public boolean hasLoader() {
    return loader != null;
  }

  @Override
  public void loadAll(List<K> keys, boolean replaceExisting) {
    if (loader != null) {
      store.loading().loadAll(keys, replaceExisting, loader::loadAll, null);
    }
  }

  @Override
  public boolean containsKey(K key) {
    return store.peek(key) != null;
  }

  @Override
  public @Nullable V peek(K key) {
    return codec.thawIfPresent(store.peek(key));
  }

  @Override
  public <R> @Nullable R apply(K key, Kind kind, Decision<K, V, R> decision) {
    return Call.<@Nullable R>get(call -> apply(call, key, null, kind, decision));
  }

  private <R> @Nullable R apply(
      Call call, K key, @Nullable StoredKey<K> met, Kind kind, Decision<K, V, R> decision) {
    long start = timings.start();
    while (true) {
      Claim<K, Object> claim =
          met == null
              ? claim(call, key, kind)
              : requireNonNull(store.claims().firmAt(call, met, true));
      Draft<K, V> draft = new Draft<>(key, claim.value(), codec, readThroughUnderClaim);
      R result = decision.decide(draft);
      draft.stage(claim);
      if (writer != null) {
        writer.write(draft);
      }
      if (claim.commit()) {
        timings.stop(start, draft.outcome());
        if (reloader != null && draft.outcome() == Draft.Outcome.ACCESS) {
          store.loading().refreshIfDue(key, reloader);
        }
        return result;
      }
    }
  }

  @Override
  public void put(K key, V value) {
    if (writer != null) {
      Operations.super.put(key, value);
    } else {
      write(key, value, Lifetimes.BY_RULES);
    }
  }

  @Override
  public @Nullable V put(K key, V value, long lifetime) {
    return writer != null
        ? Operations.super.put(key, value, lifetime)
        : codec.thawIfPresent(write(key, value, lifetime));
  }

  @Override
  public void applyAll(Collection<K> keys, Decision<K, V, Boolean> decision) {
    applyToEach(keys.stream().map(key -> new Target<>(key, null)), decision);
  }

  @Override
  public void removeAll() {
    applyToEach(
        store.contents().keys().filter(met -> !store.isCallerCreating(met.key())).map(this::target),
        Draft::deleteIfPresent);
  }

  @Override
  public void clear() {
    store.contents().clear();
  }

  @Override
  public Iterator<Cache.Entry<K, V>> iterator(Runnable checkOpen) {
    var ground =
        new EntryIterator.Ground<K, StoredKey<K>>() {
          @Override
          public K key(StoredKey<K> met) {
            return met.key();
          }

          @Override
          public @Nullable Object stored(StoredKey<K> met) {
            return store.peekAt(met);
          }

          @Override
          public void visit(StoredKey<K> met) {
            store.visit(met);
          }

          @Override
          public void remove(StoredKey<K> met) {
            applyTo(target(met), Draft::delete);
          }
        };
    return new EntryIterator<>(store.contents().keys().iterator(), ground, codec, checkOpen);
  }

  private Target<K> target(StoredKey<K> met) {
    return new Target<>(codec.copyKey(met.key()), met);
  }

  private void applyTo(Target<K> target, Decision<K, V, Boolean> decision) {
    Call.run(call -> apply(call, target.key, target.met, Kind.WRITE, decision));
  }

  private void applyToEach(Stream<Target<K>> targets, Decision<K, V, Boolean> decision) {
    Failures failures = new Failures();
    if (writer == null) {
      targets.forEach(target -> failures.attempt(() -> applyTo(target, decision)));
    } else {
      Rounds.run(
          targets.toList(),
          failures,
          (call, round) -> applyToFreeKeys(call, round, decision, failures));
    }
    failures.throwFirst();
  }

  private @Nullable Object read(K key) {
    long start = timings.start();
    Object stored = store.get(key, reloader);
    timings.stop(start, Draft.Outcome.ACCESS);
    return stored;
  }

  private @Nullable Object write(K key, V value, long lifetime) {
    long start = timings.start();
    Object old = store.put(key, codec.freeze(value), lifetime);
    timings.stop(start, Draft.Outcome.WRITE);
    return old;
  }

  private Claim<K, Object> claim(Call call, K key, Kind kind) {
    Claims<K, Object> claims = store.claims();
    Claim<K, Object> claim;
    if (kind == Kind.PROCESS) {
      claim = claims.firmAfterLoad(call, key);
      claim.use(); // now, or the processor's writes to other keys could make this one the victim
    } else {
      claim = writer == null ? claims.tentative(call, key) : claims.firm(call, key);
    }
    if (kind != Kind.WRITE) {
      claim.countRead();
    }
    return claim;
  }

  /** Does one of the {@link Rounds}, and returns the keys that were busy. */
  private List<Target<K>> applyToFreeKeys(
      Call call, List<Target<K>> targets, Decision<K, V, Boolean> decision, Failures failures) {
    long start = timings.start();
    List<Target<K>> busy = new ArrayList<>();
    int held = 0;
    Map<Draft<K, V>, Claim<K, Object>> drafts = new LinkedHashMap<>();
    for (Target<K> target : targets) {
      try {
        Claim<K, Object> claim =
            target.met == null
                ? store.claims().firmOfMany(call, target.key, held == 0)
                : store.claims().firmAt(call, target.met, held == 0);
        if (claim == null) {
          busy.add(target);
          continue;
        }
        held++;
        Draft<K, V> draft = new Draft<>(target.key, claim.value(), codec, null);
        decision.decide(draft);
        draft.stage(claim);
        drafts.put(draft, claim);
      } catch (Throwable failure) {
        failures.add(failure); // only this key is left out, as it would be without a writer
      }
    }
    requireNonNull(writer).writeAll(drafts.keySet(), failures);
    drafts.values().forEach(claim -> failures.attempt(claim::commit));
    if (!drafts.isEmpty()) {
      timings.stop(start, drafts.keySet().iterator().next().outcome(), held);
    }
    return busy;
  }
}
