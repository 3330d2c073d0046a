package dev.recency.core;

import static java.util.Objects.requireNonNull;

import dev.recency.core.keys.Call;
import dev.recency.core.keys.Change.Kind;
import dev.recency.core.support.Failures;
import dev.recency.core.table.Node;
import dev.recency.core.time.Sweeper;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The operations on a {@link Store} as a whole, for any thread. Only a snapshot and the shrinking
 * of the arrays hold the lock for long; the rest goes in {@link Steps} or along a {@link Cursor}.
 */
public final class Contents<K, V> {
  private record Ranked<K, V>(long rank, K key, V value) {}

  private final Ledger<K, V> ledger;
  private final Steps<K, V> steps;
  private final Claims<K, V> claims;
  private final Sweeper sweeper;

  Contents(Steps<K, V> steps, Claims<K, V> claims, Sweeper sweeper) {
    this.ledger = steps.ledger();
    this.steps = steps;
    this.claims = claims;
    this.sweeper = sweeper;
  }

  /** Returns the number of live entries. */
  public long size() {
    steps.expireDue();
    return ledger.lock.call(ledger.slots::size);
  }

  /** Returns the sum of the live entries' weights. */
  public long weight() {
    steps.expireDue();
    return ledger.lock.call(() -> ledger.bounds.weight);
  }

  /** Returns the most entries. While a resize evicts, that comes down with their number. */
  public long capacity() {
    return ledger.lock.call(() -> Math.max(ledger.bounds.capacity, ledger.slots.size()));
  }

  /** Walks lazily over the keys, among them some that are absent or only being loaded. */
  public Stream<StoredKey<K>> keys() {
    return new Cursor<>(ledger).nodes().map(Contents::keyOf);
  }

  /** Returns an immutable list made from the live entries. The mapper runs under no lock. */
  public <E> List<E> snapshot(boolean newestFirst, Function<Map.Entry<K, V>, E> mapper) {
    List<Map.Entry<K, V>> entries = new ArrayList<>(oldest(Integer.MAX_VALUE));
    if (newestFirst) {
      Collections.reverse(entries);
    }
    return entries.stream().map(mapper).toList();
  }

  /** Returns at most so many of the oldest live entries, oldest first. */
  public List<Map.Entry<K, V>> oldest(int most) {
    steps.expireDue();
    long now = ledger.timeIfNeeded(steps.expiry());
    return ledger.lock.call(() -> rank(most, now)).stream()
        .sorted(Comparator.comparingLong(Ranked::rank))
        .limit(most)
        .map(ranked -> Map.entry(ranked.key(), ranked.value()))
        .toList();
  }

  private List<Ranked<K, V>> rank(int most, long now) {
    List<Ranked<K, V>> found = new ArrayList<>();
    IntStream slots =
        most < ledger.slots.size()
            ? IntStream.of(ledger.policy.candidates(most))
            : IntStream.range(0, ledger.slots.length());
    slots.forEach(
        slot -> {
          Node<K, V> node = ledger.slots.at(slot);
          V value = node == null ? null : node.value();
          if (node != null && value != null && node.deadline() > now) {
            found.add(new Ranked<>(ledger.policy.rank(slot), node.key, value));
          }
        });
    return found;
  }

  /** Returns the oldest live entry, and evicts it if asked to. */
  public Optional<Map.Entry<K, V>> eldest(boolean evict) {
    List<Map.Entry<K, V>> found = new ArrayList<>(1);
    steps.take(
        found,
        (now, outbox) -> {
          Node<K, V> eldest = ledger.eldest();
          V value = eldest == null ? null : eldest.value();
          if (eldest == null || value == null) {
            return false;
          } else if (eldest.deadline() <= now) {
            ledger.remove(eldest, Kind.EXPIRED, outbox);
          } else if (evict) {
            ledger.evictVictim(null, now, outbox);
          } else {
            found.add(Map.entry(eldest.key, value));
          }
          return found.isEmpty();
        });
    sweeper.update();
    return found.stream().findFirst();
  }

  /** Changes the capacity, and returns the number of entries evicted. */
  public long resize(long capacity) {
    StoreSpec.checkCount(capacity, "capacity");
    ledger.lock.run(() -> ledger.bounds.capacity = capacity);
    if (ledger.curve != null && !ledger.bounds.isWeighted()) {
      ledger.curve.resize(capacity);
    }
    return evictExcess();
  }

  /** Changes the bound of a store that has one on weight. */
  public void setMaxWeight(long maxWeight) {
    ledger.lock.run(() -> ledger.bounds.maxWeight = maxWeight);
    long unused = evictExcess();
  }

  private long evictExcess() {
    long[] evicted = {0};
    steps.take(
        null,
        (now, outbox) -> {
          int size = ledger.slots.size();
          if (size <= ledger.bounds.capacity && !ledger.bounds.lacksRoom(size, 0, 0)) {
            ledger.shrink();
            return false;
          } else if (!ledger.expireOne(now, outbox)) {
            ledger.evictVictim(null, now, outbox);
            evicted[0]++;
          }
          return true;
        });
    sweeper.update();
    return evicted[0];
  }

  /**
   * Removes every entry and revokes every load. It waits for a key that another thread has claimed,
   * so that a value computed from what was there before does not outlast it.
   */
  public void clear() {
    removeEach(
        node -> {
          if (!ledger.keys.isClaimedByCaller(node) || !tryClear(node, true)) {
            Call.run(
                call -> {
                  Claim<K, V> claim = requireNonNull(claims.firmAt(call, keyOf(node), true));
                  claim.clear();
                  claim.commit();
                });
          }
        });
  }

  /** Like {@link #clear}, but waits for nobody. */
  void discard() {
    removeEach(node -> tryClear(node, true));
  }

  /** Clears each free node, and hands over those that are claimed or have been replaced. */
  private void removeEach(Consumer<Node<K, V>> ifTaken) {
    Failures failures = new Failures();
    Consumer<Node<K, V>> clear =
        node -> {
          if (!tryClear(node, false)) {
            ifTaken.accept(node);
          }
        };
    new Cursor<>(ledger).nodes().forEach(node -> failures.attempt(() -> clear.accept(node)));
    if (ledger.curve != null) {
      ledger.curve.clear();
    }
    ledger.lock.run(ledger::shrink);
    sweeper.update();
    failures.throwFirst();
  }

  /** Goes by the node and not by its key, which may have been mutated out of reach. */
  private boolean tryClear(Node<K, V> node, boolean evenIfClaimed) {
    Kind why = steps.expiry().hasExpired(node) ? Kind.EXPIRED : Kind.CLEARED;
    return Call.get(
        call ->
            ledger.lock.call(
                () -> ledger.clear(node, why, evenIfClaimed, new Outbox<>(call, null))));
  }

  private static <K, V> StoredKey<K> keyOf(Node<K, V> node) {
    return new StoredKey<>(node.key, node.hash());
  }
}
