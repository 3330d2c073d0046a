package dev.recency.core.keys;

import org.jspecify.annotations.Nullable;

/**
 * What happened to one key.
 *
 * @param oldValue the value that left, null for a creation
 * @param newValue the value that came, null unless this is a creation or an update
 */
public record Change<K, V>(Kind kind, K key, @Nullable V oldValue, @Nullable V newValue) {
  /** How an entry comes, changes and goes. All but the first are named as the removal causes. */
  public enum Kind {
    CREATED,
    REPLACED,
    REMOVED,
    EVICTED,
    EXPIRED,
    CLEARED
  }

  /** Returns the value that has left, unless none has or the same instance has come back. */
  @SuppressWarnings("ReferenceEquality")
  public @Nullable V departed() {
    return oldValue == newValue ? null : oldValue;
  }
}
