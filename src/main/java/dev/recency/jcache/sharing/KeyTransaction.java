package dev.recency.jcache.sharing;

import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.recency.core.Claim;
import dev.recency.core.keys.Change;
import dev.recency.core.keys.Change.Kind;
import dev.recency.core.time.Lifetimes;
import dev.recency.jcache.sharing.Envelope.Step;
import dev.recency.jcache.sharing.WireFormat.Payload;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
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

  private static final long LONGEST_PAUSE_NANOS = MILLISECONDS.toNanos(20);

  final K key;

  private final NodeState<K> state;
  private final String address;
  private final Claim<K, Object> claim;
  private final List<Change<K, Object>> changes = new ArrayList<>(2);

  private @Nullable Envelope seen;

  /** What was seen when the transaction last settled, if that was a live entry. */
  private @Nullable Envelope entry;

  /** A marker or a lease of ours, which is taken back unless something replaces it. */
  private @Nullable Envelope placed;

  private boolean isFree;

  KeyTransaction(NodeState<K> state, K key, String address, Claim<K, Object> claim) {
    this.state = state;
    this.key = key;
    this.address = address;
    this.claim = claim;
  }

  /** Starts from what the engine holds now. */
  void read() {
    seen = state.connection.read(address);
  }

  /** Starts from what the engine held a moment ago, which is enough to bury it. */
  void startFrom(Envelope found) {
    seen = found;
  }

  /** Starts from where an earlier transaction left off, and takes over its marker. */
  void resume(KeyTransaction<K> earlier) {
    seen = earlier.seen;
    entry = earlier.entry;
    placed = earlier.placed;
    earlier.placed = null;
  }

  /**
   * Gets to a state that can be decided on: buries an expired entry, and waits out a lease.
   *
   * @return false if another node has a lease, and the caller may not wait
   */
  boolean settle(boolean mayWait) {
    for (long pause = LONGEST_PAUSE_NANOS / 32; ; ) {
      Envelope found = seen;
      long now = state.clocks.wall();
      if (found == null || found.isTombstone()) {
        entry = null;
      } else if (found.neededUntil() <= now || isAbandoned(found)) {
        bury(Step.EXPIRED, found.value());
        continue;
      } else if (found.step() != Step.LEASED) {
        entry = found.isLive(now) ? found : null;
      } else if (mayWait) {
        pause = Math.min(2 * pause, LONGEST_PAUSE_NANOS);
        sleep(pause);
        read();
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
    Envelope next = envelope(old == null ? Step.CREATED : Step.UPDATED, times, 0, value.text());
    if (!state.copies.keepIfWritten(key, next, value, () -> swap(next))) {
      return false;
    }
    state.schedule.expect(key, times.deadline());
    if (isPut) {
      state.invalidator.revokeLoad(key);
      state.counters.countPut();
    }
    record(old == null ? Kind.CREATED : Kind.REPLACED, Payload.of(old), value);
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

  private boolean place(Step step, long millis) {
    EntryTimes times = entry == null ? EntryTimes.NONE : entry.times();
    Envelope next =
        envelope(step, times, state.clocks.wall() + millis, entry == null ? null : entry.value());
    if (!swap(next)) {
      return false;
    }
    placed = next;
    return true;
  }

  /** The engine's own removal event would not say which node removed the value, or why. */
  private boolean bury(Step step, @Nullable String value) {
    Envelope tombstone = envelope(step, EntryTimes.NONE, 0, value);
    try {
      if (!swap(tombstone)) {
        return false;
      }
    } finally {
      state.copies.drop(key);
    }
    if (value != null && step == Step.EXPIRED) {
      state.counters.countExpiration();
      record(Kind.EXPIRED, Payload.of(tombstone), null);
    } else if (value != null) {
      state.counters.countRemoval();
      record(Kind.REMOVED, Payload.of(tombstone), null);
    }
    try {
      state.connection.delete(address, tombstone);
      seen = null;
    } catch (EngineException e) {
      leaveToReaper(e);
    }
    return true;
  }

  private boolean swap(Envelope next) {
    try {
      while (!state.connection.swap(address, seen, next)) {
        Envelope expected = seen;
        read();
        if (next.equals(seen)) {
          break; // the engine's client repeated a call that had succeeded
        } else if (!isMerelyRenewed(expected) || next.step() == Step.EXPIRED) {
          return false;
        }
      }
    } catch (EngineException e) {
      state.schedule.expect(key, 0); // there is no telling what the engine was left with
      throw e;
    }
    seen = next;
    placed = null;
    return true;
  }

  /** Readers move deadlines all the time, which is no reason to run a processor again. */
  private boolean isMerelyRenewed(@Nullable Envelope expected) {
    return expected != null && seen != null && seen.stamp().equals(expected.stamp());
  }

  private Envelope envelope(Step step, EntryTimes times, long heldUntil, @Nullable String value) {
    return new Envelope(
        state.stamps.next(), step, times, heldUntil, state.wire.writeKey(key), value);
  }

  private void record(Kind kind, @Nullable Object left, @Nullable Object came) {
    if (state.listeners.wants(kind)) {
      changes.add(new Change<>(kind, key, left, came));
    }
  }

  private void leaveToReaper(EngineException e) {
    state.schedule.expect(key, 0);
    Log.debug(state.label + " will tidy up when its engine is back", e);
  }

  /** Like every wait of a cache, it is not interruptible, and keeps the interrupt status. */
  private static void sleep(long nanos) {
    boolean isInterrupted = Thread.interrupted();
    LockSupport.parkNanos(nanos);
    if (isInterrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
