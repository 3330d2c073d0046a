package dev.recency.races;

import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.LruEntry;
import dev.recency.LruOperations;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import javax.cache.configuration.CacheEntryListenerConfiguration;
import javax.cache.configuration.MutableCacheEntryListenerConfiguration;
import javax.cache.event.CacheEntryCreatedListener;
import javax.cache.event.CacheEntryEvent;
import javax.cache.event.CacheEntryExpiredListener;
import javax.cache.event.CacheEntryRemovedListener;
import javax.cache.event.CacheEntryUpdatedListener;
import javax.cache.event.EventType;

/** Rebuilds a cache from its events. Each must start from the value that the one before left. */
final class Replay<K, V> {
  private final Map<K, V> contents = new ConcurrentHashMap<>();
  private final Queue<String> faults = new ConcurrentLinkedQueue<>();

  /** Returns a listener of every type of event. */
  static <K, V> CacheEntryListenerConfiguration<K, V> listener(
      boolean isSynchronous, Consumer<CacheEntryEvent<? extends K, ? extends V>> action) {
    Listener<K, V> listener = new Listener<>(action);
    return new MutableCacheEntryListenerConfiguration<>(() -> listener, null, true, isSynchronous);
  }

  static <K, V> Map<K, V> contentsOf(LruOperations<K, V> cache) {
    Map<K, V> contents = new HashMap<>();
    for (LruEntry<K, V> entry : cache.entries()) {
      contents.put(entry.key(), entry.value());
    }
    return contents;
  }

  void apply(CacheEntryEvent<? extends K, ? extends V> event) {
    EventType type = event.getEventType();
    boolean stays = type == EventType.CREATED || type == EventType.UPDATED;
    apply(event.getKey(), event.getOldValue(), stays ? event.getValue() : null);
  }

  /** Takes one change, in which null is absence. */
  void apply(K key, V before, V after) {
    V known = after == null ? contents.remove(key) : contents.put(key, after);
    if (!Objects.equals(known, before) && faults.size() < 10) {
      faults.add("%s went from %s to %s while it was %s".formatted(key, before, after, known));
    }
  }

  void checkAgainst(LruOperations<K, V> cache) {
    Map<K, V> actual = contentsOf(cache);
    assertThat(faults).as("events out of order").isEmpty();
    assertThat(contents).as("the events, replayed").isEqualTo(actual);
  }

  private static final class Listener<K, V>
      implements CacheEntryCreatedListener<K, V>,
          CacheEntryUpdatedListener<K, V>,
          CacheEntryRemovedListener<K, V>,
          CacheEntryExpiredListener<K, V> {
    private final Consumer<CacheEntryEvent<? extends K, ? extends V>> action;

    Listener(Consumer<CacheEntryEvent<? extends K, ? extends V>> action) {
      this.action = action;
    }

    @Override
    public void onCreated(Iterable<CacheEntryEvent<? extends K, ? extends V>> events) {
      events.forEach(action);
    }

    @Override
    public void onUpdated(Iterable<CacheEntryEvent<? extends K, ? extends V>> events) {
      events.forEach(action);
    }

    @Override
    public void onRemoved(Iterable<CacheEntryEvent<? extends K, ? extends V>> events) {
      events.forEach(action);
    }

    @Override
    public void onExpired(Iterable<CacheEntryEvent<? extends K, ? extends V>> events) {
      events.forEach(action);
    }
  }
}
