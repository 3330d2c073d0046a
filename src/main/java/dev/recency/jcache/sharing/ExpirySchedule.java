package dev.recency.jcache.sharing;

import static dev.recency.core.time.Lifetimes.FOREVER;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.recency.core.Store;
import dev.recency.core.StoreSpec;
import dev.recency.core.keys.Change;
import dev.recency.core.keys.Observer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicLong;

/**
 * What the {@link Reaper} has to do and when, for any thread. It remembers the deadlines of the
 * keys that this node met last. Of any others it keeps only the earliest, as the time for a walk,
 * and their number.
 *
 * <p>News of a key may come out of order, so none puts off or cancels a visit. The reaper looks,
 * and notes the deadline that it finds.
 */
final class ExpirySchedule<K> implements Observer<K, Object> {
  private static final int MOST_KEYS = 10_000;

  /** Has the node that wrote an entry come first, so that the nodes do not all race to bury it. */
  private static final long COURTESY_MILLIS = 1000;

  private final Clocks clocks;

  /** Holds each key's deadline until then. */
  private final Store<K, Object> deadlines;

  private final BlockingQueue<K> due = new LinkedBlockingQueue<>(MOST_KEYS);
  private final AtomicLong walkAt = new AtomicLong(FOREVER);

  /** Of this node's own deadlines, since the last walk began. */
  private final AtomicLong forgotten = new AtomicLong();

  private record Deadline(long time, boolean isOwn) {}

  ExpirySchedule(StoreSpec<K, Object> spec, Clocks clocks) {
    spec.capacity = MOST_KEYS;
    spec.observer = this;
    this.clocks = clocks;
    this.deadlines = new Store<>(spec);
    walkAt(clocks.wall() + COURTESY_MILLIS); // entries may have expired while no node was running
  }

  /** Notes a deadline that this node has set. */
  void expect(K key, long deadline) {
    note(key, new Deadline(deadline, true));
  }

  /** Notes a deadline that another node has set, which may be gone by then. */
  void expectOthers(K key, long deadline) {
    note(key, new Deadline(Math.min(deadline, FOREVER - COURTESY_MILLIS) + COURTESY_MILLIS, false));
  }

  /** Notes a key that is due now. */
  void add(K key) {
    if (!due.offer(key)) {
      walkAt(0);
    }
  }

  boolean hasRoom() {
    return deadlines.contents().size() < MOST_KEYS;
  }

  int backlog() {
    long unused = deadlines.contents().size(); // expires what is due
    return due.size();
  }

  long forgotten() {
    return forgotten.get();
  }

  /** Asks for a walk over the engine's cache, for whatever is litter by then. */
  void walkAt(long time) {
    walkAt.accumulateAndGet(time, Math::min);
  }

  /** Returns whether a walk is due, and if so forgets it. */
  boolean takeWalk() {
    long now = clocks.wall();
    boolean isDue = walkAt.getAndUpdate(time -> time <= now ? FOREVER : time) <= now;
    if (isDue) {
      forgotten.set(0);
    }
    return isDue;
  }

  List<K> takeDueKeys(int most) {
    List<K> keys = new ArrayList<>(Math.min(most, backlog()));
    due.drainTo(keys, most);
    return keys;
  }

  void close() {
    deadlines.close();
  }

  @Override
  public boolean wants(Change.Kind kind) {
    return kind == Change.Kind.EXPIRED || kind == Change.Kind.EVICTED;
  }

  @Override
  public void onChange(Change<K, Object> change) {
    boolean isQueued = change.kind() == Change.Kind.EXPIRED && due.offer(change.key());
    if (!isQueued && change.oldValue() instanceof Deadline deadline) {
      walkAt(deadline.time);
      forgotten.addAndGet(deadline.isOwn ? 1 : 0);
    }
  }

  private void note(K key, Deadline deadline) {
    if (deadline.time == FOREVER) {
      return;
    }
    long lifetime = MILLISECONDS.toNanos(Math.max(1, deadline.time - clocks.wall()));
    deadlines
        .claims()
        .decide(
            key,
            claim -> {
              if (!(claim.value() instanceof Deadline earlier && earlier.time <= deadline.time)) {
                claim.set(deadline, lifetime);
              }
            });
  }
}
