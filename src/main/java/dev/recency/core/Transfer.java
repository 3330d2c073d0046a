package dev.recency.core;

import static dev.recency.core.time.Lifetimes.FOREVER;

import dev.recency.core.keys.Change.Kind;
import dev.recency.core.table.Node;
import dev.recency.core.time.Expiry;
import dev.recency.core.time.Lifetimes;
import dev.recency.core.time.Sweeper;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;

/** Takes a {@link Store}'s entries out with their times, and puts them into a new one. */
public final class Transfer<K, V> {
  private final Writes<K, V> writes;
  private final Ledger<K, V> ledger;
  private final Expiry<K, V> expiry;
  private final Sweeper sweeper;

  /**
   * What an entry has left, in nanoseconds from some moment, or {@link Lifetimes#FOREVER}.
   *
   * @param limit the time beyond which no read keeps it alive
   * @param slides whether reads move its deadline
   */
  public record Times(long deadline, long limit, long refresh, boolean slides) {
    /** Returns what is left so much later. */
    public Times after(long passed) {
      return new Times(less(deadline, passed), less(limit, passed), less(refresh, passed), slides);
    }

    private static long less(long time, long passed) {
      return time == FOREVER ? FOREVER : Math.max(0, Math.max(0, time) - passed);
    }
  }

  /** One entry on its way. */
  public record Item<K, V>(K key, V value, Times times) {}

  Transfer(Writes<K, V> writes, Sweeper sweeper) {
    this.writes = writes;
    this.ledger = writes.ledger;
    this.expiry = writes.expiry;
    this.sweeper = sweeper;
  }

  /** Returns the store's rules. */
  public Lifetimes lifetimes() {
    return expiry.lifetimes();
  }

  /**
   * Returns the live entries, oldest first, with their times from now. Each is read when its turn
   * comes, and left out if it is being written then. The eviction order does not change.
   */
  public Iterator<Item<K, V>> oldestFirst() {
    long now = expiry.now();
    List<Node<K, V>> nodes = new ArrayList<>();
    long[] ranks = ledger.lock.call(() -> rank(nodes));
    return Arrays.stream(order(ranks))
        .mapToObj(nodes::get)
        .<Item<K, V>>mapMulti((node, next) -> offer(node, now, next))
        .iterator();
  }

  /** Adds an entry as the newest and tells nobody, unless it has expired or its key is there. */
  public void add(Item<K, V> item) {
    Times left = item.times();
    long weight = writes.weigh(item.key(), item.value());
    int hash = ledger.table.hash(item.key().hashCode());
    long now = expiry.now();
    long deadline = Expiry.after(now, left.deadline());
    Node<K, V> fresh =
        expiry.newNode(item.key(), hash, item.value(), weight, now, deadline, !left.slides());
    expiry.capLifetime(fresh, now, left.limit());
    if (fresh instanceof Node.Full<K, V> full && full.refreshAt != FOREVER) {
      full.refreshAt = Math.min(full.refreshAt, Expiry.after(now, left.refresh()));
    }
    ledger.lock.run(
        () -> {
          if (deadline > now && ledger.table.find(item.key(), hash) == null) {
            ledger.keys.settle(ledger.create(null, fresh, now, null));
          }
        });
    sweeper.update();
  }

  /** Takes back all that was added, and tells nobody. */
  public void undo() {
    ledger.lock.run(
        () -> {
          for (int slot = 0; slot < ledger.slots.length(); slot++) {
            Node<K, V> node = ledger.slots.at(slot);
            if (node != null) {
              ledger.remove(node, Kind.CLEARED, null);
            }
          }
          ledger.shrink();
        });
  }

  private long[] rank(List<Node<K, V>> nodes) {
    long[] ranks = new long[ledger.slots.size()];
    for (int slot = 0; slot < ledger.slots.length(); slot++) {
      Node<K, V> node = ledger.slots.at(slot);
      if (node != null) {
        ranks[nodes.size()] = ledger.policy.rank(slot);
        nodes.add(node);
      }
    }
    return ranks;
  }

  /** Returns the indexes of the ranks, the least rank's first, with no object for any. */
  private static int[] order(long[] ranks) {
    long[] sorted = ranks.clone();
    Arrays.sort(sorted);
    for (int index = 0; index < ranks.length; index++) {
      ranks[index] = (long) Arrays.binarySearch(sorted, ranks[index]) << Integer.SIZE | index;
    }
    Arrays.sort(ranks);
    return Arrays.stream(ranks).mapToInt(placeAndIndex -> (int) placeAndIndex).toArray();
  }

  private void offer(Node<K, V> node, long now, Consumer<Item<K, V>> next) {
    V value = node.has(Node.CLAIMED | Node.RETIRED) ? null : node.value();
    long deadline = node.deadline();
    if (value != null && deadline > now) {
      Times times =
          node instanceof Node.Full<K, V> full
              ? new Times(deadline, full.limit, full.refreshAt, node.slides())
              : new Times(deadline, FOREVER, FOREVER, node.slides());
      next.accept(new Item<>(node.key, value, times.after(now)));
    }
  }
}
