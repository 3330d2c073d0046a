package dev.recency.jcache.sharing;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.recency.core.Claim;
import dev.recency.core.keys.Call;
import dev.recency.core.keys.KeyClaim.Patience;
import dev.recency.jcache.sharing.Envelope.Step;
import java.util.Iterator;
import java.util.Map;
import javax.cache.CacheException;

/**
 * Takes expired entries and other litter out of the engine. Only the upkeep's thread calls it.
 *
 * <p>JCache gives an engine one expiry policy per cache and none per entry, so the engine cannot do
 * this itself. The reaper visits the keys that the {@link ExpirySchedule} says are due. For those
 * that the schedule has no room for it walks the engine's cache, and then rests long enough that
 * walking takes a small share of the time.
 */
final class Reaper<K> {
  private static final int REST_PER_WALK = 100;
  private static final long SHORTEST_REST_NANOS = MILLISECONDS.toNanos(500);
  private static final long LONGEST_REST_NANOS = MILLISECONDS.toNanos(3_600_000);

  private final NodeState<K> state;
  private long restUntil;

  Reaper(NodeState<K> state) {
    this.state = state;
  }

  void reapIfDue() {
    if (state.connection.isSuspect()) {
      return;
    }
    try {
      for (K key : state.schedule.takeDueKeys()) {
        String address = state.wire.address(key);
        Envelope found = state.connection.isClosed() ? null : state.connection.read(address);
        if (found != null) {
          visit(address, key, found);
        }
      }
      if (restUntil <= state.clocks.ticks() && state.schedule.takeWalk()) {
        walk();
      }
    } catch (RuntimeException e) {
      state.schedule.walkAt(0); // for what was taken off the schedule and not done
      throw e;
    }
  }

  private void walk() {
    long start = state.clocks.ticks();
    long walking = 0;
    try {
      Iterator<Map.Entry<String, String>> all = state.connection.scan().iterator();
      while (!state.connection.isClosed() && all.hasNext()) {
        Map.Entry<String, String> found = all.next();
        walking += state.clocks.ticks() - start;
        visit(found.getKey(), found.getValue());
        start = state.clocks.ticks();
      }
    } finally {
      long rest = Math.min(walking, LONGEST_REST_NANOS / REST_PER_WALK) * REST_PER_WALK;
      restUntil = state.clocks.ticks() + Math.max(rest, SHORTEST_REST_NANOS);
    }
  }

  private void visit(String address, String text) {
    Envelope found;
    try {
      found = Envelope.parse(state.label, text);
    } catch (CacheException notOursToRemove) {
      Log.debug(state.label + " leaves an entry that it cannot read", notOursToRemove);
      return;
    }
    if (!isLitter(found)) {
      state.schedule.walkAt(found.neededUntil());
      return;
    }
    K key = state.wire.keyOf(found);
    if (key == null) {
      state.connection.delete(address, found);
    } else {
      visit(address, key, found);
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
