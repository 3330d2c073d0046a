package dev.recency.core;

import dev.recency.core.eviction.Policy;
import dev.recency.core.keys.Call;
import dev.recency.core.table.Node;
import dev.recency.core.time.Lifetimes;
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
    Ledger<?, ?> ledger = storeOf(cache).ledger;
    Call.run(call -> ledger.lock.run(() -> checkLedger(ledger)));
  }

  private static <K, V> void checkLedger(Ledger<K, V> ledger) {
    Set<Node<K, V>> slotted = checkSlots(ledger);
    ledger.table.forEach(
        node -> {
          require(!node.has(Node.CLAIMED | Node.BUSY | Node.RETIRED), "a node is not idle");
          require(slotted.remove(node), "the table has a node that has no slot");
        });
    require(slotted.isEmpty(), "a slot has an entry that is not in the table");
    require(ledger.keys.size() == 0, "a load or an event is still under way");
    require(ledger.slots.size() <= ledger.bounds.capacity, "the size is over the capacity");
  }

  private static <K, V> Set<Node<K, V>> checkSlots(Ledger<K, V> ledger) {
    Set<Node<K, V>> slotted = new HashSet<>();
    long weight = 0;
    long earliest = Lifetimes.FOREVER;
    long free = ledger.policy.rank(Node.NO_SLOT);
    long oldest = free;
    for (int slot = 0; slot < ledger.slots.length(); slot++) {
      Node<K, V> node = ledger.slots.at(slot);
      long rank = ledger.policy.rank(slot);
      require((node == null) == (rank == free), "the policy and the slots disagree");
      if (node != null) {
        require(node.slot() == slot, "a slot is not its node's");
        require(node.value() != null, "a node in a slot has no value");
        slotted.add(node);
        weight += node.weight();
        earliest = Math.min(earliest, node.deadline());
        oldest = Math.min(oldest, rank);
      }
    }
    int victim = ledger.policy.victim();
    require(slotted.isEmpty() == (victim == Policy.NONE), "the policy has lost its entries");
    require(ledger.policy.rank(victim) == oldest, "the victim is not the oldest");
    require(slotted.size() == ledger.slots.size(), "the size is not the number of entries");
    require(weight == ledger.bounds.weight, "the weight is not the sum of the entries'");
    require(ledger.deadlines.next() <= earliest, "the timer would be late");
    require(ledger.deadlines.findExpired(earliest - 1) == null, "a live entry would expire");
    require(ledger.deadlines.next() == earliest, "the next expiry is wrong");
    return slotted;
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new AssertionError(otherwise);
    }
  }
}
