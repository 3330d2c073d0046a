package dev.recency.jcache.sharing;

import static dev.recency.core.Lifetimes.FOREVER;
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
 * this itself. The reaper walks the engine's cache, but only when it knows that something is due,
 * and then rests long enough that walking takes a small share of the time.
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
    long start = parts.times.ticks();
    if (start < restUntil || parts.times.wall() < parts.litterAt.get() || parts.link.isSuspect()) {
      return;
    }
    parts.litterAt.set(FOREVER);
    long walking = 0;
    try {
      Iterator<Map.Entry<String, String>> all = parts.link.scan().iterator();
      while (!parts.link.isClosed() && all.hasNext()) {
        Map.Entry<String, String> found = all.next();
        walking += parts.times.ticks() - start;
        visit(found.getKey(), found.getValue());
        start = parts.times.ticks();
      }
    } catch (EngineException e) {
      parts.reapAt(0);
      throw e;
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
    boolean mayBeAbandoned = found.step() == Step.LEASED && parts.stamps.isOwn(found.stamp());
    if (parts.times.wall() < found.neededUntil() && !mayBeAbandoned) {
      parts.reapAt(found.neededUntil());
      return;
    }
    K key = found.isTombstone() ? null : parts.wire.<K>keyOf(found);
    if (key == null) {
      parts.link.delete(address, found);
      return;
    }
    Claim<K, Object> claim = parts.turns.claims().firmIfFree(key);
    if (claim == null) {
      parts.reapAt(found.neededUntil());
      return;
    }
    try (Turn<K> turn = new Turn<>(parts, key, address, claim)) {
      turn.startFrom(found);
      turn.settle(false);
    }
  }
}
