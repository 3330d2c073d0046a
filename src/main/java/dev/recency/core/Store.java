package dev.recency.core;

import dev.recency.core.Change.Kind;
import dev.recency.core.curve.HitRateCurve;
import java.lang.System.Logger.Level;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.ToLongBiFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A concurrent LRU map from keys to values, neither of them null. Any thread may call.
 *
 * <p><b>Goals</b>, in rank order: never return a stale entry or exceed the bound; never make one
 * key wait for another's user code; evict in exact LRU order while calls do not overlap; make a hit
 * cheap; keep an entry small.
 *
 * <p><b>A hit</b> finds its {@link Node} in the {@link Table} without a lock, and appends the
 * node's slot to the {@link Journal} with one compare-and-set. Whoever next needs the order replays
 * the journal into the {@link RecencyList}.
 *
 * <p><b>A write</b> takes a {@link Claim} on its key, under which user code may run. A plain update
 * is then a compare-and-set. Any other change is made in the {@link Ledger}, under its one short
 * lock, together with the evictions that it causes. After unlocking, the writer delivers its {@link
 * Outbox} to the observer.
 *
 * <p><b>Lock order</b>: claims, then the ledger's lock, then the lock inside {@link Waits} or the
 * hit-rate curve. No user code runs under those locks but a key's own methods, and every wait for
 * user code goes through {@link Waits}, which refuses to close a cycle.
 *
 * <p><b>Costs</b>: insertions and removals take turns on the lock, and growing the arrays pauses
 * them, though not the hits.
 *
 * <p>Read in the order of the links above; then {@link Crowd}, {@link Loading} and {@link Sweeper}.
 */
public final class Store<K, V> {
  final Counters counters = new Counters();
  final @Nullable HitRateCurve curve;
  final Ledger<K, V> ledger;
  final Expiry<K, V> expiry;
  final UnaryOperator<K> keyCopier;
  final Claims<K, V> claims;
  final Sweeper<K, V> sweeper;

  private final Table<K, V> table;
  private final Journal<K, V> journal;
  private final Loading<K, V> loading;
  private final Contents<K, V> contents;
  private final String label;
  private final @Nullable ToLongBiFunction<K, V> weigher;
  private final AtomicReference<@Nullable String> firstEvictionNotice;
  private volatile Observer<K, V> observer;

  /** Makes an empty store. */
  public Store(StoreSpec<K, V> spec) {
    label = spec.label;
    weigher = spec.weigher;
    keyCopier = spec.keyCopier;
    observer = spec.observer;
    firstEvictionNotice = new AtomicReference<>(spec.firstEvictionNotice);
    curve = spec.hitRateCurve ? new HitRateCurve(spec.capacity) : null;
    expiry = new Expiry<>(spec);
    ledger = new Ledger<>(spec, counters, curve);
    table = ledger.table;
    journal = ledger.journal;
    claims = new Claims<>(this, ledger, spec);
    loading = new Loading<>(this, spec);
    contents = new Contents<>(this, ledger);
    sweeper = new Sweeper<>(this, spec);
  }

  /**
   * Returns a key's value, as a read and a use. A hit never waits.
   *
   * @param reloader refreshes the entry in the background, if that is due
   */
  public @Nullable V get(K key, @Nullable Function<K, @Nullable V> reloader) {
    int hashCode = key.hashCode();
    Node<K, V> node = table.find(key, table.hash(hashCode));
    V value = node == null ? null : node.value();
    while (value != null
        && node instanceof Node.Timed<K, V> timed
        && !renewIfLive(timed, reloader)) {
      node = expireAndFindAgain(timed, key);
      value = node == null ? null : node.value();
    }
    if (node != null && value != null) {
      journal.record(node);
    }
    counters.countRead(value != null);
    if (curve != null) {
      curve.read(hashCode, value != null);
    }
    return value;
  }

