package dev.recency.core;

import static dev.recency.core.time.Lifetimes.BY_RULES;
import static dev.recency.core.time.Lifetimes.FOREVER;

import dev.recency.core.curve.HitRateCurve;
import dev.recency.core.keys.Call;
import dev.recency.core.keys.Change.Kind;
import dev.recency.core.keys.KeyClaim;
import dev.recency.core.keys.Load;
import dev.recency.core.table.Node;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A claimed key, and what its holder has decided.
 *
 * <p>The holder looks at the {@link #value}, states what should happen, and calls {@link #commit},
 * which also frees the key. Its {@link Call} frees it in any case, and then tells the observer.
 */
public final class Claim<K, V> extends KeyClaim<K, V> {
  private final Writes<K, V> writes;
  private final K key;
  private final int hashCode;
  private final int hash;
  private final boolean isTentative;

  /** The table's version before the lookup; if unchanged, an absent key is still absent. */
  private long version;

  private @Nullable V value;
  private boolean isUseRecorded;
  private boolean isReadCounted;

  /** Null while the entry is to stay as it is, which spares a mere read these fields. */
  private @Nullable Decision<K, V> decision;

  private static final class Decision<K, V> {
    @Nullable V newValue;
    long weight = 1;
    long ownLifetime = BY_RULES;
    long longestLifetime = FOREVER;
    boolean isLoaded;
    @Nullable Load<K, V> load;
    @Nullable Kind removal;
    @Nullable List<Map.Entry<K, V>> victims;
  }

  Claim(Writes<K, V> writes, Call call, K key, boolean isTentative) {
    super(writes.ledger.keys, call);
    this.writes = writes;
    this.key = key;
    this.hashCode = key.hashCode();
    this.hash = writes.ledger.table.hash(hashCode);
    this.isTentative = isTentative;
  }

  Claim(Writes<K, V> writes, Call call, StoredKey<K> met) {
    super(writes.ledger.keys, call);
    this.writes = writes;
    this.key = met.key();
    this.hashCode = key.hashCode();
    this.hash = met.hash();
    this.isTentative = false;
  }

  /** Takes the key, and returns whether it did. A tentative claim gives an absent key no node. */
  boolean open(Patience patience) {
    version = writes.ledger.table.version();
    Node<K, V> found = writes.ledger.table.find(key, hash);
    if (!tryTake(found) && (found != null || !isTentative)) {
      Node<K, V> like = found != null ? found : new Node<>(writes.keyCopier.apply(key), hash, null);
      if (!take(like, patience)) {
        return false;
      }
    }
    Node<K, V> node = node();
    value = node == null || writes.expiry.hasExpired(node) ? null : node.value();
    return true;
  }

  /** Returns the key's live value when it was claimed, or null. */
  public @Nullable V value() {
    return value;
  }

  /** Makes the entry the newest, if there is one. A write does so anyway. */
  public void use() {
    Node<K, V> node = node();
    if (node != null && value != null && !isUseRecorded) {
      isUseRecorded = true;
      writes.ledger.use(node);
    }
  }

  /** Applies the access lifetime. */
  public void access() {
    if (node() instanceof Node.Timed<K, V> node && value != null && node.slides()) {
      long deadline = node.deadline();
      long now = writes.expiry.now();
      if (deadline > now) {
        writes.slide(node, deadline, now);
      }
    }
  }

  /** Has the commit count a hit or a miss. */
  public void countRead() {
    isReadCounted = true;
  }

  /**
   * Has the commit store a value. It is weighed now, before anything else hears of the write.
   *
   * @param lifetime in nanoseconds, or {@link dev.recency.core.time.Lifetimes#BY_RULES}
   */
  public void set(V newValue, long lifetime) {
    Decision<K, V> decided = decision();
    decided.weight = writes.weigh(key, newValue);
    decided.longestLifetime =
        lifetime == BY_RULES ? writes.longestLifetime(key, newValue) : FOREVER;
    decided.newValue = newValue;
    decided.ownLifetime = lifetime;
  }

  /** Has the commit store a value that came from a loader, which counts as no put. */
  public void setLoaded(V newValue) {
    set(newValue, BY_RULES);
    decision().isLoaded = true;
  }

  /** Has the commit stand for a load's outcome, so that it revokes no later load. */
  void onBehalfOf(Load<K, V> load) {
    decision().isLoaded = true;
    decision().load = load;
  }

  /** Has the commit remove the entry, and revoke a load that is under way. */
  public void remove() {
    decision().removal = Kind.REMOVED;
  }

  void clear() {
    decision().removal = Kind.CLEARED;
  }

  /** Has the commit add the entries that it evicts to a list. */
  public void collectVictims(List<Map.Entry<K, V>> victims) {
    decision().victims = victims;
  }

  /**
   * Does what was stated, and frees the key.
   *
   * @return false, with nothing done, if a tentative claim's entry came or went meanwhile
   */
  public boolean commit() {
    boolean isDone = true;
    if (decision == null) {
      use();
    } else {
      isDone = carryOut(decision);
    }
    free();
    if (isDone && isReadCounted) {
      writes.ledger.counters.countRead(value != null);
    }
    if (isDone && writes.ledger.curve != null) {
      tell(writes.ledger.curve);
    }
    return isDone;
  }

  /** Returns whether the decision was made on an entry, and is void without it. */
  boolean reliesOnEntry() {
    return isTentative && value != null;
  }

  long longestLifetime() {
    return decision().longestLifetime;
  }

  boolean isLoaded() {
    return decision().isLoaded;
  }

  @Nullable Load<K, V> load() {
    return decision().load;
  }

  Outbox<K, V> outbox() {
    return new Outbox<>(call(), decision().victims);
  }

  private boolean carryOut(Decision<K, V> decided) {
    V written = decided.newValue;
    if (written == null) {
      return decided.removal == null || writes.delete(this, decided.removal);
    }
    Node<K, V> node = node();
    long weight = decided.weight;
    long lifetime = decided.ownLifetime;
    if (node != null
        && value != null
        && writes.update(node, value, written, weight, lifetime, this)) {
      return true;
    }
    // The entry may be evicted or expire at any moment, which makes the update a creation.
    return !reliesOnEntry() && writes.create(key, hash, version, written, weight, lifetime, this);
  }

  private void tell(HitRateCurve curve) {
    if (isReadCounted) {
      curve.read(hashCode, value != null);
    }
    if (decision != null && decision.removal != null) {
      curve.remove(hashCode);
    } else if (decision != null || (value != null && !isReadCounted)) {
      curve.write(hashCode);
    }
  }

  private Decision<K, V> decision() {
    if (decision == null) {
      decision = new Decision<>();
      writes.reportWrittenKey(key);
    }
    return decision;
  }
}
