package dev.recency.core.keys;

import dev.recency.core.support.Failures;
import org.jspecify.annotations.Nullable;

/**
 * A change that was made under the lock, and that its call delivers after unlocking. It stands in
 * two queues: its call's and its key's.
 *
 * <p>It waits for the earlier changes of its key. Those were made earlier under the same lock, so
 * such waits form no cycle by themselves. One that user code closes, such as a listener writing the
 * key that it is being told of, is not entered: the change is <i>abandoned</i> to the call ahead.
 */
final class PendingEvent<K, V> implements Awaited {
  final Observer<K, V> observer;
  @Nullable PendingEvent<?, ?> nextOfCall;

  private final BusyKeys<K, V> keys;
  private final BusyKey<K, V> key;
  private final Change<K, V> change;

  /** A call of the thread that delivers it. Fixed once it is its key's first. */
  private Call courier;

  // Guarded by the lock.
  private @Nullable PendingEvent<K, V> nextOfKey;
  private boolean isAbandoned;

  PendingEvent(
      BusyKeys<K, V> keys,
      BusyKey<K, V> key,
      Change<K, V> change,
      Observer<K, V> observer,
      Call courier) {
    this.keys = keys;
    this.key = key;
    this.change = change;
    this.observer = observer;
    this.courier = courier;
  }

  /** Joins both queues, under the lock. It calls no method, so it does both or neither. */
  void enqueue() {
    if (courier.firstEvent == null || courier.lastEvent == null) {
      courier.firstEvent = this;
    } else {
      courier.lastEvent.nextOfCall = this;
    }
    courier.lastEvent = this;
    if (key.lastEvent == null) {
      key.firstEvent = this;
    } else {
      key.lastEvent.nextOfKey = this;
    }
    key.lastEvent = this;
  }

  /** Delivers or abandons this, the first of a call's changes. */
  void deliver(Call call, Failures failures) {
    boolean hasTurn = hasTurn() || Waiter.spin(this::hasTurn) || Waiter.awaitOrYield(this);
    if (hasTurn || !keys.lock.call(() -> tryAbandon(call))) {
      try {
        observer.onChange(change);
      } catch (Throwable failure) {
        failures.add(failure);
      }
      keys.lock.run(() -> passTurn(call));
    }
  }

  /** Gives up this, the first of an orphan's changes. */
  void drop(Call orphan) {
    keys.lock.run(
        () -> {
          if (!tryAbandon(orphan)) {
            passTurn(orphan);
          }
        });
  }

  @Override
  public boolean isOverOrWillWake(Waiter waiter) {
    return hasTurn();
  }

  @Override
  public @Nullable Call blocker() {
    PendingEvent<K, V> first = key.firstEvent;
    return first == null || first == this ? null : first.courier;
  }

  private boolean hasTurn() {
    return key.firstEvent == this;
  }

  private boolean tryAbandon(Call call) {
    if (key.firstEvent != this) {
      isAbandoned = true;
      call.firstEvent = nextOfCall;
    }
    return isAbandoned;
  }

  /** Leaves both queues. If the key's next change was abandoned, it takes this one's place. */
  private void passTurn(Call call) {
    PendingEvent<K, V> next = nextOfKey;
    call.firstEvent = nextOfCall;
    if (next == null) {
      key.lastEvent = null;
    } else if (next.isAbandoned) {
      next.isAbandoned = false;
      next.courier = call;
      next.nextOfCall = nextOfCall;
      call.firstEvent = next;
      call.lastEvent = call.lastEvent == this ? next : call.lastEvent;
    }
    key.firstEvent = next;
    // Whatever its courier waits for, that wait may now be in a cycle.
    Waiter waiter = next == null ? null : next.courier.waiter();
    if (waiter != null) {
      waiter.wake();
    }
    keys.settle(key.node);
  }
}
