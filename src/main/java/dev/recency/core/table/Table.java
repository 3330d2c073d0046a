package dev.recency.core.table;

import dev.recency.core.support.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A chained hash table of {@link Node}s. Any thread may {@link #find}; the rest is for the holder
 * of the store's lock. Each change takes effect in one write, so no error can leave one half done.
 *
 * <p>The high bits of the hash pick the bucket, and chains are sorted, so all nodes lie in hash
 * order at every size. A scan can therefore resume from a hash, and a rebuild moves no node: it
 * joins the chains that will share a bucket, publishes the new heads, and then cuts the chains that
 * no longer do. Only a cut can make a reader miss, and it then sees that the heads are new.
 */
public final class Table<K, V> {
  /** One past the greatest hash, taken as unsigned. */
  public static final long END = 1L << 32;

  /** Just under a power of two, so that a large array and its header fill whole heap regions. */
  private static final int FEWEST_BUCKETS = 62;

  private static final int MOST_BUCKETS = FEWEST_BUCKETS << 24;
  private static final int LONGEST_CHAIN = 8;
  private static final int MOST_EQUAL_HASHES = 2;
  private static final int BUCKETS_PER_SCAN = 16;
  private static final int GOLDEN_RATIO = 0x9E3779B9;
  private static final VarHandle HEADS = MethodHandles.arrayElementVarHandle(Node[].class);
  private static final VarHandle VERSION =
      Handles.field(MethodHandles.lookup(), Table.class, "version", long.class);

  /** Keeps one cache's scan order from being a worst-case insertion order for another. */
  private final int seed = ThreadLocalRandom.current().nextInt();

  private final Spill<K, V> spill = new Spill<>();
  private volatile @Nullable Node<?, ?>[] heads = new Node<?, ?>[FEWEST_BUCKETS];
  private volatile long version;

  /** Counts the placeholders too: a bulk write has one for each of its keys. */
  private int chained;

  /** Makes an empty table. */
  public Table() {}

  /** Returns the hash that a node keeps for a key's hash code. Needs no lock. */
  public int hash(int hashCode) {
    return ((hashCode ^ seed) * GOLDEN_RATIO) & Node.HASH_BITS;
  }

  /** Returns the key's node, which may be a placeholder. Needs no lock. */
  public @Nullable Node<K, V> find(Object key, int hash) {
    @Nullable Node<?, ?>[] array = heads;
    for (Node<K, V> node = head(array, indexOf(array, hash)); node != null; node = node.next()) {
      if (node.hash() == hash && (node.key == key || key.equals(node.key))) {
        return node;
      }
    }
    return array == heads ? spill.find(key) : find(key, hash);
  }

  /** Returns a number that changes with each addition. Needs no lock. */
  public long version() {
    return version;
  }

  /** Returns whether a key that had no node at some {@link #version} still has none. */
  public boolean stillLacks(Object key, int hash, long versionThen) {
    return versionThen == version || find(key, hash) == null;
  }

  /** Grows the table if one more node would crowd it. */
  public void reserve() {
    int length = heads.length;
    if (chained > length - length / 5 && length < MOST_BUCKETS) {
      rebuild(length * 2);
    }
  }

  /** Adds the node of a key that has none. */
  public void add(Node<K, V> fresh) {
    @Nullable Node<?, ?>[] array = heads;
    int hash = fresh.hash();
    int index = indexOf(array, hash);
    Node<K, V> first = head(array, index);
    Node<K, V> before = null;
    int length = 0;
    int equalHashes = 0;
    for (Node<K, V> node = first; node != null; node = node.next()) {
      length++;
      equalHashes += node.hash() == hash ? 1 : 0;
      before = Integer.compareUnsigned(node.hash(), hash) < 0 ? node : before;
    }
    if (length >= LONGEST_CHAIN || equalHashes >= MOST_EQUAL_HASHES) {
      spill.add(fresh);
    } else {
      fresh.setNext(before == null ? first : before.next());
      link(array, index, before, fresh);
      chained++;
    }
    VERSION.setRelease(this, version + 1);
  }

  /** Puts a node in the place of its key's present one. */
  public void replace(Node<K, V> old, Node<K, V> fresh) {
    fresh.setNext(old.next());
    if (!relink(old, fresh)) {
      spill.replace(fresh);
    }
  }

  /** Takes out a retired node. It keeps its link, since a reader may be standing on it. */
  public void remove(Node<K, V> node) {
    if (relink(node, node.next())) {
      chained--;
    } else {
      spill.remove(node);
    }
  }

  /** Returns whether the table has so many times more buckets than nodes. */
  public boolean isSparse(int times) {
    return chained < heads.length / times;
  }

  /** Shrinks the table if it is far too large for its nodes. */
  public void shrink() {
    int length = FEWEST_BUCKETS;
    while (length / 2 < chained && length < MOST_BUCKETS) {
      length *= 2;
    }
    if (length < heads.length) {
      rebuild(length);
    }
  }

  /**
   * Collects the next few chained nodes, those from an unsigned hash on.
   *
   * @return the hash to go on from, which is {@link #END} after the last
   */
  public long scan(long from, List<Node<K, V>> found) {
    @Nullable Node<?, ?>[] array = heads;
    int first = indexOf(array, (int) from);
    int end = Math.min(first + BUCKETS_PER_SCAN, array.length);
    for (int index = first; index < end; index++) {
      for (Node<K, V> node = head(array, index); node != null; node = node.next()) {
        if (Integer.toUnsignedLong(node.hash()) >= from) {
          found.add(node);
        }
      }
    }
    return (end * END + array.length - 1) / array.length;
  }

  /** Returns the nodes that {@link #scan} does not reach. */
  public List<Node<K, V>> spilled() {
    return spill.nodes();
  }

  /** Runs an action on every node. The action may remove that node. */
  public void forEach(Consumer<Node<K, V>> action) {
    @Nullable Node<?, ?>[] array = heads;
    for (int index = 0; index < array.length; index++) {
      for (Node<K, V> node = head(array, index); node != null; node = node.next()) {
        action.accept(node);
      }
    }
    spill.nodes().forEach(action);
  }

  /**
   * Finishes a rebuild that an error cut short, and takes back a retirement that did not happen.
   */
  public void repair() {
    chained = cut(heads);
    spill.repair();
    forEach(node -> node.clear(Node.RETIRED));
    VERSION.setRelease(this, version + 1);
  }

  void rebuild(int length) {
    @Nullable Node<?, ?>[] old = heads;
    @Nullable Node<?, ?>[] fresh = new Node<?, ?>[length];
    Node<K, V> last = null;
    for (int from = 0; from < old.length; from++) {
      for (Node<K, V> node = head(old, from); node != null; node = node.next()) {
        int index = indexOf(fresh, node.hash());
        if (fresh[index] == null) {
          fresh[index] = node;
        } else if (last != null && last.next() != node) {
          last.setNext(node);
        }
        last = node;
      }
    }
    heads = fresh;
    cut(fresh);
  }

  /** Ends each chain at its bucket's last node, and returns the number of nodes. */
  private int cut(@Nullable Node<?, ?>[] array) {
    int count = 0;
    for (int index = 0; index < array.length; index++) {
      for (Node<K, V> node = head(array, index); node != null; node = node.next()) {
        count++;
        Node<K, V> next = node.next();
        if (next != null && indexOf(array, next.hash()) != index) {
          node.setNext(null);
        }
      }
    }
    return count;
  }

  private boolean relink(Node<K, V> old, @Nullable Node<K, V> successor) {
    @Nullable Node<?, ?>[] array = heads;
    int index = indexOf(array, old.hash());
    Node<K, V> before = null;
    for (Node<K, V> node = head(array, index); node != old; node = node.next()) {
      if (node == null) {
        return false;
      }
      before = node;
    }
    link(array, index, before, successor);
    return true;
  }

  private void link(
      @Nullable Node<?, ?>[] array,
      int index,
      @Nullable Node<K, V> before,
      @Nullable Node<K, V> node) {
    if (before == null) {
      HEADS.setRelease(array, index, node);
    } else {
      before.setNext(node);
    }
  }

  @SuppressWarnings("unchecked") // only this table's nodes are stored
  private @Nullable Node<K, V> head(@Nullable Node<?, ?>[] array, int index) {
    return (Node<K, V>) HEADS.getAcquire(array, index);
  }

  private static int indexOf(@Nullable Node<?, ?>[] array, int hash) {
    return (int) ((Integer.toUnsignedLong(hash) * array.length) >>> 32);
  }
}
