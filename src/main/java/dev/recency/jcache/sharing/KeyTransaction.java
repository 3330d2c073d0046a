package dev.recency.jcache.sharing;

import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.recency.core.Claim;
import dev.recency.core.keys.Change;
import dev.recency.core.keys.Change.Kind;
import dev.recency.core.time.Lifetimes;
import dev.recency.jcache.sharing.EngineException.Refusal;
import dev.recency.jcache.sharing.Envelope.Step;
import dev.recency.jcache.sharing.WireFormat.Payload;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The steps by which one thread changes one key in the engine. It keeps out this node's other
 * threads, so only other nodes can make its compare-and-sets fail.
 *
 * <p>Each step starts from the envelope last seen. A step that returns false has lost a race and
 * has seen the winner's envelope; the caller then {@link #settle}s and decides again.
 */
final class KeyTransaction<K> implements AutoCloseable {
  /** How long others wait for a node that is calling its writer, before they take it for dead. */
  private static final long LEASE_MILLIS = SECONDS.toMillis(30);

  /** A marker holds up nobody, so it may outlast any loader. */
  private static final long MARKER_MILLIS = HOURS.toMillis(1);

  final K key;

  private final NodeState<K> state;
  private final String address;
  private final Claim<K, Object> claim;
  private final List<Change<K, Object>> changes = new ArrayList<>(2);

  private final Exchange exchange;

  /** What was seen when the transaction last settled, if that was a live entry. */
  private @Nullable Envelope entry;

  /** A marker or a lease of ours, which is taken back unless something replaces it. */
  private @Nullable Envelope placed;

  /** Set once the writer has been called, after which no step is decided on again. */
  private boolean isSpent;

  private boolean isOfMany;
  private boolean isFree;

  KeyTransaction(NodeState<K> state, K key, String address, Claim<K, Object> claim) {
    this.state = state;
    this.key = key;
    this.address = address;
    this.claim = claim;
    this.exchange = new Exchange(state, address);
  }

  /** Starts from what the engine holds now. */
  void read() {
    exchange.read();
  }

  /** Starts from what the engine held a moment ago, which is enough for what ends in a write. */
  void startFrom(@Nullable Envelope found) {
    exchange.assume(found);
  }

  /** Lets a creation do without a marker if nobody listens, which halves a bulk write's calls. */
  void beOfMany() {
    isOfMany = true;
  }

  /** Starts from where an earlier transaction left off, and takes over its marker. */
  void resume(KeyTransaction<K> earlier) {
    exchange.assume(earlier.exchange.seen());
    entry = earlier.entry;
    placed = earlier.placed;
    earlier.placed = null;
  }

  /**
   * Gets to a state that can be decided on: buries an entry that has expired or that this node
   * cannot read, and waits out a lease.
   *
   * @return false if another node has a lease, and the caller may not wait
   */
  boolean settle(boolean mayWait) {
    while (true) {
      Envelope found = exchange.seen();
      long now = state.clocks.wall();
      if (found == null || found.isTombstone()) {
        entry = null;
      } else if (found.neededUntil() <= now || isAbandoned(found) || isUnreadable(found)) {
        bury(Step.EXPIRED, found.value());
        continue;
      } else if (found.step() != Step.LEASED) {
        entry = found.isLive(now) ? found : null;
      } else if (mayWait) {
        exchange.awaitChange();
        continue;
      } else {
        return false;
      }
      // What a caller has been told, a later read must not take back.
      state.copies.dropUnless(key, entry == null ? null : entry.stamp());
      return true;
    }
  }

  /** Returns the live entry, as of {@link #settle}. */
  @Nullable Envelope entry() {
    return entry;
  }

  /**
   * Makes sure that an absent key has a marker. A removal or a clear on any node then fails the
   * write of a value that was computed before it, which a compare with "absent" would let through.
   */
  boolean mark() {
    Envelope seen = exchange.seen();
    if (entry != null || (seen != null && seen.step() == Step.LOADING)) {
      return true;
    }
    return place(Step.LOADING, MARKER_MILLIS);
  }

  /** Takes the sole right among all nodes to write the key, so the writer hears of no lost race. */
  boolean lease() {
    return place(Step.LEASED, LEASE_MILLIS);
  }

  /**
   * Stores a value.
   *
   * @param lifetime in nanoseconds, or {@link Lifetimes#BY_RULES}
   * @param isPut false for a loaded value
   */
  boolean write(Payload value, long lifetime, boolean isPut) {
    Envelope old = entry;
    long now = state.clocks.wall();
    // An entry that has expired under its processor gets a new entry's lifetime.
    EntryTimes replaced = old != null && old.isLive(now) ? old.times() : null;
    EntryTimes times =
        lifetime == Lifetimes.BY_RULES
            ? EntryTimes.byRules(state.lifetimes, replaced, now)
            : EntryTimes.own(lifetime, now);
    if (old == null && times.deadline() <= now) {
      return remove();
    }
    // A creation replaces a marker. Sent twice, it then cannot undo a removal in between, and
    // listeners hear of it in order, though an engine sends its own creations by another way.
    if (exchange.seen() == null && (!isOfMany || state.connection.isListenedTo()) && !mark()) {
      return false;
    }
    boolean isUnmarked = exchange.seen() == null;
    Envelope next = envelope(old == null ? Step.CREATED : Step.UPDATED, times, 0, value.text());
    if (!state.copies.keepIfWritten(key, next, value, () -> swap(next, isPut && !isSpent))) {
      return false;
    } else if (isUnmarked && exchange.mayBeRepeated() && state.copies.peek(key) == null) {
      state.schedule.expect(key, times.deadline());
      throw exchange.inDoubt(); // an event has come meanwhile, perhaps of a removal
    }
    state.schedule.expect(key, times.deadline());
    if (isPut) {
      state.invalidator.revokeLoad(key);
      state.counters.countPut();
    }
    record(old == null ? Kind.CREATED : Kind.REPLACED, old, value);
    return true;
  }

