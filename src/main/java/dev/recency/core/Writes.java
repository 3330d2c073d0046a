package dev.recency.core;

import static dev.recency.core.time.Expiry.UNREAD;
import static dev.recency.core.time.Lifetimes.BY_RULES;
import static dev.recency.core.time.Lifetimes.FOREVER;
import static dev.recency.core.time.Lifetimes.UNCHANGED;

import dev.recency.core.keys.BusyKeys.BriefWrite;
import dev.recency.core.keys.Change.Kind;
import dev.recency.core.support.ShortLock;
import dev.recency.core.table.Node;
import dev.recency.core.time.Expiry;
import dev.recency.core.time.Lifetimes;
import dev.recency.core.time.Sweeper;
import java.lang.System.Logger.Level;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.ToLongBiFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Carries out what has been decided for one key: works out its lifetime and its node, and changes
 * the {@link Ledger}. Any thread may call.
 *
 * <p>A write comes with its {@link Claim}, which it frees. One that {@linkplain #runsNoUserCode
 * runs no user code} may come without, and then allocates nothing but its node.
 */
final class Writes<K, V> {
  final Ledger<K, V> ledger;
  final Expiry<K, V> expiry;
  final UnaryOperator<K> keyCopier;

  private final ShortLock lock;
  private final Sweeper sweeper;
  private final String label;
  private final @Nullable ToLongBiFunction<K, V> weigher;
  private final @Nullable ToLongBiFunction<K, V> longestLifetime;
  private final @Nullable Consumer<K> onKeyWritten;
  private final boolean hasFixedRules;
  private final AtomicReference<@Nullable String> firstEvictionNotice;
  private final BriefWrite<K, V> briefUpdate = this::updateBriefly;

  Writes(StoreSpec<K, V> spec, Ledger<K, V> ledger, Expiry<K, V> expiry, Sweeper sweeper) {
    this.ledger = ledger;
    this.lock = ledger.lock;
    this.expiry = expiry;
    this.sweeper = sweeper;
    this.keyCopier = spec.keyCopier;
    this.label = spec.label;
    this.weigher = spec.weigher;
    this.longestLifetime = spec.longestLifetime;
    this.onKeyWritten = spec.onKeyWritten;
    this.hasFixedRules =
        weigher == null && longestLifetime == null && spec.lifetimes instanceof Lifetimes.Fixed;
    this.firstEvictionNotice = new AtomicReference<>(spec.firstEvictionNotice);
  }

  /** Returns whether a write would call no weigher, expiry policy or observer. */
  boolean runsNoUserCode() {
    return hasFixedRules && ledger.observer.wantsNothing();
  }

  long weigh(K key, V value) {
    long weight = weigher == null ? 1 : weigher.applyAsLong(key, value);
    if (weight < 0) {
      throw new IllegalArgumentException(
          "%s got the weight %s for key '%s'. A weigher must return 0 or more."
              .formatted(label, weight, key));
    }
    return weight;
  }

  long longestLifetime(K key, V value) {
    return longestLifetime == null ? FOREVER : longestLifetime.applyAsLong(key, value);
  }

  void reportWrittenKey(K key) {
    if (onKeyWritten != null) {
      onKeyWritten.accept(key);
    }
  }

  /** Updates an idle entry without a claim. Returns the value replaced, or null if it did not. */
  @Nullable V tryUpdate(Node<K, V> node, V value, long ownLifetime) {
    return ledger.keys.writeBriefly(node, briefUpdate, value, ownLifetime);
  }

  private @Nullable V updateBriefly(Node<K, V> node, V value, long ownLifetime) {
    V old = node.value();
    return old != null && runsNoUserCode() && update(node, old, value, 1, ownLifetime, null)
        ? old
        : null;
  }

  /** Gives a claimed entry a new value. Returns false if the entry has expired or left. */
  boolean update(
      Node<K, V> node, V old, V value, long weight, long ownLifetime, @Nullable Claim<K, V> claim) {
    long deadline = node.deadline();
    long now = deadline != FOREVER || expiry.alwaysNeedsClock() ? expiry.now() : UNREAD;
    if (deadline <= now) {
      return false;
    }
    boolean isOwn = ownLifetime != BY_RULES;
    long longest = claim == null ? FOREVER : claim.longestLifetime();
    long lifetime = isOwn ? ownLifetime : Math.min(longest, expiry.lifetimeOfWrite(true));
    boolean keepsNode = expiry.keepsDeadline(node, lifetime, isOwn);
    ledger.use(node);
    if (keepsNode && node instanceof Node.Full<K, V> full) {
      expiry.restart(full, now);
    }
    // The lock is needed only if more than the value changes, or if anyone must hear of it.
    if (keepsNode
        && weight == node.weight()
        && !node.has(Node.BUSY)
        && !ledger.observer.wants(Kind.REPLACED)) {
      return countIf(node.replaceValue(old, value), claim);
    }
    now = now == UNREAD ? timeFor(lifetime) : now;
    deadline = lifetime == UNCHANGED ? node.deadline() : Expiry.after(now, lifetime);
    Node<K, V> fresh = expiry.newNode(node.key, node.hash(), value, weight, now, deadline, isOwn);
    expiry.capLifetime(fresh, now, longest);
    Outbox<K, V> outbox = claim == null ? null : claim.outbox();
    Node<K, V> present;
    lock.giveWay();
    synchronized (lock) {
      lock.enter();
      present = ledger.update(node, fresh, keepsNode, now, outbox);
      if (present != null) {
        finish(present, claim);
      }
      lock.exit();
    }
    afterLock();
    return countIf(present != null, claim);
  }

