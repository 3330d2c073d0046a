/**
 * {@link dev.recency.LruCache}, a cache that works alone, and the few types that it shares with the
 * JCache provider. Imports the core and nothing of {@code javax.cache}.
 */
@NullMarked
package dev.recency;

import org.jspecify.annotations.NullMarked;
