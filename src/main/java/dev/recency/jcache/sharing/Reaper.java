package dev.recency.jcache.sharing;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.recency.core.Claim;
import dev.recency.jcache.sharing.Envelope.Step;
import java.util.Iterator;
import java.util.Map;
import javax.cache.CacheException;

/**
 * Takes expired entries and other litter out of the engine. Only the upkeep's thread calls it.
 *
 * <p>JCache gives an engine one expiry policy per cache and none per entry, so the engine cannot do
 * this itself. The reaper visits the keys that the {@link Agenda} says are due. For those that the
 * agenda has no room for it walks the engine's cache, and then rests long enough that walking takes
 * a small share of the time.
 */
final class Reaper<K> {
  private static final int REST_PER_WALK = 100;
  private static final long SHORTEST_REST_NANOS = MILLISECONDS.toNanos(500);
  private static final long LONGEST_REST_NANOS = MILLISECONDS.toNanos(3_600_000);

  private final Parts<K> parts;
  private long restUntil;

  Reaper(Parts<K> parts) {
    this.parts = parts;
  }

  void reapIfDue() {
    if (parts.link.isSuspect()) {
      return;
    }
    try {
      for (K key : parts.agenda.takeDueKeys()) {
        String address = parts.wire.address(key);
        Envelope found = parts.link.isClosed() ? null : parts.link.read(address);
        if (found != null) {
          visit(address, key, found);
        }
      }
      if (restUntil <= parts.times.ticks() && parts.agenda.takeWalk()) {
        walk();
      }
    } catch (RuntimeException e) {
      parts.agenda.walkAt(0); // for what was taken off the agenda and not done
      throw e;
    }
  }

  private void walk() {
    long start = parts.times.ticks();
    long walking = 0;
    try {
      Iterator<Map.Entry<String, String>> all = parts.link.scan().iterator();
      while (!parts.link.isClosed() && all.hasNext()) {
        Map.Entry<String, String> found = all.next();
        walking += parts.times.ticks() - start;
        visit(found.getKey(), found.getValue());
        start = parts.times.ticks();
      }
    } finally {
      long rest = Math.min(walking, LONGEST_REST_NANOS / REST_PER_WALK) * REST_PER_WALK;
      restUntil = parts.times.ticks() + Math.max(rest, SHORTEST_REST_NANOS);
    }
  }

  private void visit(String address, String text) {
    Envelope found;
    try {
      found = Envelope.parse(parts.label, text);
    } catch (CacheException notOursToRemove) {
      Log.debug(parts.label + " leaves an entry that it cannot read", notOursToRemove);
      return;
    }
    if (!isLitter(found)) {
      parts.agenda.walkAt(found.neededUntil());
      return;
    }
    K key = parts.wire.keyOf(found);
    if (key == null) {
      parts.link.delete(address, found);
    } else {
      visit(address, key, found);
    }
  }

  private void visit(String address, K key, Envelope found) {
    if (found.isTombstone()) {
      parts.link.delete(address, found);
      return;
    }
    Claim<K, Object> claim = isLitter(found) ? parts.turns.claims().firmIfFree(key) : null;
    if (claim == null) {
      parts.agenda.expect(key, found.neededUntil());
      return;
    }
    try (Turn<K> turn = new Turn<>(parts, key, address, claim)) {
      turn.startFrom(found);
      turn.settle(false);
    }
  }

  /** A lease of this node's is litter if its key's turn is free. */
  private boolean isLitter(Envelope found) {
    return found.neededUntil() <= parts.times.wall()
        || (found.step() == Step.LEASED && parts.stamps.isOwn(found.stamp()));
  }
}
