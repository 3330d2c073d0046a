package dev.recency.jcache.events;

import dev.recency.RemovalListener;
import dev.recency.core.keys.Change;
import dev.recency.core.keys.Observer;
import dev.recency.core.support.Failures;
import dev.recency.jcache.copying.Copier;
import java.lang.System.Logger.Level;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import javax.cache.Cache;
import javax.cache.configuration.CacheEntryListenerConfiguration;
import javax.cache.event.EventType;
import org.jspecify.annotations.Nullable;

/** Passes each change of one cache to its listeners. Any thread may call. */
public final class Dispatcher<K, V> implements Observer<K, Object> {
  private final String label;
  private final Cache<K, V> source;
  private final Copier copier;
  private final @Nullable EventType evictionType;
  private final @Nullable RemovalListener<? super K, ? super V> removalListener;
  private final Executor executor;
  private final CopyOnWriteArrayList<Subscription<K, V>> subscriptions =
      new CopyOnWriteArrayList<>();

  private final Gate gate = new Gate();

  /** Spares a write to a cache without listeners from looking at the list. */
  private volatile boolean hasHadListeners;

  private volatile boolean isClosed;

  /** Starts with no JCache listeners. An eviction becomes {@code evictionType}, or no event. */
  public Dispatcher(
      String label,
      Cache<K, V> source,
      Copier copier,
      @Nullable EventType evictionType,
      @Nullable RemovalListener<? super K, ? super V> removalListener,
      Executor executor) {
    this.label = label;
    this.source = source;
    this.copier = copier;
    this.evictionType = evictionType;
    this.removalListener = removalListener;
    this.executor = executor;
    this.hasHadListeners = removalListener != null;
  }

  /** Adds a listener, or throws {@link IllegalArgumentException} if it is there already. */
  public void register(CacheEntryListenerConfiguration<K, V> configuration) {
    hasHadListeners = true;
    // Checked first too, since a refused twin would close a listener that it shares with the first.
    if (configurations().contains(configuration)
        || !subscriptions.addIfAbsent(new Subscription<>(label, configuration, executor, gate))) {
      throw new IllegalArgumentException(
          label + " already has this listener configuration. Deregister it first.");
    }
    if (isClosed) {
      subscriptions.forEach(this::end);
    }
  }

  /** Takes a listener off, and closes it once it has had the events so far. */
  public void deregister(CacheEntryListenerConfiguration<K, V> configuration) {
    for (Subscription<K, V> subscription : subscriptions) {
      if (subscription.configuration().equals(configuration)) {
        end(subscription);
      }
    }
  }

  /** Returns the registered listeners' configurations. */
  public List<CacheEntryListenerConfiguration<K, V>> configurations() {
    return subscriptions.stream().map(Subscription::configuration).toList();
  }

  /** Deregisters every listener. When this returns, no call of one begins any more. */
  public void close() {
    isClosed = true;
    subscriptions.forEach(this::end);
    int late = gate.shut();
    if (late > 0) {
      System.getLogger("dev.recency")
          .log(
              Level.WARNING,
              "%s has closed before its asynchronous listeners were through, and drops up to %d events"
                  .formatted(label, late));
    }
  }

  @Override
  public boolean wants(Change.Kind kind) {
    if (!hasHadListeners) {
      return false;
    } else if (removalListener != null && kind != Change.Kind.CREATED) {
      return true;
    }
    EventType type = typeOf(kind);
    for (Subscription<K, V> subscription : subscriptions) {
      if (type != null && subscription.listensTo(type)) {
        return true;
      }
    }
    return false;
  }

  @Override
  public boolean wantsNothing() {
    return !hasHadListeners;
  }

  @Override
  public void onChange(Change<K, Object> change) {
    Failures failures = new Failures();
    EventType type = typeOf(change.kind());
    // An expiry is nobody's doing, so whoever happens to find it does not pay for a bad listener.
    boolean blamesCaller = change.kind() != Change.Kind.EXPIRED;
    for (Subscription<K, V> subscription : subscriptions) {
      if (type != null && subscription.listensTo(type)) {
        failures.attempt(
            () -> subscription.accept(new Event<>(source, type, change, copier), blamesCaller));
      }
    }
    failures.attempt(() -> tellRemovalListener(change));
    failures.throwFirst();
  }

  @Override
  public void onUnseen(Change<K, Object> dropped) {
    tellRemovalListener(dropped);
  }

  @Override
  public void afterChanges() {
    subscriptions.forEach(Subscription::awaitRoom);
  }

  private void tellRemovalListener(Change<K, Object> change) {
    Object left = change.departed();
    try {
      if (removalListener != null && left != null) {
        K key = copier.copy(change.key());
        V value = copier.thaw(left);
        gate.pass(() -> removalListener.onRemoval(key, value, Event.causeOf(change)));
      }
    } catch (Exception e) {
      System.getLogger("dev.recency")
          .log(Level.WARNING, label + " has a removal listener that failed", e);
    }
  }

  @SuppressWarnings("ReferenceEquality") // an equal one may have been registered since
  private void end(Subscription<K, V> subscription) {
    if (subscriptions.removeIf(other -> other == subscription)) {
      subscription.close();
    }
  }

  private @Nullable EventType typeOf(Change.Kind kind) {
    return switch (kind) {
      case CREATED -> EventType.CREATED;
      case REPLACED -> EventType.UPDATED;
      case REMOVED -> EventType.REMOVED;
      case EXPIRED -> EventType.EXPIRED;
      case EVICTED -> evictionType;
      case CLEARED -> null;
    };
  }
}
