package dev.recency.core;

import static dev.recency.core.time.Lifetimes.FOREVER;

import dev.recency.core.curve.HitRateCurve;
import dev.recency.core.eviction.Policy;
import dev.recency.core.keys.BusyKeys;
import dev.recency.core.keys.Call;
import dev.recency.core.keys.Change.Kind;
import dev.recency.core.keys.KeyClaim.Patience;
import dev.recency.core.keys.Observer;
import dev.recency.core.keys.Waiter;
import dev.recency.core.support.Handles;
import dev.recency.core.table.Node;
import dev.recency.core.table.Table;
import dev.recency.core.time.Expiry;
import dev.recency.core.time.Sweeper;
import java.lang.invoke.MethodHandles;
import java.util.concurrent.Executor;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A concurrent, bounded map from keys to values, neither of them null. Any thread may call.
 *
 * <p><b>Goals</b>, in rank order: never return a stale entry or exceed the bound; never make one
 * key wait for another's user code; evict in exact LRU order while calls do not overlap; make a hit
 * cheap; keep an entry small.
 *
 * <p><b>A hit</b> finds its {@link Node} in the {@link Table} without a lock, and has the {@link
 * Policy} note the time of the use in the node's slot.
 *
 * <p><b>A write</b> is a {@link Call} that takes a {@link Claim} on its key, under which user code
 * may run. {@link Writes} then swaps the value, or makes the change in the {@link Ledger}, under
 * its one short lock, together with the evictions that it causes. When the call ends it tells the
 * observer. A {@link #put} that runs no user code does without the call and the claim.
 *
 * <p><b>Lock order</b>: claims, then the ledger's lock, then that of the hit-rate curve. No user
 * code runs under those locks but a key's own methods, and every wait for user code is a {@link
 * Waiter}, which refuses to close a cycle.
 *
 * <p><b>Costs</b>: insertions and removals take turns on the lock, and growing the arrays pauses
 * them, though not the hits.
 *
 * <p>Read in the order of the links above; then {@link BusyKeys}, {@link Loading} and {@link
 * Sweeper}.
 */
public final class Store<K, V> {
  static {
    Handles.initialize(
        MethodHandles.lookup(),
        Call.class,
        Waiter.class,
        Patience.class,
        Kind.class,
        Node.Timed.class,
        Node.Full.class);
  }

  final Ledger<K, V> ledger;

  private final Table<K, V> table;
  private final Counters counters;
  private final @Nullable HitRateCurve curve;
  private final Expiry<K, V> expiry;
  private final Sweeper sweeper;
  private final Writes<K, V> writes;
  private final Claims<K, V> claims;
  private final Loading<K, V> loading;
  private final Contents<K, V> contents;
  private final String label;

  /** Makes an empty store. */
  public Store(StoreSpec<K, V> spec) {
    label = spec.label;
    boolean needsFullNodes =
        spec.weigher != null || (spec.longestLifetime != null && spec.lifetimes.slides());
    expiry = new Expiry<>(spec.clock, spec.lifetimes, spec.refreshAfter, needsFullNodes);
    ledger = new Ledger<>(spec, expiry);
    table = ledger.table;
    counters = ledger.counters;
    curve = ledger.curve;
    Steps<K, V> steps = new Steps<>(ledger, expiry);
    Executor sweeps = forSweeps(spec.executor, ledger);
    sweeper =
        new Sweeper(
            label, expiry, ledger.deadlines, spec.background.newQueue(), sweeps, steps::expireDue);
    writes = new Writes<>(spec, ledger, expiry, sweeper);
    claims = new Claims<>(spec, writes);
    loading = new Loading<>(spec, ledger, expiry, claims);
    contents = new Contents<>(steps, claims, sweeper);
  }

  /**
   * Returns a key's value, counts a hit or a miss, and tells the policy of a hit. A hit never
   * waits.
   *
   * @param reloader refreshes the entry in the background, if that is due
   */
  public @Nullable V get(K key, @Nullable Function<K, @Nullable V> reloader) {
    int hashCode = key.hashCode();
    Node<K, V> node = table.find(key, table.hash(hashCode));
    V value = node == null ? null : node.value();
    while (value != null && node != null && !node.isPlain() && !renewIfLive(node, reloader)) {
      node = expireAndFindAgain(node, key);
      value = node == null ? null : node.value();
    }
    if (node != null && value != null) {
      ledger.use(node);
    }
    counters.countRead(value != null);
    if (curve != null) {
      curve.read(hashCode, value != null);
    }
    return value;
  }

