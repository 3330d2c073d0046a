package dev.recency.jcache.sharing;

import java.util.UUID;
import java.util.function.Consumer;
import javax.cache.configuration.CacheEntryListenerConfiguration;
import javax.cache.configuration.Factory;
import javax.cache.configuration.FactoryBuilder;
import javax.cache.configuration.MutableCacheEntryListenerConfiguration;
import javax.cache.event.CacheEntryCreatedListener;
import javax.cache.event.CacheEntryEvent;
import javax.cache.event.CacheEntryEventFilter;
import javax.cache.event.CacheEntryExpiredListener;
import javax.cache.event.CacheEntryListener;
import javax.cache.event.CacheEntryRemovedListener;
import javax.cache.event.CacheEntryUpdatedListener;
import org.jspecify.annotations.Nullable;

/**
 * One registration with the engine: the listener, its factory and its configuration.
 *
 * <p>Hazelcast sends registrations to its members, and a client whose registration they cannot read
 * never connects again once they have restarted. So this is serialized as a name, made of {@code
 * javax.cache}'s classes alone, from which no other node can make a listener.
 */
final class EngineListener
    implements CacheEntryListenerConfiguration<String, String>,
        Factory<CacheEntryListener<? super String, ? super String>>,
        CacheEntryCreatedListener<String, String>,
        CacheEntryUpdatedListener<String, String>,
        CacheEntryRemovedListener<String, String>,
        CacheEntryExpiredListener<String, String> {
  private static final long serialVersionUID = 1;

  private final UUID id = UUID.randomUUID();
  private final boolean wantsOldValues;
  private transient volatile @Nullable Consumer<CacheEntryEvent<?, ?>> target;

  EngineListener(boolean wantsOldValues, Consumer<CacheEntryEvent<?, ?>> target) {
    this.wantsOldValues = wantsOldValues;
    this.target = target;
  }

  /** Passes on no more events, whether or not the engine can still be told so. */
  void retire() {
    target = null;
  }

  boolean isRetired() {
    return target == null;
  }

  @Override
  public Factory<CacheEntryListener<? super String, ? super String>>
      getCacheEntryListenerFactory() {
    return this;
  }

  /**
   * False once retired. Redisson counts the listeners that want old values in Redis, and would take
   * this one off a count that a restart has lost, which cancels its successor.
   */
  @Override
  public boolean isOldValueRequired() {
    return wantsOldValues && !isRetired();
  }

  @Override
  public @Nullable Factory<CacheEntryEventFilter<? super String, ? super String>>
      getCacheEntryEventFilterFactory() {
    return null;
  }

  /** A synchronous listener would have every write wait for the slowest node, or a dead one. */
  @Override
  public boolean isSynchronous() {
    return false;
  }

  @Override
  public CacheEntryListener<String, String> create() {
    return this;
  }

  @Override
  public void onCreated(Iterable<CacheEntryEvent<? extends String, ? extends String>> events) {
    pass(events);
  }

  @Override
  public void onUpdated(Iterable<CacheEntryEvent<? extends String, ? extends String>> events) {
    pass(events);
  }

  @Override
  public void onRemoved(Iterable<CacheEntryEvent<? extends String, ? extends String>> events) {
    pass(events);
  }

  @Override
  public void onExpired(Iterable<CacheEntryEvent<? extends String, ? extends String>> events) {
    pass(events);
  }

  private Object writeReplace() {
    return new MutableCacheEntryListenerConfiguration<String, String>(
        nameOnly(Envelope.VERSION + id), null, false, false);
  }

  @SuppressWarnings("unchecked") // it makes no listener
  private static <T> Factory<T> nameOnly(String name) {
    return (Factory<T>) new FactoryBuilder.SingletonFactory<>(name);
  }

  private void pass(Iterable<? extends CacheEntryEvent<?, ?>> events) {
    var current = target;
    if (current != null) {
      events.forEach(current);
    }
  }
}
