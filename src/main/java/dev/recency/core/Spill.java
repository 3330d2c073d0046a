package dev.recency.core;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The nodes that would make a chain of the {@link Table} too long, for the same readers and writer.
 * {@link ConcurrentHashMap} keeps equal hashes in a tree, which makes a flood of them cheap.
 */
final class Spill<K, V> {
  /** Null while nothing is spilled, which in most caches is always. */
  private volatile @Nullable ConcurrentHashMap<K, Node<K, V>> nodes;

  private int unretired;

  @Nullable Node<K, V> find(Object key) {
    ConcurrentHashMap<K, Node<K, V>> map = nodes;
    Node<K, V> node = map == null ? null : map.get(key);
    while (map != null && node != null && node.has(Node.RETIRED)) {
      Node<K, V> again = map.get(key);
      if (again == node) {
        return null; // not replaced, so removed
      }
      node = again;
    }
    return node;
  }

  boolean add(Node<K, V> fresh) {
    ConcurrentHashMap<K, Node<K, V>> map = nodes;
    if (map == null) {
      map = new ConcurrentHashMap<>();
    }
    Node<K, V> present = map.putIfAbsent(fresh.key, fresh);
    if (present != null) {
      if (!present.has(Node.RETIRED)) {
        return false;
      }
      map.put(fresh.key, fresh);
    }
    if (unretired++ == 0) {
      nodes = map;
    }
    return true;
  }

  void replace(Node<K, V> fresh) {
    requireNonNull(nodes).put(fresh.key, fresh);
  }

  void remove(Node<K, V> node) {
    ConcurrentHashMap<K, Node<K, V>> map = requireNonNull(nodes);
    if (--unretired == 0) {
      nodes = null;
      return;
    }
    try {
      map.remove(node.key, node);
    } catch (Throwable fromKey) {
      // This may be a victim's key in the middle of another key's write, which must go on. The
      // retired node counts as absent, holds no value, and goes with the map.
    }
  }

  List<Node<K, V>> nodes() {
    ConcurrentHashMap<K, Node<K, V>> map = nodes;
    List<Node<K, V>> found = map == null ? new ArrayList<>() : new ArrayList<>(map.values());
    found.removeIf(node -> node.has(Node.RETIRED));
    return found;
  }
}
