package dev.recency.jcache.sharing;

import dev.recency.core.Counters;
import dev.recency.core.Store;
import dev.recency.core.StoreSpec;
import dev.recency.core.keys.Change;
import dev.recency.core.keys.Observer;
import dev.recency.core.support.Failures;
import dev.recency.core.time.Lifetimes;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Executor;

/** The state of one shared cache on one node, which the classes of this package work on. */
final class NodeState<K> {
  final String label;
  final WireFormat wire;
  final Clocks clocks;
  final Lifetimes lifetimes;
  final long refreshAfter;
  final Executor reloads;
  final Observer<K, Object> listeners;
  final Stamps stamps = new Stamps();
  final Counters counters = new Counters();
  final Copies<K> copies;
  final Invalidator<K> invalidator;
  final ExpirySchedule<K> schedule;
  final EngineConnection connection;

  /**
   * Holds nothing. Its claims are the {@link KeyTransaction}s, and each transaction's changes pass
   * through it as a value, which is how they reach the listeners in order and after the key is
   * free.
   */
  final Store<K, Object> keyLocks;

  /** Holds nothing. Its loads let the threads that miss one key share one call of the loader. */
  final Store<K, Object> loadsInFlight;

  /** What one transaction changed, in order. */
  record Changes<K>(List<Change<K, Object>> list) {}

  NodeState(
      Engine engine, String name, StoreSpec<K, Object> spec, WireFormat wire, long maxStaleness) {
    this.label = spec.label;
    this.wire = wire;
    this.clocks = new Clocks(spec.clock);
    this.lifetimes = spec.lifetimes;
    this.refreshAfter = spec.refreshAfter;
    Executor executor = Objects.requireNonNullElse(spec.executor, spec.background);
    this.reloads = spec.newLoadQueue();
    this.listeners = spec.observer;
    this.keyLocks = emptyStore(spec, new Relay<>(listeners));
    this.loadsInFlight = emptyStore(spec, Observer.none());
    this.schedule = new ExpirySchedule<>(plainSpec(spec), clocks);
    this.copies = new Copies<>(spec, wire, clocks, maxStaleness, counters);
    this.invalidator = new Invalidator<>(loadsInFlight, copies);
    var events =
        new RemoteEvents<K>(
            label, wire, stamps, clocks, copies, invalidator, schedule, listeners, executor);
    this.connection = new EngineConnection(engine, label, name, stamps, events);
  }

  private static <K> Store<K, Object> emptyStore(
      StoreSpec<K, Object> like, Observer<K, Object> observer) {
    StoreSpec<K, Object> spec = plainSpec(like);
    spec.capacity = 0;
    spec.observer = observer;
    return new Store<>(spec);
  }

  private static <K> StoreSpec<K, Object> plainSpec(StoreSpec<K, Object> like) {
    StoreSpec<K, Object> spec = new StoreSpec<>();
    spec.label = like.label;
    spec.clock = like.clock;
    spec.keyCopier = like.keyCopier;
    spec.deadlock = like.deadlock;
    spec.background = like.background;
    return spec;
  }

  private record Relay<K>(Observer<K, Object> listeners) implements Observer<K, Object> {
    @Override
    public boolean wants(Change.Kind kind) {
      return kind == Change.Kind.CREATED;
    }

    @Override
    public void onChange(Change<K, Object> carrier) {
      Failures failures = new Failures();
      if (carrier.newValue() instanceof Changes<?> changes) {
        for (Change<?, Object> change : changes.list) {
          var keyed =
              new Change<>(change.kind(), carrier.key(), change.oldValue(), change.newValue());
          failures.attempt(() -> listeners.onChange(keyed));
        }
      }
      failures.throwFirst();
    }

    @Override
    public void afterChanges() {
      listeners.afterChanges();
    }
  }
}