  /**
   * Removes the key. Even an absent one is buried, as nodes may have copies of an evicted entry.
   */
  boolean remove() {
    if (!bury(Step.REMOVED, entry == null ? null : entry.value())) {
      return false;
    }
    state.invalidator.revokeLoad(key);
    return true;
  }

  /** Notes that the writer has been called, so the value from before the lease must not return. */
  void spendLease() {
    placed = null;
    isSpent = true;
  }

  /** Frees the key, and leaves the marker and the listeners for later. */
  void free() {
    if (!isFree) {
      isFree = true;
      if (!changes.isEmpty()) {
        claim.setLoaded(new NodeState.Changes<>(changes));
        claim.commit();
      }
      claim.free();
    }
  }

  /** Takes back an unused marker or lease, and frees the key. Its call tells the listeners. */
  @Override
  public void close() {
    Envelope unused = placed;
    placed = null;
    try {
      if (unused != null && entry != null) {
        state.connection.swap(address, unused, entry.touched(entry.times().deadline()));
      } else if (unused != null) {
        state.connection.delete(address, unused);
      }
    } catch (EngineException e) {
      leaveToReaper(e);
    } finally {
      free();
    }
  }

  /** While this thread holds the key, a lease of this node's can only be left from a failure. */
  private boolean isAbandoned(Envelope found) {
    return found.step() == Step.LEASED && state.stamps.isOwn(found.stamp());
  }

  private boolean isUnreadable(Envelope found) {
    Copy copy = state.copies.peek(key);
    return found.step() != Step.LEASED
        && (copy == null || !copy.stamp.equals(found.stamp()))
        && found.value() != null
        && state.wire.readable(found) == null;
  }

  private boolean place(Step step, long millis) {
    EntryTimes times = entry == null ? EntryTimes.NONE : entry.times();
    Envelope next =
        envelope(step, times, state.clocks.wall() + millis, entry == null ? null : entry.value());
    if (!swap(next, false)) {
      return false;
    }
    placed = next;
    return true;
  }

  /**
   * Writes a tombstone and then deletes it, since the engine's own removal event does not say which
   * node removed the value, or why. Where there is no room for one, that event must do, on this
   * node too.
   */
  private boolean bury(Step step, @Nullable String value) {
    Envelope tombstone = envelope(step, EntryTimes.NONE, 0, value);
    boolean mustBeOnce = step == Step.REMOVED && value != null && !isSpent;
    try {
      if (!swapOrDelete(tombstone, mustBeOnce)) {
        return false;
      }
    } finally {
      state.copies.drop(key);
    }
    if (exchange.seen() != null && value != null) {
      record(step == Step.EXPIRED ? Kind.EXPIRED : Kind.REMOVED, tombstone, null);
    }
    tidy(tombstone);
    if (value != null && step == Step.EXPIRED) {
      state.counters.countExpiration();
    } else if (value != null) {
      state.counters.countRemoval();
    }
    return true;
  }

  private boolean swapOrDelete(Envelope tombstone, boolean mustBeOnce) {
    try {
      return swap(tombstone, mustBeOnce);
    } catch (Refusal noRoom) {
      boolean isGone = exchange.deleteInPlaceOf(tombstone, mustBeOnce);
      placed = isGone ? null : placed;
      return isGone;
    }
  }

  private void tidy(Envelope tombstone) {
    try {
      if (tombstone.equals(exchange.seen())) {
        state.connection.delete(address, tombstone);
        exchange.assume(null);
      }
    } catch (EngineException e) {
      leaveToReaper(e);
    }
  }

  private boolean swap(Envelope next, boolean mustBeOnce) {
    try {
      boolean isWritten = exchange.swap(next, mustBeOnce);
      placed = isWritten ? null : placed;
      return isWritten;
    } catch (EngineException e) {
      state.schedule.expect(key, 0); // there is no telling what the engine was left with
      throw e;
    }
  }

  private Envelope envelope(Step step, EntryTimes times, long heldUntil, @Nullable String value) {
    return new Envelope(
        state.stamps.after(exchange.seen()),
        step,
        times,
        heldUntil,
        state.wire.writeKey(key),
        value);
  }

  private void record(Kind kind, @Nullable Envelope left, @Nullable Payload came) {
    if (state.listeners.wants(kind)) {
      Payload old = state.wire.readable(left);
      if (old != null || came != null) {
        changes.add(new Change<>(kind, key, old, came));
      }
    }
  }

  private void leaveToReaper(EngineException e) {
    state.schedule.expect(key, 0);
    Log.debug(state.label + " will tidy up when its engine is back", e);
  }
}
