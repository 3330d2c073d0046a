package dev.recency.behaviour;

import java.io.Closeable;
import java.util.Collection;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import javax.cache.configuration.FactoryBuilder.SingletonFactory;
import javax.cache.configuration.MutableCacheEntryListenerConfiguration;
import javax.cache.event.CacheEntryCreatedListener;
import javax.cache.event.CacheEntryEvent;
import javax.cache.event.CacheEntryExpiredListener;
import javax.cache.event.CacheEntryRemovedListener;
import javax.cache.event.CacheEntryUpdatedListener;

/** Notes every event, as in {@code CREATED a=A} or {@code UPDATED a=A>B}, and then runs a hook. */
final class Listener<K, V>
    implements CacheEntryCreatedListener<K, V>,
        CacheEntryUpdatedListener<K, V>,
        CacheEntryRemovedListener<K, V>,
        CacheEntryExpiredListener<K, V>,
        Closeable {
  final Collection<String> events = new ConcurrentLinkedQueue<>();
  volatile Consumer<CacheEntryEvent<? extends K, ? extends V>> onEvent = event -> {};
  volatile boolean isClosed;

  MutableCacheEntryListenerConfiguration<K, V> synchronous() {
    return configuration(true);
  }

  MutableCacheEntryListenerConfiguration<K, V> asynchronous() {
    return configuration(false);
  }

  MutableCacheEntryListenerConfiguration<K, V> configuration(boolean isSynchronous) {
    return new MutableCacheEntryListenerConfiguration<>(
        new SingletonFactory<>(this), null, true, isSynchronous);
  }

  @Override
  public void onCreated(Iterable<CacheEntryEvent<? extends K, ? extends V>> batch) {
    batch.forEach(event -> hear(event, "" + event.getValue()));
  }

  @Override
  public void onUpdated(Iterable<CacheEntryEvent<? extends K, ? extends V>> batch) {
    batch.forEach(event -> hear(event, event.getOldValue() + ">" + event.getValue()));
  }

  @Override
  public void onRemoved(Iterable<CacheEntryEvent<? extends K, ? extends V>> batch) {
    batch.forEach(event -> hear(event, "" + event.getOldValue()));
  }

  @Override
  public void onExpired(Iterable<CacheEntryEvent<? extends K, ? extends V>> batch) {
    onRemoved(batch);
  }

  @Override
  public void close() {
    isClosed = true;
  }

  private void hear(CacheEntryEvent<? extends K, ? extends V> event, String values) {
    events.add(event.getEventType() + " " + event.getKey() + "=" + values);
    onEvent.accept(event);
  }
}
