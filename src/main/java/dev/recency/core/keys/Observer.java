package dev.recency.core.keys;

/** Hears of a store's changes, under no lock, and for each key in the order they happened. */
public interface Observer<K, V> {
  /** Returns whether changes of this kind are of interest now. Called under the lock. */
  boolean wants(Change.Kind kind);

  /** Returns whether no change at all is of interest now. It may say false when in doubt. */
  default boolean wantsNothing() {
    return false;
  }

  /** Takes one change. What it throws reaches the caller once the other changes are delivered. */
  void onChange(Change<K, V> change);

  /**
   * Takes, as the change's old value, a loaded value that was neither stored nor given to a caller.
   */
  default void onUnseen(Change<K, V> dropped) {}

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
      public boolean wantsNothing() {
        return true;
      }

      @Override
      public void onChange(Change<K, V> change) {}
    };
  }
}
