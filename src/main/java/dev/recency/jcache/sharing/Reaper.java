package dev.recency.jcache.sharing;

import static dev.recency.core.time.Lifetimes.FOREVER;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.recency.core.Claim;
import dev.recency.core.keys.Call;
import dev.recency.core.keys.KeyClaim.Patience;
import dev.recency.jcache.sharing.Envelope.Step;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import javax.cache.CacheException;
import org.jspecify.annotations.Nullable;

/**
 * Takes expired entries and other litter out of the engine.
 *
 * <p>JCache gives an engine one expiry policy per cache and none per entry, so the engine cannot do
 * this itself. The reaper visits the keys that the {@link ExpirySchedule} says are due. For those
 * that the schedule has no room for, or never heard of, it walks the engine's cache. The upkeep's
 * thread does all this in short steps, and when that falls behind, the writers {@link #help}.
 */
final class Reaper<K> {
  private static final int KEYS_PER_STEP = 100;

  /** From so many due keys on, each write first removes more entries than it adds. */
  private static final int BACKLOG = 1_000;

  private static final int REST_PER_WALK = 100;
  private static final long SHORTEST_REST_NANOS = MILLISECONDS.toNanos(500);
  private static final long LONGEST_REST_NANOS = MILLISECONDS.toNanos(3_600_000);

  /** For the entries of a node that has gone, and whose events were lost. */
  private static final long SAFETY_WALK_MILLIS = 24 * 3_600_000;

  private final NodeState<K> state;

  // Only the upkeep uses these.
  private @Nullable Iterator<Map.Entry<String, String>> walk;
  private long walkedEntries;
  private long walkedNanos;
  private long restUntil;

  Reaper(NodeState<K> state) {
    this.state = state;
  }

  /** Does one step for the upkeep, and returns whether there is more to do. */
  boolean step() {
    if (state.connection.isSuspect()) {
      return false;
    }
    try {
      if (walk == null && isRested() && state.schedule.takeWalk()) {
        state.schedule.walkAt(state.clocks.wall() + SAFETY_WALK_MILLIS);
        walkedEntries = 0;
        walkedNanos = 0;
        walk = state.connection.scan().iterator();
      }
      // A walk goes on up to where the writers help, and no further.
      for (int i = 0; i < BACKLOG && walk != null && state.schedule.backlog() < 2 * BACKLOG; i++) {
        walkOn(walk);
      }
      // Writers can help to remove but not to walk, so a walk that can go on gets most of the time.
      boolean canWalk = walk != null && state.schedule.backlog() < 2 * BACKLOG;
      return reap(canWalk ? 2 : KEYS_PER_STEP) || walk != null;
    } catch (RuntimeException e) {
      walk = null;
      restUntil = state.clocks.ticks() + SHORTEST_REST_NANOS;
      state.schedule.walkAt(0); // for what was taken off the schedule and not done
      throw e;
    }
  }

  /** Has a writer, of any thread, do its share if removal is not keeping up with writes. */
  void help() {
    try {
      if (state.schedule.backlog() > BACKLOG && !state.connection.isSuspect()) {
        reap(2);
      }
    } catch (CacheException e) {
      state.schedule.walkAt(0);
      Log.debug(state.label + " could not remove expired entries", e);
    }
  }

  /**
   * Walking takes a small share of the time, unless this node's writes have left it a quarter of
   * the entries to find.
   */
  private boolean isRested() {
    return restUntil <= state.clocks.ticks()
        || state.schedule.forgotten() > Math.max(BACKLOG, walkedEntries / 4);
  }

  private boolean reap(int most) {
    List<K> keys = state.schedule.takeDueKeys(most);
    if (keys.isEmpty() || state.connection.isClosed()) {
      return false;
    }
    List<String> addresses = keys.stream().map(state.wire::address).toList();
    List<@Nullable Envelope> envelopes = state.connection.readAll(addresses);
    for (int i = 0; i < keys.size() && !state.connection.isClosed(); i++) {
      Envelope found = envelopes.get(i);
      if (found != null) {
        visit(addresses.get(i), keys.get(i), found);
      }
    }
    return keys.size() == most;
  }

  private void walkOn(Iterator<Map.Entry<String, String>> entries) {
    long start = state.clocks.ticks();
    if (state.connection.isClosed() || !entries.hasNext()) {
      walk = null;
      long rest = Math.min(walkedNanos, LONGEST_REST_NANOS / REST_PER_WALK) * REST_PER_WALK;
      restUntil = start + Math.max(rest, SHORTEST_REST_NANOS);
      return;
    }
    Map.Entry<String, String> found = entries.next();
    meet(found.getKey(), found.getValue());
    walkedNanos += state.clocks.ticks() - start;
    walkedEntries++;
  }

  private void meet(String address, String text) {
    Envelope found;
    try {
      found = Envelope.parse(state.label, text);
    } catch (CacheException notOursToRemove) {
      Log.debug(state.label + " leaves an entry that it cannot read", notOursToRemove);
      return;
    }
    boolean isLitter = isLitter(found);
    boolean needsKey = isLitter || (found.neededUntil() != FOREVER && state.schedule.hasRoom());
    K key = needsKey ? state.wire.<K>keyOf(found) : null;
    if (key == null && isLitter) {
      state.connection.delete(address, found);
    } else if (key == null) {
      state.schedule.walkAt(found.neededUntil());
    } else if (isLitter) {
      state.schedule.add(key);
    } else {
      state.schedule.expectOthers(key, found.neededUntil());
    }
  }

  private void visit(String address, K key, Envelope found) {
    if (found.isTombstone()) {
      state.connection.delete(address, found);
      return;
    }
    if (!isLitter(found) || !Call.get(call -> tryBury(call, address, key, found))) {
      state.schedule.expect(key, found.neededUntil());
    }
  }

  private boolean tryBury(Call call, String address, K key, Envelope found) {
    Claim<K, Object> claim = state.keyLocks.claims().tryFirm(call, key, Patience.NONE);
    if (claim == null) {
      return false;
    }
    try (KeyTransaction<K> transaction = new KeyTransaction<>(state, key, address, claim)) {
      transaction.startFrom(found);
      transaction.settle(false);
    }
    return true;
  }

  /** A lease of this node's is litter if its key has no transaction. */
  private boolean isLitter(Envelope found) {
    return found.neededUntil() <= state.clocks.wall()
        || (found.step() == Step.LEASED && state.stamps.isOwn(found.stamp()));
  }
}
