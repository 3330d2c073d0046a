package dev.recency.jcache.sharing;

import dev.recency.jcache.operations.Draft;
import dev.recency.jcache.operations.EntryIterator;
import dev.recency.jcache.operations.Operations;
import dev.recency.jcache.sharing.WireFormat.Payload;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The engine's entries, as a walk meets them. None becomes a copy. For any thread. */
record EngineEntries<K>(NodeState<K> state, Renewals<K> renewals, Writes<K, ?> writes)
    implements EntryIterator.Ground<K, EngineEntries.Found<K>> {
  /** An envelope with its key, and with its value if that was asked for. */
  record Found<K>(K key, Envelope envelope, @Nullable Payload value) {}

  /** Returns the envelopes whose keys this node can read, but for tombstones, each key once. */
  Stream<Found<K>> walk(boolean withValues) {
    Set<String> met = new HashSet<>();
    return state
        .connection
        .scan()
        .mapMulti(
            (stored, sink) -> {
              Envelope envelope = Envelope.parse(state.label, stored.getValue());
              boolean isWanted =
                  withValues ? envelope.isLive(state.clocks.wall()) : !envelope.isTombstone();
              K key = isWanted && met.add(stored.getKey()) ? state.wire.<K>keyOf(envelope) : null;
              if (key != null) {
                sink.accept(
                    new Found<>(key, envelope, withValues ? state.wire.readable(envelope) : null));
              }
            });
  }

  @Override
  public K key(Found<K> met) {
    return met.key;
  }

  @Override
  public @Nullable Object stored(Found<K> met) {
    return met.envelope.isLive(state.clocks.wall()) ? met.value : null;
  }

  @Override
  public void visit(Found<K> met) {
    state.counters.countRead(true);
    renewals.onAccess(met.key, met.envelope.stamp(), met.envelope.times());
  }

  @Override
  public void remove(Found<K> met) {
    writes.apply(met.key, Operations.Kind.WRITE, Draft::delete);
  }
}
