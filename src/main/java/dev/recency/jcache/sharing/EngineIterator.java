package dev.recency.jcache.sharing;

import static java.util.Objects.requireNonNull;

import dev.recency.jcache.operations.Codec;
import dev.recency.jcache.operations.Pair;
import dev.recency.jcache.sharing.WireFormat.Payload;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javax.cache.Cache;
import org.jspecify.annotations.Nullable;

/** One thread's lazy walk over the engine's entries. Each is a hit and an access, and no copy. */
final class EngineIterator<K, V> implements Iterator<Cache.Entry<K, V>> {
  private final NodeState<K> state;
  private final Codec<K, V> codec;
  private final Renewals<K> renewals;
  private final Consumer<K> remover;
  private final Iterator<Found<K>> live;
  private @Nullable K returned;

  /** An envelope with its key. */
  record Found<K>(K key, Envelope envelope) {}

  EngineIterator(NodeState<K> state, Codec<K, V> codec, Renewals<K> renewals, Consumer<K> remover) {
    this.state = state;
    this.codec = codec;
    this.renewals = renewals;
    this.remover = remover;
    this.live = found(state, envelope -> envelope.isLive(state.clocks.wall())).iterator();
  }

  /** Returns the wanted envelopes whose keys this node can read, each key once. */
  static <K> Stream<Found<K>> found(NodeState<K> state, Predicate<Envelope> wanted) {
    Set<String> met = new HashSet<>();
    return state
        .connection
        .scan()
        .mapMulti(
            (stored, sink) -> {
              Envelope envelope = Envelope.parse(state.label, stored.getValue());
              boolean isNew = wanted.test(envelope) && met.add(stored.getKey());
              K key = isNew ? state.wire.<K>keyOf(envelope) : null;
              if (key != null) {
                sink.accept(new Found<>(key, envelope));
              }
            });
  }

  @Override
  public boolean hasNext() {
    return live.hasNext();
  }

  @Override
  public Cache.Entry<K, V> next() {
    Found<K> found = live.next();
    // Time has passed since hasNext. What it saw is returned only if nothing live is left.
    while (!found.envelope.isLive(state.clocks.wall()) && live.hasNext()) {
      found = live.next();
    }
    state.counters.countRead(true);
    renewals.onAccess(found.key, found.envelope.stamp(), found.envelope.times());
    returned = found.key;
    return new Pair<>(
        codec.copyKey(found.key), codec.thaw(requireNonNull(Payload.of(found.envelope))));
  }

  @Override
  public void remove() {
    K key = returned;
    if (key == null) {
      throw new IllegalStateException("Each remove() needs a next() before it");
    }
    returned = null;
    remover.accept(key);
  }
}