  /**
   * Stores a value as the newest entry, and returns the live value replaced, or null.
   *
   * @param lifetime in nanoseconds, or {@link dev.recency.core.time.Lifetimes#BY_RULES}
   */
  public @Nullable V put(K key, V value, long lifetime) {
    if (writes.runsNoUserCode()) {
      int hashCode = key.hashCode();
      int hash = table.hash(hashCode);
      long version = table.version();
      Node<K, V> node = table.find(key, hash);
      V old = node == null ? null : writes.tryUpdate(node, value, lifetime);
      if (node == null
          ? writes.create(key, hash, version, value, 1, lifetime, null)
          : old != null) {
        if (curve != null) {
          curve.write(hashCode);
        }
        writes.reportWrittenKey(key);
        return old;
      }
    }
    return claims.decide(key, claim -> claim.set(value, lifetime));
  }

  /** Returns a key's value, leaving order, lifetime and counts alone. */
  public @Nullable V peek(K key) {
    return liveValue(ledger.find(key), key);
  }

  /** Like {@link #peek}, for a key that a walk has met. */
  public @Nullable V peekAt(StoredKey<K> met) {
    return liveValue(table.find(met.key(), met.hash()), met.key());
  }

  private @Nullable V liveValue(@Nullable Node<K, V> found, K key) {
    for (Node<K, V> node = found; node != null; node = expireAndFindAgain(node, key)) {
      V value = node.value();
      if (value == null || !expiry.hasExpired(node)) {
        return value;
      }
    }
    return null;
  }

  /** Counts a hit and applies the access lifetime for a key that a walk met; the order stays. */
  public void visit(StoredKey<K> met) {
    counters.countRead(true);
    Node<K, V> node = table.find(met.key(), met.hash());
    if (node != null && node.value() != null) {
      renewIfLive(node, null);
    }
  }

  /** Returns whether the calling thread has claimed a key that has no entry. */
  public boolean isCallerCreating(K key) {
    Node<K, V> node = ledger.find(key);
    return node != null && ledger.keys.isClaimedByCaller(node) && peek(key) == null;
  }

  /** Throws if the weigher refuses a value. */
  public void checkWeight(K key, V value) {
    long unused = writes.weigh(key, value);
  }

  /** Returns the way to write, where {@link #put} is not enough. */
  public Claims<K, V> claims() {
    return claims;
  }

  /** Returns the way to load. */
  public Loading<K, V> loading() {
    return loading;
  }

  /** Returns the operations on all entries. */
  public Contents<K, V> contents() {
    return contents;
  }

  /** Returns the way to carry the entries over to another store. */
  public Transfer<K, V> transfer() {
    return new Transfer<>(writes, sweeper);
  }

  /** Returns the counts. */
  public Counters counters() {
    return counters;
  }

  /** Returns the hit rate that LRU would have given at a capacity, if the curve is on. */
  public double estimatedHitRate(long capacity) {
    return curve().estimate(StoreSpec.checkCount(capacity, "capacity"));
  }

  /** Returns the hit-rate curve, or throws {@link IllegalStateException} if it is off. */
  public HitRateCurve curve() {
    if (curve == null) {
      throw new IllegalStateException(
          label + " keeps no hit-rate curve. Switch hit-rate-curve on when you create it.");
    }
    return curve;
  }

  /** Stops the timer and drops the entries, telling the observer nothing and waiting for nobody. */
  public void close() {
    ledger.observer = Observer.none();
    sweeper.stop();
    contents.discard();
  }

  /** Returns whether an entry is live, and if so does what a read does to its times. */
  private boolean renewIfLive(Node<K, V> node, @Nullable Function<K, @Nullable V> reloader) {
    long deadline = node.deadline();
    if (deadline == FOREVER && !expiry.alwaysNeedsClock()) {
      return true;
    }
    long now = expiry.now();
    if (deadline <= now) {
      return false;
    }
    if (node.slides()) {
      writes.slide((Node.Timed<K, V>) node, deadline, now);
    }
    if (reloader != null && node instanceof Node.Full<K, V> full) {
      loading.refreshIfDue(full, now, reloader);
    }
    return true;
  }

  /** The node may have been replaced or renewed since it was read, so the key may be live. */
  private @Nullable Node<K, V> expireAndFindAgain(Node<K, V> node, K key) {
    long now = expiry.now();
    Call.run(call -> ledger.lock.run(() -> expire(node, now, new Outbox<>(call, null))));
    return table.find(key, node.hash());
  }

  private void expire(Node<K, V> node, long now, Outbox<K, V> outbox) {
    if (!node.has(Node.RETIRED) && node.value() != null && node.deadline() <= now) {
      ledger.remove(node, Kind.EXPIRED, outbox);
    }
  }

  /** The user's executor is for the user's code, so a sweep that calls none stays where it is. */
  private static Executor forSweeps(@Nullable Executor chosen, Ledger<?, ?> ledger) {
    return sweep -> {
      if (chosen != null && ledger.observer.wants(Kind.EXPIRED)) {
        chosen.execute(sweep);
      } else {
        sweep.run();
      }
    };
  }
}
