package dev.recency.core;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.ArrayDeque;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * A chained hash table of {@link Node}s for many lock-free readers and one writer at a time, who
 * holds the {@link Ledger}'s lock.
 *
 * <p>Buckets are picked by the high bits of the hash, so they lie in hash order at every size, and
 * a scan can resume from a hash however the table was rebuilt meanwhile.
 *
 * <p>A rebuild moves each chain from its tail, and puts a node in the new array before any link to
 * it in the old one is overwritten. A reader who misses in the old array and then searches its
 * successor therefore finds every key that was present all along.
 */
final class Table<K, V> {
  /** One past the greatest hash, taken as unsigned. */
  static final long END = 1L << 32;

  /** Just under a power of two, so that a large array and its header fill whole heap regions. */
  private static final int FEWEST_BUCKETS = 62;

  private static final int MOST_BUCKETS = FEWEST_BUCKETS << 24;
  private static final int LONGEST_CHAIN = 8;
  private static final int MOST_EQUAL_HASHES = 2;
  private static final int BUCKETS_PER_SCAN = 16;
  private static final int GOLDEN_RATIO = 0x9E3779B9;
  private static final VarHandle HEADS = MethodHandles.arrayElementVarHandle(Node[].class);

  /** Keeps one cache's scan order from being a worst-case insertion order for another. */
  private final int seed = ThreadLocalRandom.current().nextInt();

  private final Spill<K, V> spill = new Spill<>();
  private volatile Buckets<K, V> buckets = new Buckets<>(FEWEST_BUCKETS);

  /** Counts the nodes without a value too: a bulk write holds a place for each of its keys. */
  private int nodes;

  int hash(int hashCode) {
    return ((hashCode ^ seed) * GOLDEN_RATIO) & Node.HASH_BITS;
  }

  /** Returns the key's node, which may have no value. Needs no lock. */
  @Nullable Node<K, V> find(Object key, int hash) {
    Node<K, V> node = findInChain(key, hash);
    return node != null ? node : spill.find(key);
  }

  /** Like {@link #find}, but overlooks a spilled key. */
  @Nullable Node<K, V> findInChain(Object key, int hash) {
    for (Buckets<K, V> array = buckets; array != null; array = array.successor) {
      for (Node<K, V> node = array.head(array.indexOf(hash)); node != null; node = node.next()) {
        if (node.hash() == hash && (node.key == key || key.equals(node.key))) {
          return node;
        }
      }
    }
    return null;
  }

  /** Adds a node unless its key has one. If the key's methods throw, nothing has changed. */
  boolean add(Node<K, V> fresh) {
    int length = buckets.heads.length;
    if (nodes > length - (length >> 2) && length < MOST_BUCKETS) {
      rebuild(length * 2);
    }
    if (!chainOrSpill(fresh)) {
      return false;
    }
    nodes++;
    return true;
  }

  private boolean chainOrSpill(Node<K, V> fresh) {
    Buckets<K, V> array = buckets;
    int hash = fresh.hash();
    int index = array.indexOf(hash);
    int length = 0;
    int equalHashes = 0;
    for (Node<K, V> node = array.head(index); node != null; node = node.next()) {
      length++;
      if (node.hash() == hash) {
        if (node.key == fresh.key || fresh.key.equals(node.key)) {
          return false;
        }
        equalHashes++;
      }
    }
    if (length >= LONGEST_CHAIN || equalHashes >= MOST_EQUAL_HASHES) {
      return spill.add(fresh);
    }
    if (spill.find(fresh.key) != null) {
      return false;
    }
    array.push(index, fresh);
    return true;
  }

  /** Puts a node in another's place. If the key's methods throw, nothing has changed. */
  void replace(Node<K, V> old, Node<K, V> fresh) {
    fresh.setNext(old.next());
    if (!relink(old, fresh)) {
      spill.replace(fresh);
    }
  }

  /** Takes out a retired node. It keeps its link, since a reader may be standing on it. */
  void remove(Node<K, V> node) {
    nodes--;
    if (!relink(node, node.next())) {
      spill.remove(node);
    }
  }

  private boolean relink(Node<K, V> old, @Nullable Node<K, V> successor) {
    Buckets<K, V> array = buckets;
    int index = array.indexOf(old.hash());
    Node<K, V> before = null;
    for (Node<K, V> node = array.head(index); node != old; node = node.next()) {
      if (node == null) {
        return false;
      }
      before = node;
    }
    if (before == null) {
      array.setHead(index, successor);
    } else {
      before.setNext(successor);
    }
    return true;
  }

  /** Shrinks the table if it is far too large for its nodes. */
  void shrink() {
    int length = FEWEST_BUCKETS;
    while (length / 2 < nodes && length < MOST_BUCKETS) {
      length *= 2;
    }
    if (length < buckets.heads.length) {
      rebuild(length);
    }
  }

  void rebuild(int length) {
    Buckets<K, V> old = buckets;
    Buckets<K, V> fresh = new Buckets<>(length);
    ArrayDeque<Node<K, V>> chain = new ArrayDeque<>();
    old.successor = fresh;
    for (int index = 0; index < old.heads.length; index++) {
      for (Node<K, V> node = old.head(index); node != null; node = node.next()) {
        chain.push(node);
      }
      for (Node<K, V> node = chain.poll(); node != null; node = chain.poll()) {
        fresh.push(fresh.indexOf(node.hash()), node);
      }
    }
    buckets = fresh;
  }

  /**
   * Collects the next few chained nodes, those from an unsigned hash on.
   *
   * @return the hash to go on from, which is {@link #END} after the last
   */
  long scan(long from, List<Node<K, V>> found) {
    Buckets<K, V> array = buckets;
    int length = array.heads.length;
    int first = array.indexOf((int) from);
    int end = Math.min(first + BUCKETS_PER_SCAN, length);
    for (int index = first; index < end; index++) {
      for (Node<K, V> node = array.head(index); node != null; node = node.next()) {
        if (Integer.toUnsignedLong(node.hash()) >= from) {
          found.add(node);
        }
      }
    }
    return (end * END + length - 1) / length;
  }

  /** Returns the nodes that {@link #scan} does not reach. */
  List<Node<K, V>> spilled() {
    return spill.nodes();
  }

  private static final class Buckets<K, V> {
    final Node<?, ?>[] heads;

    /** The array that the nodes are moving to, once a rebuild has begun. */
    volatile @Nullable Buckets<K, V> successor;

    Buckets(int length) {
      heads = new Node<?, ?>[length];
    }

    int indexOf(int hash) {
      return (int) ((Integer.toUnsignedLong(hash) * heads.length) >>> 32);
    }

    @SuppressWarnings("unchecked") // only this table's nodes are stored
    @Nullable Node<K, V> head(int index) {
      return (Node<K, V>) HEADS.getAcquire(heads, index);
    }

    void setHead(int index, @Nullable Node<K, V> node) {
      HEADS.setRelease(heads, index, node);
    }

    void push(int index, Node<K, V> node) {
      node.setNext(head(index));
      setHead(index, node);
    }
  }
}