  /**
   * Gives a key a new entry, unless that has no lifetime at all.
   *
   * @param version that of the table before the key was found to have no node, if it has none
   * @return false, with nothing done, if the key has got a node since, or a claim is needed
   */
  boolean create(
      K key,
      int hash,
      long version,
      V value,
      long weight,
      long ownLifetime,
      @Nullable Claim<K, V> claim) {
    boolean isOwn = ownLifetime != BY_RULES;
    long longest = claim == null ? FOREVER : claim.longestLifetime();
    long lifetime = isOwn ? ownLifetime : Math.min(longest, expiry.lifetimeOfWrite(false));
    if (lifetime == 0) {
      return claim == null || delete(claim, Kind.EXPIRED);
    }
    Node<K, V> old = claim == null ? null : claim.node();
    K kept = old != null ? old.key : keyCopier.apply(key);
    long now = timeFor(lifetime);
    Node<K, V> fresh =
        expiry.newNode(kept, hash, value, weight, now, Expiry.after(now, lifetime), isOwn);
    expiry.capLifetime(fresh, now, longest);
    Outbox<K, V> outbox = claim == null ? null : claim.outbox();
    boolean isDone;
    lock.giveWay();
    synchronized (lock) {
      lock.enter();
      isDone =
          (claim != null || ledger.observer.wantsNothing())
              && (old != null || ledger.table.stillLacks(key, hash, version));
      if (isDone) {
        finish(ledger.create(old, fresh, now, outbox), claim);
      }
      lock.exit();
    }
    afterLock();
    return countIf(isDone, claim);
  }

  /** Removes a claimed key. Returns false if a tentative claim's entry has left meanwhile. */
  boolean delete(Claim<K, V> claim, Kind kind) {
    Node<K, V> node = claim.node();
    boolean isDone = node == null || lock.call(() -> delete(node, claim, kind));
    afterLock();
    return isDone;
  }

  private boolean delete(Node<K, V> node, Claim<K, V> claim, Kind kind) {
    if (node.value() != null) {
      Kind why = claim.value() == null ? Kind.EXPIRED : kind;
      ledger.remove(node, why, claim.outbox());
      if (why == Kind.REMOVED) {
        ledger.counters.countRemoval();
      }
    } else if (claim.reliesOnEntry()) {
      return false;
    }
    finish(node, claim);
    ledger.shrinkIfSparse();
    return true;
  }

  /** Applies the access lifetime to an entry that had this deadline, and was live now. */
  void slide(Node.Timed<K, V> node, long deadline, long now) {
    long moved = expiry.slide(node, deadline, now);
    if (moved != UNCHANGED) {
      ledger.deadlines.moved(node, moved);
      if (moved < deadline) {
        sweeper.update();
      }
    }
  }

  /** Reads the clock, unless neither a lifetime nor the choice of a victim could depend on it. */
  private long timeFor(long lifetime) {
    boolean endsNever = lifetime == FOREVER || lifetime == UNCHANGED;
    return endsNever ? ledger.timeIfNeeded(expiry) : expiry.now();
  }

  /** Ends a write under the lock: revokes the loads that it has overtaken, and frees the key. */
  private void finish(Node<K, V> present, @Nullable Claim<K, V> claim) {
    if (claim != null) {
      ledger.keys.revokeLoads(present, claim.load());
      claim.freeUnderLock();
    }
    ledger.keys.settle(present);
  }

  private boolean countIf(boolean isWritten, @Nullable Claim<K, V> claim) {
    if (isWritten && (claim == null || !claim.isLoaded())) {
      ledger.counters.countPut();
    }
    return isWritten;
  }

  private void afterLock() {
    sweeper.update();
    if (ledger.hasBeenFull && firstEvictionNotice.get() != null) {
      String notice = firstEvictionNotice.getAndSet(null);
      if (notice != null && ledger.bounds.capacity == StoreSpec.DEFAULT_CAPACITY) {
        System.getLogger("dev.recency").log(Level.WARNING, notice);
      }
    }
  }
}
