package dev.recency.core;

import dev.recency.core.Activity.Turn;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The changes that one thread made under the lock, which it delivers after unlocking.
 *
 * <p>Each change waits for the earlier changes of its key. Those were made earlier under the same
 * lock, so such waits form no cycle by themselves. One that user code closes, such as a listener
 * writing the key that it is being told of, is not entered: the change is left to the thread ahead.
 */
final class Outbox<K, V> implements Waits.Delivery {
  private final Activities<K, V> activities;
  private final Observer<K, V> observer;
  private @Nullable List<Turn<K, V>> turns;
  private @Nullable List<Map.Entry<K, V>> victims;
  private int evictions;

  Outbox(Activities<K, V> activities, Observer<K, V> observer) {
    this.activities = activities;
    this.observer = observer;
  }

  /** Has the evicted entries added to a list. */
  void collectVictims(@Nullable List<Map.Entry<K, V>> list) {
    victims = list;
  }

  int evictions() {
    return evictions;
  }

  boolean isEmpty() {
    return turns == null;
  }

  /** Takes a change, under the lock, while the node is still in the table. */
  void post(Change.Kind kind, Node<K, V> node, @Nullable V oldValue, @Nullable V newValue) {
    if (kind == Change.Kind.EVICTED) {
      evictions++;
      if (victims != null && oldValue != null) {
        victims.add(Map.entry(node.key, oldValue));
      }
    }
    if (observer.wants(kind)) {
      if (turns == null) {
        turns = new ArrayList<>(2);
        Waits.hold(this);
      }
      turns.add(
          activities.pin(node).enqueue(new Change<>(kind, node.key, oldValue, newValue), this));
    }
  }

  /** Delivers every change, whatever the observer throws, and then throws the first failure. */
  void deliver() {
    List<Turn<K, V>> pending = turns;
    if (pending == null) {
      return;
    }
    turns = null;
    Failures failures = new Failures();
    try {
      for (Turn<K, V> own : pending) {
        for (var turn = await(own) ? own : null; turn != null; turn = activities.finish(turn)) {
          Change<K, V> change = turn.change;
          failures.attempt(() -> observer.onChange(change));
        }
      }
    } finally {
      Waits.release(this);
    }
    failures.attempt(observer::afterChanges);
    failures.throwFirst();
  }

  /** Returns true when it is the change's turn, or false if it was left to another delivery. */
  private boolean await(Turn<K, V> turn) {
    while (true) {
      Turn<K, V> first = turn.activity.first;
      if (first == turn || first == null) {
        return true;
      }
      BooleanSupplier advanced = () -> turn.activity.first != first;
      if (!Waits.spin(advanced) && !Waits.awaitOrYield(first.courier, advanced)) {
        return !activities.abandon(turn);
      }
    }
  }
}
