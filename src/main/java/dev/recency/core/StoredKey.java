package dev.recency.core;

/**
 * A key that a walk has met, with the hash under which it lies. That finds its entry even if the
 * key now hashes otherwise, because it was changed or is a copy.
 *
 * @param key the store's own object
 */
public record StoredKey<K>(K key, int hash) {}
