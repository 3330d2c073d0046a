package dev.recency;

import dev.recency.core.keys.Change;
import dev.recency.core.keys.Observer;
import java.lang.System.Logger.Level;
import org.jspecify.annotations.Nullable;

/** Tells an {@link LruCache}'s removal listener of the values that leave. */
final class Departures<K, V extends @Nullable Object> implements Observer<K, Object> {
  private final RemovalListener<? super K, ? super V> listener;

  Departures(RemovalListener<? super K, ? super V> listener) {
    this.listener = listener;
  }

  @Override
  public boolean wants(Change.Kind kind) {
    return kind != Change.Kind.CREATED;
  }

  @Override
  public void onChange(Change<K, Object> change) {
    Object left = change.departed();
    try {
      if (left != null) {
        RemovalCause cause = RemovalCause.valueOf(change.kind().name());
        listener.onRemoval(change.key(), Nulls.<V>unmaskPresent(left), cause);
      }
    } catch (Exception e) {
      System.getLogger("dev.recency").log(Level.WARNING, "A cache's removal listener failed", e);
    }
  }

  @Override
  public void onUnseen(Change<K, Object> dropped) {
    onChange(dropped);
  }
}
