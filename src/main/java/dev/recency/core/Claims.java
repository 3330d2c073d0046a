package dev.recency.core;

import dev.recency.core.keys.BusyKeys;
import dev.recency.core.keys.Call;
import dev.recency.core.keys.KeyClaim.Patience;
import dev.recency.core.keys.Load;
import dev.recency.core.keys.Waiter;
import dev.recency.core.table.Node;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Hands out the {@link Claim}s of a {@link Store} to any thread, and explains a refusal. */
public final class Claims<K, V> {
  private final Writes<K, V> writes;
  private final BusyKeys<K, V> keys;
  private final String label;
  private final Function<String, RuntimeException> deadlock;

  Claims(StoreSpec<K, V> spec, Writes<K, V> writes) {
    this.writes = writes;
    this.keys = writes.ledger.keys;
    this.label = spec.label;
    this.deadlock = spec.deadlock;
  }

  /** Commits a decision that can be made again, and returns the value that it was made on. */
  public @Nullable V decide(K key, Consumer<Claim<K, V>> decision) {
    return Call.<@Nullable V>get(
        call -> {
          while (true) {
            Claim<K, V> claim = tentative(call, key);
            decision.accept(claim);
            if (claim.commit()) {
              return claim.value();
            }
          }
        });
  }

  /**
   * Claims a key for a decision that can be made again, if its commit fails. That spares an
   * insertion one hold of the lock.
   */
  public Claim<K, V> tentative(Call call, K key) {
    return openOrThrow(new Claim<>(writes, call, key, true), key);
  }

  /** Claims a key for a decision that is made once. Its commit does not fail. */
  public Claim<K, V> firm(Call call, K key) {
    return openOrThrow(new Claim<>(writes, call, key, false), key);
  }

  /** Like {@link #firm}, but returns null when its patience ends. */
  public @Nullable Claim<K, V> tryFirm(Call call, K key, Patience patience) {
    Claim<K, V> claim = new Claim<>(writes, call, key, false);
    return claim.open(patience) ? claim : null;
  }

  /**
   * Claims one key of a bulk call. With {@code isFirst} the caller holds no other key, and waits;
   * otherwise it gets null if the key is taken.
   */
  public @Nullable Claim<K, V> firmOfMany(Call call, K key, boolean isFirst) {
    return isFirst ? firm(call, key) : tryFirm(call, key, Patience.NONE);
  }

  /** Like {@link #firmOfMany}, for a key that a walk has met. */
  public @Nullable Claim<K, V> firmAt(Call call, StoredKey<K> met, boolean isFirst) {
    Claim<K, V> claim = new Claim<>(writes, call, met);
    if (isFirst) {
      return openOrThrow(claim, met.key());
    }
    return claim.open(Patience.NONE) ? claim : null;
  }

  /** Like {@link #firm}, but if the key is absent and being loaded, waits for the load first. */
  public Claim<K, V> firmAfterLoad(Call call, K key) {
    while (true) {
      Claim<K, V> claim = firm(call, key);
      Load<K, V> load = claim.value() == null ? keys.loadOf(claim) : null;
      if (load == null) {
        return claim;
      }
      claim.free();
      await(load);
    }
  }

  void await(Load<K, V> load) {
    if (!load.isDone() && !Waiter.await(load)) {
      throw refuse(load.key, load.isRunByCaller());
    }
  }

  private Claim<K, V> openOrThrow(Claim<K, V> claim, K key) {
    if (!claim.open(Patience.WAIT)) {
      Node<K, V> node = writes.ledger.find(key);
      throw refuse(key, node != null && keys.isClaimedByCaller(node));
    }
    return claim;
  }

  private RuntimeException refuse(K key, boolean waitsForItself) {
    return deadlock.apply(
        waitsForItself
            ? label
                + " was called for key '"
                + key
                + "' from inside that same key's entry processor, map function, loader or writer, which would"
                + " wait for itself. In a processor, change the key through its MutableEntry."
            : label
                + " refused a deadlock on key '"
                + key
                + "': the thread that is working on it waits for a key that this thread holds."
                + " Have processors, loaders and writers use other keys in one fixed order.");
  }
}
