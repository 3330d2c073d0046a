package dev.recency.core;

import java.lang.reflect.Field;
import java.util.HashSet;
import java.util.Set;

/** Checks that a store's parts agree with each other while no call is under way. */
public final class Structure {
  private Structure() {}

  /** Returns the store behind a cache of either face. */
  public static Store<?, ?> storeOf(Object cache) {
    if (cache instanceof Store<?, ?> store) {
      return store;
    }
    for (Field field : cache.getClass().getDeclaredFields()) {
      if (field.getName().equals("store") || field.getName().equals("parts")) {
        try {
          field.setAccessible(true);
          return storeOf(field.get(cache));
        } catch (IllegalAccessException e) {
          throw new LinkageError(field.toString(), e);
        }
      }
    }
    throw new IllegalArgumentException("No store in " + cache.getClass());
  }

  /** Throws {@link AssertionError} unless a cache is whole, and no key is claimed or busy. */
  public static void check(Object cache) {
    checkLedger(storeOf(cache).ledger);
  }

  private static <K, V> void checkLedger(Ledger<K, V> ledger) {
    ledger.lock.lock();
    try {
      ledger.journal.catchUp();
      ledger.findExpired(Long.MIN_VALUE, 0); // schedules the deadlines that reads brought nearer
      checkTable(ledger, checkOrder(ledger));
      require(ledger.activities.size() == 0, "a load or an event is still under way");
      require(ledger.order.size() <= ledger.capacity, "the size is over the capacity");
    } finally {
      ledger.lock.unlock();
    }
  }

  private static <K, V> Set<Node<K, V>> checkOrder(Ledger<K, V> ledger) {
    RecencyList<K, V> order = ledger.order;
    Set<Node<K, V>> listed = new HashSet<>();
    long weight = 0;
    long earliest = Lifetimes.FOREVER;
    int before = 0;
    for (int slot = order.newer(0); slot != 0; slot = order.newer(slot)) {
      Node<K, V> node = order.at(slot);
      require(node != null && node.slot() == slot, "a linked slot is not its node's");
      require(order.older(slot) == before, "the older and newer links disagree");
      require(listed.add(node), "the list has a cycle");
      require(node.value() != null, "a listed node has no value");
      require(ledger.deadlines.get(slot) <= node.deadline(), "the timer would be late");
      earliest = Math.min(earliest, ledger.deadlines.get(slot));
      weight += node.weight();
      before = slot;
    }
    require(order.older(0) == before, "the anchor does not follow the newest entry");
    require(listed.size() == order.size(), "the size is not the list's length");
    require(weight == ledger.weight(), "the weight is not the sum of the entries'");
    require(earliest == ledger.deadlines.earliest(), "the deadline tree's root is wrong");
    require(earliest == ledger.nextExpiry(), "the published next expiry is wrong");
    for (int slot = 1; slot < order.slots(); slot++) {
      Node<K, V> node = order.at(slot);
      require(node == null || listed.contains(node), "an unlinked slot keeps a node");
      require(
          node != null || ledger.deadlines.get(slot) == Lifetimes.FOREVER, "a free slot is due");
    }
    return listed;
  }

  private static <K, V> void checkTable(Ledger<K, V> ledger, Set<Node<K, V>> listed) {
    Cursor<K, V> cursor = new Cursor<>(ledger);
    int busy = Node.CLAIMED | Node.PINNED | Node.RETIRED | Node.OVERFLOWED;
    cursor.forEachRemaining(
        node -> {
          require(!node.has(busy), "a node is still claimed, pinned, retired or overflowed");
          require(listed.remove(node), "the table has a node that is not in the list");
        });
    require(listed.isEmpty(), "the list has an entry that is not in the table");
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new AssertionError(otherwise);
    }
  }
}
