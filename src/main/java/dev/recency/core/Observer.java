package dev.recency.core;

/**
 * Hears of a {@link Store}'s changes, under no lock, and for each key in the order they happened.
 */
public interface Observer<K, V> {
  /** Returns whether changes of this kind are of interest now. Called under the lock. */
  boolean wants(Change.Kind kind);

  /** Takes one change. What it throws reaches the caller once the other changes are delivered. */
  void onChange(Change<K, V> change);

  /** Called when a caller's changes are all delivered. It may wait, to slow the caller down. */
  default void afterChanges() {}

  /** Returns an observer that wants nothing. */
  static <K, V> Observer<K, V> none() {
    return new Observer<>() {
      @Override
      public boolean wants(Change.Kind kind) {
        return false;
      }

      @Override
      public void onChange(Change<K, V> change) {}
    };
  }
}
