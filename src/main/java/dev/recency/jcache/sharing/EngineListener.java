package dev.recency.jcache.sharing;

import java.util.UUID;
import java.util.function.Consumer;
import javax.cache.configuration.CacheEntryListenerConfiguration;
import javax.cache.configuration.Factory;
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
 * <p>Hazelcast serializes a registration and hands it to other nodes. Such a twin equals the
 * original, so that it can be deregistered, but it has no target and does nothing. The class's name
 * and serial form are therefore part of the format.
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
  private transient volatile @Nullable Consumer<CacheEntryEvent<?, ?>> target;

  EngineListener(Consumer<CacheEntryEvent<?, ?>> target) {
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
    return !isRetired();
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

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof EngineListener that && id.equals(that.id);
  }

  @Override
  public int hashCode() {
    return id.hashCode();
  }

  private void pass(Iterable<? extends CacheEntryEvent<?, ?>> events) {
    var current = target;
    if (current != null) {
      events.forEach(current);
    }
  }
}
