package dev.recency.core.table;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The nodes that would make a chain of the {@link Table} too long, for the same readers and writer.
 * {@link ConcurrentHashMap} keeps equal hashes in a tree, which makes a flood of them cheap.
 *
 * <p>A key whose methods throw cannot be taken out of the map. Its node then stays there, linked to
 * itself and with no value, counts as absent, and goes with the map.
 */
final class Spill<K, V> {
  /** Null while nothing is spilled, which in most caches is always. */
  private volatile @Nullable ConcurrentHashMap<K, Node<K, V>> nodes;

  private int size;

  @Nullable Node<K, V> find(Object key) {
    ConcurrentHashMap<K, Node<K, V>> map = nodes;
    Node<K, V> node = map == null ? null : map.get(key);
    return node == null || isGone(node) ? null : node;
  }

  void add(Node<K, V> fresh) {
    ConcurrentHashMap<K, Node<K, V>> map = nodes;
    if (map == null) {
      map = new ConcurrentHashMap<>();
      nodes = map;
    }
    map.put(fresh.key, fresh);
    size++;
  }

  void replace(Node<K, V> fresh) {
    requireNonNull(nodes).put(fresh.key, fresh);
  }

  void remove(Node<K, V> node) {
    ConcurrentHashMap<K, Node<K, V>> map = requireNonNull(nodes);
    node.setNext(node);
    node.takeValue();
    if (--size == 0) {
      nodes = null;
      return;
    }
    try {
      map.remove(node.key, node);
    } catch (Throwable fromKey) {
      // This may be a victim's key in the middle of another key's write, which must go on.
    }
  }

  List<Node<K, V>> nodes() {
    ConcurrentHashMap<K, Node<K, V>> map = nodes;
    List<Node<K, V>> found = map == null ? new ArrayList<>() : new ArrayList<>(map.values());
    found.removeIf(Spill::isGone);
    return found;
  }

  void repair() {
    size = nodes().size();
  }

  private static boolean isGone(Node<?, ?> node) {
    return node.next() == node;
  }
}