  /**
   * The short path of a put: replaces the value of a plain entry that nobody has claimed and no
   * observer watches. No user code runs, so it needs no {@link Claim} beyond the flag.
   *
   * @return the value replaced, or null, with nothing done, if the write must take a claim
   */
  public @Nullable V tryUpdate(K key, V value) {
    if (!expiry.updatesArePlain() || wants(Kind.REPLACED)) {
      return null;
    }
    int hashCode = key.hashCode();
    Node<K, V> node = table.findInChain(key, table.hash(hashCode));
    if (node == null
        || node instanceof Node.Timed
        || !node.trySet(Node.CLAIMED, Node.CLAIMED | Node.PINNED | Node.RETIRED)) {
      return null;
    }
    V old = node.value();
    boolean isDone = old != null && node.replaceValue(old, value);
    ledger.activities.release(node);
    if (!isDone) {
      return null;
    }
    journal.record(node);
    counters.countPut();
    if (curve != null) {
      curve.write(hashCode);
    }
    return old;
  }

  /** Returns a key's value, leaving order, lifetime and counts alone. */
  public @Nullable V peek(K key) {
    Node<K, V> node = table.find(key, table.hash(key.hashCode()));
    while (node != null) {
      V value = node.value();
      if (value == null || !expiry.hasExpired(node)) {
        return value;
      }
      node = expireAndFindAgain(node, key);
    }
    return null;
  }

  /** Returns a test of whether a key's present entry has expired, which outlasts its eviction. */
  public BooleanSupplier watchDeadline(K key) {
    Node<K, V> node = table.find(key, table.hash(key.hashCode()));
    return () -> node != null && expiry.hasExpired(node);
  }

  /** Counts a hit and applies the access lifetime for a key that a walk met; this is no use. */
  public void visit(K key) {
    counters.countRead(true);
    if (table.find(key, table.hash(key.hashCode())) instanceof Node.Timed<K, V> timed
        && timed.value() != null) {
      renewIfLive(timed, null);
    }
  }

  /** Returns whether the calling thread has claimed a key that has no entry. */
  public boolean isCallerCreating(K key) {
    Node<K, V> node = table.find(key, table.hash(key.hashCode()));
    return node != null && Waits.holds(node) && peek(key) == null;
  }

  /** Returns the way to write. */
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

  /** Returns the counts. */
  public Counters counters() {
    return counters;
  }

  /** Returns the hit rate that a capacity would have given, if the curve is on. */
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
    observer = Observer.none();
    sweeper.stop();
    contents.discard();
  }

  /** Returns whether an entry is live, and if so does what a read does to its times. */
  boolean renewIfLive(Node.Timed<K, V> node, @Nullable Function<K, @Nullable V> reloader) {
    if (!expiry.needsClock(node)) {
      return true;
    }
    long deadline = node.deadline();
    long now = expiry.now();
    if (deadline <= now) {
      return false;
    }
    if (expiry.slide(node, deadline, now)) {
      ledger.hasten(node);
      sweeper.startIfNeeded();
    }
    if (reloader != null && node instanceof Node.Full<K, V> full && full.takeRefresh(now)) {
      loading.refresh(full, reloader);
    }
    return true;
  }

  /** The node may have been replaced or renewed since it was read, so the key may be live. */
  private @Nullable Node<K, V> expireAndFindAgain(Node<K, V> node, K key) {
    Outbox<K, V> outbox = newOutbox();
    long now = expiry.now();
    ledger.lock.lock();
    try {
      if (node.slot() != Node.NO_SLOT && node.deadline() <= now) {
        ledger.remove(node, Kind.EXPIRED, outbox);
      }
    } finally {
      ledger.lock.unlock();
    }
    outbox.deliver();
    return table.find(key, node.hash());
  }

  long weigh(K key, V value) {
    long weight = weigher == null ? 1 : weigher.applyAsLong(key, value);
    if (weight < 0) {
      throw new IllegalArgumentException(
          label
              + " got the weight "
              + weight
              + " for key '"
              + key
              + "'. A weigher must return 0 or more.");
    }
    return weight;
  }

  boolean wants(Kind kind) {
    return observer.wants(kind);
  }

  Outbox<K, V> newOutbox() {
    return new Outbox<>(ledger.activities, observer);
  }

  /** Does what a write leaves for after the lock. */
  void finish(Outbox<K, V> outbox) {
    try {
      sweeper.startIfNeeded();
      if (outbox.evictions() > 0 && firstEvictionNotice.get() != null) {
        String notice = firstEvictionNotice.getAndSet(null);
        if (notice != null && ledger.capacity == StoreSpec.DEFAULT_CAPACITY) {
          System.getLogger("dev.recency").log(Level.WARNING, notice);
        }
      }
    } finally {
      outbox.deliver();
    }
  }
}
