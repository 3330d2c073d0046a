package dev.recency.jcache.sharing;

import dev.recency.core.Claim;
import dev.recency.core.Store;

/** Discards what a write has made stale on this node, for any thread. */
record Invalidator<K>(Store<K, Object> loadsInFlight, Copies<K> copies) {
  /** Keeps later readers from joining a load that began before a key was written. */
  void revokeLoad(K key) {
    loadsInFlight.claims().decide(key, Claim::remove);
  }

  /** Drops every copy, and revokes every read and load that is under way. */
  void forgetAll() {
    loadsInFlight.contents().clear();
    copies.store.contents().clear();
  }
}
