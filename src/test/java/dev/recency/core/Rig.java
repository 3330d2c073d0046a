package dev.recency.core;

import dev.recency.core.keys.Waiter;
import dev.recency.core.table.Table;
import dev.recency.core.time.Sweeper;
import java.lang.reflect.AccessibleObject;
import java.util.concurrent.Callable;

/** Puts a cache of either face into states that a race needs and its API cannot reach quickly. */
public final class Rig {
  private Rig() {}

  /** Makes an empty cache repeat itself for a model checker: no random seed, and no timer. */
  public static <C> C repeatable(C cache) {
    Store<?, ?> store = Structure.storeOf(cache);
    reflect(
        () -> {
          ((Sweeper) open(Store.class.getDeclaredField("sweeper")).get(store)).stop();
          open(Table.class.getDeclaredField("seed")).setInt(store.ledger.table, 0);
          return null;
        });
    return cache;
  }

  /** Has waiters sleep until they are woken, so that a lost wake-up shows as a hang. */
  public static void stopPolling() {
    reflect(
        () -> {
          open(Waiter.class.getDeclaredField("nanosBetweenLooks")).setLong(null, 0);
          return null;
        });
  }

  /** Gives the table so many buckets. With one, all keys share a chain and the third grows it. */
  public static void setBuckets(Object cache, int buckets) {
    Table<?, ?> table = Structure.storeOf(cache).ledger.table;
    reflect(() -> open(Table.class.getDeclaredMethod("rebuild", int.class)).invoke(table, buckets));
  }

  /** Returns an object that changes with each rebuild of the table. */
  public static Object buckets(Object cache) {
    Table<?, ?> table = Structure.storeOf(cache).ledger.table;
    return reflect(() -> open(Table.class.getDeclaredField("heads")).get(table));
  }

  /** Returns whether two keys are in different buckets of a table that has two. */
  public static boolean areApart(Object cache, Object key, Object other) {
    Table<?, ?> table = Structure.storeOf(cache).ledger.table;
    return (table.hash(key.hashCode()) ^ table.hash(other.hashCode())) < 0;
  }

  /** Returns the number of slots, taken or free. */
  public static int slots(Object cache) {
    return Structure.storeOf(cache).ledger.slots.length();
  }

  /** Returns the number of keys that are in the spill. */
  public static int spilled(Object cache) {
    return Structure.storeOf(cache).ledger.table.spilled().size();
  }

  /** Runs an action while the calling thread holds the cache's lock. */
  public static void underLock(Object cache, Runnable action) {
    Structure.storeOf(cache).ledger.lock.run(action);
  }

  private static <M extends AccessibleObject> M open(M member) {
    member.setAccessible(true);
    return member;
  }

  private static Object reflect(Callable<Object> access) {
    try {
      return access.call();
    } catch (Exception e) {
      throw new LinkageError("The core has changed", e);
    }
  }
}
