package dev.recency.jcache.events;

import static java.util.Objects.requireNonNull;

import dev.recency.RemovalCause;
import dev.recency.core.keys.Change;
import dev.recency.jcache.copying.Copier;
import dev.recency.jcache.operations.Unwrapping;
import javax.cache.Cache;
import javax.cache.event.CacheEntryEvent;
import javax.cache.event.EventType;
import org.jspecify.annotations.Nullable;

/**
 * A change as one listener sees it. By value, it copies only what is asked for. Unless it is a
 * creation, it has the old value and unwraps to its {@link RemovalCause}.
 */
final class Event<K, V> extends CacheEntryEvent<K, V> {
  private static final long serialVersionUID = 1;

  private final transient Change<K, Object> change;
  private final transient Copier copier;

  Event(Cache<K, V> source, EventType type, Change<K, Object> change, Copier copier) {
    super(source, type);
    this.change = change;
    this.copier = copier;
  }

  static RemovalCause causeOf(Change<?, ?> change) {
    return RemovalCause.valueOf(change.kind().name());
  }

  @Override
  public K getKey() {
    return copier.copy(change.key());
  }

  /** For an entry that left, JSR-107 1.1 has this return the old value. */
  @Override
  public V getValue() {
    Object value = change.newValue();
    return copier.thaw(value != null ? value : requireNonNull(change.oldValue()));
  }

  @Override
  public @Nullable V getOldValue() {
    Object value = change.oldValue();
    return value == null ? null : copier.<V>thaw(value);
  }

  @Override
  public boolean isOldValueAvailable() {
    return change.oldValue() != null;
  }

  @Override
  public <T> T unwrap(Class<T> type) {
    boolean wantsCause = type == RemovalCause.class && isOldValueAvailable();
    return Unwrapping.unwrap(wantsCause ? causeOf(change) : this, type);
  }

  @Override
  public String toString() {
    return getEventType() + " " + getKey();
  }
}
