package dev.recency.core;

import static java.util.Objects.requireNonNull;

import dev.recency.core.curve.HitRateCurve;
import dev.recency.core.eviction.Policy;
import dev.recency.core.keys.BusyKeys;
import dev.recency.core.keys.Change;
import dev.recency.core.keys.Change.Kind;
import dev.recency.core.keys.Observer;
import dev.recency.core.support.ShortLock;
import dev.recency.core.table.Node;
import dev.recency.core.table.Slots;
import dev.recency.core.table.Table;
import dev.recency.core.time.Deadlines;
import dev.recency.core.time.Expiry;
import dev.recency.core.time.Lifetimes;
import java.lang.invoke.VarHandle;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Which entries there are, and which must go, written for one thread: callers hold {@link #lock}
 * unless a method says otherwise. No user code runs here but a key's {@code equals}, {@code
 * hashCode} and {@code compareTo}.
 *
 * <p>The table is the truth. An entry gets its slot, its place in the policy and its deadline
 * before it enters the table, and loses them after it has left; room is made before it is needed.
 * So wherever an error stops a change, the table is within the bound, and {@link #repair} can
 * derive the rest from it.
 *
 * <p>Changes are reported to an {@link Outbox}, which is null if nobody is to hear of them.
 */
final class Ledger<K, V> {
  /** Arrays this many times too large shrink by themselves; the pause is that much shorter too. */
  private static final int SPARSE = 64;

  final ShortLock lock = new ShortLock(this::repair);
  final Table<K, V> table = new Table<>();
  final Slots<K, V> slots = new Slots<>();
  final Bounds bounds;
  final Policy policy;
  final Deadlines<K, V> deadlines = new Deadlines<>(lock, slots);
  final BusyKeys<K, V> keys = new BusyKeys<>(lock, table, this::addToPolicy);
  final Counters counters = new Counters();
  final @Nullable HitRateCurve curve;

  /** Readable without the lock. */
  volatile Observer<K, V> observer;

  /** Whether a write has ever had to evict. A writer reads it after unlocking. */
  boolean hasBeenFull;

  Ledger(StoreSpec<K, V> spec, Expiry<K, V> expiry) {
    this.observer = spec.observer;
    this.bounds = new Bounds(spec);
    this.policy = spec.isAdaptive ? Policy.adaptive(bounds.isWeighted()) : Policy.lru(lock);
    this.curve = spec.hitRateCurve ? new HitRateCurve(spec.capacity, expiry::now) : null;
  }

  /** Returns a key's node, which may be a placeholder. Needs no lock. */
  @Nullable Node<K, V> find(K key) {
    return table.find(key, table.hash(key.hashCode()));
  }

  /** Reads the clock, unless no entry has a use for the time. Not for under the lock. */
  long timeIfNeeded(Expiry<K, V> expiry) {
    boolean isNeeded = expiry.alwaysNeedsClock() || deadlines.next() != Lifetimes.FOREVER;
    return isNeeded ? expiry.now() : Expiry.UNREAD;
  }

  /** Tells the policy of a use, and again if the entry moved meanwhile. Needs no lock. */
  void use(Node<K, V> node) {
    int slot = node.slot();
    policy.use(slot);
    if (node.slot() != slot) {
      use(node);
    }
  }

  /**
   * Stores a key's new entry, and evicts what no longer fits.
   *
   * @param old the key's node, claimed by the caller, or null if it has none
   * @return the key's present node, which the caller must settle
   */
  Node<K, V> create(
      @Nullable Node<K, V> old, Node<K, V> fresh, long now, @Nullable Outbox<K, V> outbox) {
    if (old != null && old.value() != null) {
      remove(old, Kind.EXPIRED, outbox);
    }
    if (!admits(fresh, now)) {
      return refuse(old, fresh, now, outbox);
    }
    reserve(fresh);
    if (slots.size() >= bounds.mostEntries()) {
      makeRoom(null, now, outbox); // for one entry only: a resize does its own evicting
    }
    while (bounds.lacksRoom(slots.size() + 1, fresh.weight(), 0)) {
      makeRoom(null, now, outbox);
    }
    V value = fresh.value();
    int slot = slots.add(fresh);
    addWeight(fresh.weight());
    addToPolicy(fresh);
    deadlines.changed(slot, fresh.deadline());
    if (old == null) {
      table.add(fresh);
    } else {
      keys.replace(old, fresh);
    }
    post(Kind.CREATED, fresh, null, value, outbox);
    return fresh;
  }

  /**
   * Gives a claimed entry the value of {@code fresh}, and evicts what no longer fits.
   *
   * @param inPlace whether the old node stays, and takes only the value and the weight
   * @return the key's present node, which the caller must settle, or null if the entry has left
   */
  @Nullable Node<K, V> update(
      Node<K, V> old, Node<K, V> fresh, boolean inPlace, long now, @Nullable Outbox<K, V> outbox) {
    if (old.value() != null && !admits(fresh, now)) {
      return refuse(old, fresh, now, outbox);
    }
    deadlines.reserveFor(fresh);
    while (old.value() != null && bounds.lacksRoom(slots.size(), fresh.weight(), old.weight())) {
      makeRoom(old, now, outbox);
    }
    V oldValue = old.value();
    V newValue = requireNonNull(fresh.value());
    if (oldValue == null) {
      return null;
    }
    addWeight(fresh.weight() - old.weight());
    policy.setCost(old.slot(), bounds.costOf(fresh.weight()));
    if (inPlace) {
      old.replaceValue(oldValue, newValue);
      if (old instanceof Node.Full<K, V> full) {
        full.weight = fresh.weight();
      }
    } else {
      // The old node keeps its value and its slot, for the readers who have found it already.
      slots.set(old.slot(), fresh);
      deadlines.changed(old.slot(), fresh.deadline());
      keys.replace(old, fresh);
    }
    Node<K, V> present = inPlace ? old : fresh;
    post(Kind.REPLACED, present, oldValue, newValue, outbox);
    return present;
  }

  /** Takes out an entry, which need not be claimed. */
  void remove(Node<K, V> node, Kind why, @Nullable Outbox<K, V> outbox) {
    if (!tryRetire(node, why, outbox)) {
      keys.putBack(node);
      V value = node.takeValue();
      unlink(node);
      departed(node, value, why, outbox);
      keys.settle(node);
    }
  }

  /**
   * Takes out a node's entry and revokes its loads. Returns false, with nothing done, if the node
   * has been retired, or is claimed and that matters.
   */
  boolean clear(Node<K, V> node, Kind why, boolean evenIfClaimed, Outbox<K, V> outbox) {
    if (node.value() != null && tryRetire(node, why, outbox)) {
      return true;
    } else if (!node.trySet(Node.BUSY, Node.RETIRED | (evenIfClaimed ? 0 : Node.CLAIMED))) {
      return false;
    }
    keys.revokeLoads(node, null);
    if (node.value() != null) {
      remove(node, why, outbox);
    } else {
      keys.settle(node);
    }
    return true;
  }

  /** Takes out an entry that has expired, if there is one, and returns whether it did. */
  boolean expireOne(long now, @Nullable Outbox<K, V> outbox) {
    Node<K, V> expired = deadlines.findExpired(now);
    if (expired != null) {
      remove(expired, Kind.EXPIRED, outbox);
    }
    return expired != null;
  }

  /**
   * Evicts the policy's victim. A claimed one is in use, and is set aside until its claim ends; but
   * if all are claimed, the bound comes first.
   */
  void evictVictim(@Nullable Node<K, V> spared, long now, @Nullable Outbox<K, V> outbox) {
    keys.releaseStranded();
    for (int slot = policy.victim(); slot != Policy.NONE; slot = policy.victim()) {
      Node<K, V> node = requireNonNull(slots.at(slot));
      Kind why = node.deadline() <= now ? Kind.EXPIRED : Kind.EVICTED;
      if (tryRetire(node, why, outbox)) {
        return;
      } else if (!keys.setAsideIfClaimed(node)) {
        remove(node, why, outbox);
        return;
      }
      policy.remove(slot, node.hash());
    }
    remove(requireNonNull(keys.firstSetAside(spared)), Kind.EVICTED, outbox);
  }

  /** Returns the entry that would be evicted next if none were claimed. */
  @Nullable Node<K, V> eldest() {
    int slot = policy.victim();
    return slot != Policy.NONE ? slots.at(slot) : keys.firstSetAside(null);
  }

  void shrinkIfSparse() {
    if (slots.size() < slots.length() / SPARSE || table.isSparse(SPARSE)) {
      shrink();
    }
  }

  /** Gives back the memory that the present entries do not need. */
  void shrink() {
    int length = Slots.lengthFor(slots.size());
    if (length < slots.length()) {
      for (int from = length, to = 0; from < slots.length(); from++) {
        Node<K, V> node = slots.at(from);
        if (node != null) {
          while (slots.at(to) != null) {
            to++;
          }
          move(node, from, to);
        }
      }
      slots.resize(length);
      policy.resize(length);
      deadlines.resize(length);
    }
    keys.trim();
    table.shrink();
  }

  /**
   * Copies twice: a racing {@link #use} either sees the new slot and repeats itself, or is picked
   * up by the second copy.
   */
  private void move(Node<K, V> node, int from, int to) {
    policy.copy(from, to);
    slots.set(to, node);
    VarHandle.fullFence();
    policy.copy(from, to);
  }

  private void addToPolicy(Node<K, V> node) {
    policy.add(node.slot(), node.hash(), bounds.costOf(node.weight()), bounds.roomAt(slots.size()));
  }

  private boolean admits(Node<K, V> fresh, long now) {
    return fresh.deadline() > now && bounds.admits(fresh.weight());
  }

  /** Reports a value that is too heavy, or has no lifetime left, as stored and gone at once. */
  private Node<K, V> refuse(
      @Nullable Node<K, V> old, Node<K, V> fresh, long now, @Nullable Outbox<K, V> outbox) {
    Node<K, V> node = old;
    if (node == null) {
      node = new Node<>(fresh.key, fresh.hash(), null);
      table.reserve();
      table.add(node);
    }
    V oldValue = node.value();
    if (oldValue != null) {
      keys.putBack(node);
      node.takeValue();
      unlink(node);
    }
    V value = requireNonNull(fresh.value());
    post(oldValue == null ? Kind.CREATED : Kind.REPLACED, node, oldValue, value, outbox);
    departed(node, value, fresh.deadline() <= now ? Kind.EXPIRED : Kind.EVICTED, outbox);
    return node;
  }

  /** Grows the arrays for one more entry, unless it will take a victim's place. */
  private void reserve(Node<K, V> fresh) {
    int size = slots.size();
    if (size >= bounds.mostEntries()) {
      shrinkIfSparse(); // after a bulk call, whose keys each had a placeholder
    } else {
      table.reserve();
      if (size == slots.length()) {
        int length = (int) Math.min(Slots.lengthFor(size), bounds.mostEntries());
        policy.resize(length);
        deadlines.resize(length);
        slots.resize(length);
      }
    }
    deadlines.reserveFor(fresh);
  }

  private void makeRoom(@Nullable Node<K, V> spared, long now, @Nullable Outbox<K, V> outbox) {
    if (!expireOne(now, outbox)) {
      evictVictim(spared, now, outbox);
      hasBeenFull = true;
    }
  }

  /** The short way out, for an idle entry of which nobody is to hear. */
  private boolean tryRetire(Node<K, V> node, Kind why, @Nullable Outbox<K, V> outbox) {
    if (isWanted(why, outbox) || !node.trySetIfIdle(Node.RETIRED)) {
      return false;
    }
    V value = node.value();
    table.remove(node);
    unlink(node);
    count(node, value, why, outbox);
    return true;
  }

  private void unlink(Node<K, V> node) {
    int slot = node.slot();
    slots.remove(node);
    policy.remove(slot, node.hash());
    if (!node.isPlain()) {
      deadlines.changed(slot, Lifetimes.FOREVER);
    }
    addWeight(-node.weight());
  }

  private void addWeight(long more) {
    bounds.weight += more;
    if (curve != null && bounds.isWeighted()) {
      // The capacity does not say how many entries fit, and a few light ones say little.
      curve.resize(Math.min(bounds.roomAt(slots.size()), 2L * slots.size()));
    }
  }

  private void departed(Node<K, V> node, V value, Kind why, @Nullable Outbox<K, V> outbox) {
    count(node, value, why, outbox);
    post(why, node, value, null, outbox);
  }

  private void count(Node<K, V> node, @Nullable V value, Kind why, @Nullable Outbox<K, V> outbox) {
    if (why == Kind.EVICTED) {
      counters.countEviction();
      if (outbox != null && outbox.victims() != null) {
        outbox.victims().add(Map.entry(node.key, requireNonNull(value)));
      }
    } else if (why == Kind.EXPIRED) {
      counters.countExpiration();
    }
    if (curve != null && node.deadline() != Lifetimes.FOREVER) {
      tellCurve(curve, node, why);
    }
  }

  private void post(
      Kind kind,
      Node<K, V> node,
      @Nullable V oldValue,
      @Nullable V newValue,
      @Nullable Outbox<K, V> outbox) {
    if (outbox != null && observer.wants(kind)) {
      keys.post(node, new Change<>(kind, node.key, oldValue, newValue), observer, outbox.call());
    }
  }

  private boolean isWanted(Kind kind, @Nullable Outbox<K, V> outbox) {
    return outbox != null && observer.wants(kind);
  }

  private void tellCurve(HitRateCurve curve, Node<K, V> node, Kind why) {
    try {
      if (why == Kind.EXPIRED) {
        curve.remove(node.key.hashCode());
      } else if (why == Kind.EVICTED) {
        curve.evicted(node.key.hashCode(), node.deadline(), node.slides() && deadlines.haveSlid());
      }
    } catch (Throwable fromKey) {
      // The estimate can do without this key; the write that is taking it out must go on.
    }
  }

  private void repair() {
    table.repair();
    slots.repair(table);
    policy.repair(slot -> slots.at(slot) != null);
    deadlines.repair();
    keys.repair();
    bounds.weight = 0;
    table.forEach(node -> bounds.weight += node.value() == null ? 0 : node.weight());
  }
}
