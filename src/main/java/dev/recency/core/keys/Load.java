package dev.recency.core.keys;

import dev.recency.core.support.Failures;
import dev.recency.core.table.Node;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One key's load, run by one call, whose outcome others can wait for.
 *
 * <p>It is not a claim. A write to the key does not wait for it but <i>revokes</i> it, and then its
 * value is returned but not stored. A load that stores its value revokes those that began before
 * it, and no others; one that fails revokes none.
 *
 * <p>A load that waits for a future is <i>detached</i>: it outlives its call, and another ends it.
 */
public final class Load<K, V> extends Hold implements Awaited {
  /** The key as the load's starter gave it. */
  public final K key;

  /** The next older load of the key that is not revoked. Guarded by the lock. */
  @Nullable Load<K, V> olderOfKey;

  /** False only while this is among its key's loads, so also true once it has ended. */
  volatile boolean isRevoked = true;

  private final BusyKeys<K, V> keys;
  private final BusyKey<K, V> busy;
  private final Waiters waiters = new Waiters();

  /** What the key had when the load began. */
  private final @Nullable V former;

  private volatile boolean isSeen;

  /** The call that is working on it, if any is. */
  private volatile @Nullable Call runner;

  private boolean isDetached;

  /** Null once they have been taken. Guarded by this object's monitor. */
  private @Nullable List<Runnable> sequels = new ArrayList<>(0);

  // These are published by the write of isDone.
  private boolean wasInterrupted;
  private @Nullable V value;
  private @Nullable Throwable failure;
  private volatile boolean isDone;

  private Load(BusyKeys<K, V> keys, BusyKey<K, V> busy, K key, Call call) {
    super(call);
    this.keys = keys;
    this.busy = busy;
    this.key = key;
    this.runner = call;
    this.former = busy.node.value();
  }

  /** Begins a load under the lock, for a node that the call has claimed. */
  static <K, V> Load<K, V> begin(BusyKeys<K, V> keys, Node<K, V> node, K key, Call call) {
    BusyKey<K, V> busy = keys.pin(node);
    Load<K, V> load = new Load<>(keys, busy, key, call);
    load.join();
    load.olderOfKey = busy.newestLoad;
    load.isRevoked = false;
    busy.newestLoad = load;
    return load;
  }

  /** Returns whether the value must not be stored. While the key is claimed, this is settled. */
  public boolean isRevoked() {
    return isRevoked;
  }

  /** Returns whether the outcome is there. */
  public boolean isDone() {
    return isDone;
  }

  /** Returns whether the calling thread runs this load. */
  public boolean isRunByCaller() {
    Call present = runner;
    return present != null && present.isOfCurrentThread();
  }

  /** Lets the load outlive the call that began it. Only that call does this. */
  public void detach() {
    isDetached = true;
    runner = null;
  }

  /** Tells the call that began the load whether it has been detached. */
  public boolean isDetached() {
    return isDetached;
  }

  /** Has a call take a detached load up, so that a deadlock through it is seen. */
  public void resume(Call successor) {
    runner = successor;
  }

  /** Gives the waiters a failure, unless they have had a value. */
  public void fail(Throwable thrown) {
    if (!isDone) {
      failure = thrown;
    }
    end();
  }

  /** Has a step run once the load is done and its call is over, which may be at once. */
  public void afterwards(Runnable sequel) {
    synchronized (this) {
      if (sequels != null) {
        sequels.add(sequel);
        return;
      }
    }
    sequel.run();
  }

  /** Returns the steps that are now due. Later ones run by themselves. */
  public synchronized List<Runnable> takeSequels() {
    List<Runnable> due = sequels;
    sequels = null;
    return due == null ? List.of() : due;
  }

  /** Takes what the loader gave, which is null for none. */
  public void setValue(@Nullable V loaded) {
    value = loaded;
  }

  /** Notes that the store has the value, or that a caller is going to get it. */
  public void markSeen() {
    isSeen = true;
  }

  /** Returns the value of the finished load, if it is new and has gone to nobody. */
  @SuppressWarnings("ReferenceEquality")
  public @Nullable V unseenValue() {
    return isSeen || value == former ? null : value;
  }

  /** Returns whether the finished load failed because its caller was interrupted or cancelled. */
  public boolean wasCalledOff() {
    return failure != null && (wasInterrupted || Failures.isCancellation(failure));
  }

  /** Returns what the finished load gave, or throws what it threw. */
  public @Nullable V outcome() {
    if (failure != null) {
      throw Failures.rethrow(failure);
    }
    return value;
  }

  @Override
  public boolean isOverOrWillWake(Waiter waiter) {
    waiters.add(waiter);
    return isDone;
  }

  @Override
  public @Nullable Call blocker() {
    return isDone ? null : runner;
  }

  @Override
  void drop(@Nullable Throwable failureOfCall) {
    if (isDetached) {
      return;
    } else if (!isDone) {
      failure = failureOfCall;
      wasInterrupted = Thread.currentThread().isInterrupted();
    }
    end();
  }

  /** Lets the waiters go. */
  public void end() {
    if (!isRevoked) {
      keys.lock.run(
          () -> {
            unlink();
            keys.settle(busy.node);
          });
    }
    isDone = true;
    waiters.wakeAll();
  }

  private void unlink() {
    if (busy.newestLoad == this) {
      busy.newestLoad = olderOfKey;
    }
    for (Load<K, V> newer = busy.newestLoad; newer != null; newer = newer.olderOfKey) {
      if (newer.olderOfKey == this) {
        newer.olderOfKey = olderOfKey;
      }
    }
    isRevoked = true;
  }

  /** Revokes, under the lock, a key's loads from one of them on, or all if that is null. */
  static <K, V> void revoke(BusyKey<K, V> busy, @Nullable Load<K, V> from) {
    Load<K, V> newer = null;
    Load<K, V> load = busy.newestLoad;
    for (; from != null && load != null && load != from; load = load.olderOfKey) {
      newer = load;
    }
    if (newer == null) {
      busy.newestLoad = null;
    } else {
      newer.olderOfKey = null;
    }
    for (; load != null; load = load.olderOfKey) {
      load.isRevoked = true;
    }
  }
}
