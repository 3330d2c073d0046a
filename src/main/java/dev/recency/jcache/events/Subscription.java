package dev.recency.jcache.events;

import java.lang.System.Logger.Level;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import javax.cache.configuration.CacheEntryListenerConfiguration;
import javax.cache.event.CacheEntryCreatedListener;
import javax.cache.event.CacheEntryEvent;
import javax.cache.event.CacheEntryEventFilter;
import javax.cache.event.CacheEntryExpiredListener;
import javax.cache.event.CacheEntryListener;
import javax.cache.event.CacheEntryListenerException;
import javax.cache.event.CacheEntryRemovedListener;
import javax.cache.event.CacheEntryUpdatedListener;
import javax.cache.event.EventType;
import org.jspecify.annotations.Nullable;

/** One registered listener with its filter. Two are equal if their configurations are. */
final class Subscription<K, V> {
  private final String label;
  private final CacheEntryListenerConfiguration<K, V> configuration;
  private final Resources resources;
  private final CacheEntryListener<K, V> listener;
  private final @Nullable CacheEntryEventFilter<? super K, ? super V> filter;

  /** Null for a synchronous listener. */
  private final @Nullable Mailbox mailbox;

  private final Gate gate;

  /** The events that it has taken and not finished, and one for being registered. */
  private final AtomicInteger uses = new AtomicInteger(1);

  /** A change that is on its way through the listeners may still find this one in its list. */
  private volatile boolean isClosed;

  @SuppressWarnings("unchecked") // a listener only takes keys and values
  Subscription(
      String label,
      CacheEntryListenerConfiguration<K, V> configuration,
      Executor executor,
      Gate gate) {
    this.label = label;
    this.gate = gate;
    this.configuration = configuration;
    this.resources = new Resources(label);
    var listenerFactory = configuration.getCacheEntryListenerFactory();
    var filterFactory = configuration.getCacheEntryEventFilterFactory();
    if (listenerFactory == null) {
      throw new IllegalArgumentException(label + " got a listener configuration with no factory");
    }
    try {
      listener = (CacheEntryListener<K, V>) resources.create(listenerFactory, "listener");
      filter = filterFactory == null ? null : resources.create(filterFactory, "filter");
    } catch (RuntimeException | Error failure) {
      resources.close();
      throw failure;
    }
    mailbox = configuration.isSynchronous() ? null : new Mailbox(executor);
  }

  CacheEntryListenerConfiguration<K, V> configuration() {
    return configuration;
  }

  boolean listensTo(EventType type) {
    return switch (type) {
      case CREATED -> listener instanceof CacheEntryCreatedListener;
      case UPDATED -> listener instanceof CacheEntryUpdatedListener;
      case REMOVED -> listener instanceof CacheEntryRemovedListener;
      case EXPIRED -> listener instanceof CacheEntryExpiredListener;
    };
  }

  /** Calls the listener or queues the call. A failure that reaches no caller is logged. */
  void accept(Event<K, V> event, boolean blamesCaller) {
    if (isClosed || uses.getAndUpdate(count -> count == 0 ? 0 : count + 1) == 0) {
      return;
    }
    if (mailbox != null) {
      mailbox.post(gate.expect(() -> deliver(event, false)));
    } else {
      deliver(event, blamesCaller);
    }
  }

  void awaitRoom() {
    if (mailbox != null) {
      mailbox.awaitRoom();
    }
  }

  /** Takes no more events, and closes the listener after the last. It is called once. */
  void close() {
    isClosed = true;
    release();
  }

  private void release() {
    if (uses.decrementAndGet() == 0) {
      resources.close();
    }
  }

  private void deliver(Event<K, V> event, boolean blamesCaller) {
    try {
      call(event);
    } catch (Throwable failure) {
      if (!blamesCaller) {
        System.getLogger("dev.recency").log(Level.WARNING, describeFailure(event), failure);
      } else if (failure instanceof Error || failure instanceof CacheEntryListenerException) {
        throw failure;
      } else {
        throw new CacheEntryListenerException(describeFailure(event), failure);
      }
    } finally {
      release();
    }
  }

  private void call(Event<K, V> event) {
    gate.pass(
        () -> {
          if (filter == null) {
            tell(event);
          } else if (filter.evaluate(event)) {
            gate.pass(() -> tell(event)); // the filter may have outlasted a close
          }
        });
  }

  private void tell(Event<K, V> event) {
    List<CacheEntryEvent<? extends K, ? extends V>> events = List.of(event);
    switch (event.getEventType()) {
      case CREATED -> ((CacheEntryCreatedListener<K, V>) listener).onCreated(events);
      case UPDATED -> ((CacheEntryUpdatedListener<K, V>) listener).onUpdated(events);
      case REMOVED -> ((CacheEntryRemovedListener<K, V>) listener).onRemoved(events);
      case EXPIRED -> ((CacheEntryExpiredListener<K, V>) listener).onExpired(events);
    }
  }

  private String describeFailure(Event<K, V> event) {
    return "%s has a listener, %s, that failed on a %s event. The change stands."
        .formatted(label, listener.getClass().getName(), event.getEventType());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Subscription<?, ?> that && configuration.equals(that.configuration);
  }

  @Override
  public int hashCode() {
    return configuration.hashCode();
  }
}
