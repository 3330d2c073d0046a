package dev.recency.core;

import java.lang.reflect.Field;

/** Puts a cache of either face into states that a race needs and its API cannot reach quickly. */
public final class Rig {
  private static final Field SEED = field(Table.class, "seed");
  private static final Field BUCKETS = field(Table.class, "buckets");

  private Rig() {}

  /** Makes an empty cache repeat itself for a model checker: no random seed, and no timer. */
  public static <C> C repeatable(C cache) {
    Store<?, ?> store = Structure.storeOf(cache);
    store.sweeper.stop();
    unseeded(store.ledger.table);
    return cache;
  }

  /** Gives the table so many buckets. With one, all keys share a chain and the third grows it. */
  public static void setBuckets(Object cache, int buckets) {
    Structure.storeOf(cache).ledger.table.rebuild(buckets);
  }

  /** Returns an object that changes with each rebuild of the table. */
  public static Object buckets(Object cache) {
    try {
      return BUCKETS.get(Structure.storeOf(cache).ledger.table);
    } catch (IllegalAccessException e) {
      throw new LinkageError(BUCKETS.toString(), e);
    }
  }

  /** Returns whether two keys are in different buckets of a table that has two. */
  public static boolean areApart(Object cache, Object key, Object other) {
    Table<?, ?> table = Structure.storeOf(cache).ledger.table;
    return (table.hash(key.hashCode()) ^ table.hash(other.hashCode())) < 0;
  }

  /** Returns the length of the recency list's arrays. */
  public static int slots(Object cache) {
    return Structure.storeOf(cache).ledger.order.slots();
  }

  /** Returns the number of keys that are in the spill. */
  public static int spilled(Object cache) {
    return Structure.storeOf(cache).ledger.table.spilled().size();
  }

  /** Runs an action while the calling thread holds the cache's lock. */
  public static void underLock(Object cache, Runnable action) {
    Ledger<?, ?> ledger = Structure.storeOf(cache).ledger;
    ledger.lock.lock();
    try {
      action.run();
    } finally {
      ledger.lock.unlock();
    }
  }

  static <K, V> Table<K, V> unseeded(Table<K, V> table) {
    try {
      SEED.setInt(table, 0);
      return table;
    } catch (IllegalAccessException e) {
      throw new LinkageError(SEED.toString(), e);
    }
  }

  private static Field field(Class<?> owner, String name) {
    try {
      Field field = owner.getDeclaredField(name);
      field.setAccessible(true);
      return field;
    } catch (NoSuchFieldException e) {
      throw new LinkageError(name, e);
    }
  }
}
