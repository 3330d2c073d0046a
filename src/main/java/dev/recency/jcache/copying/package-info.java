/**
 * Store by value: copies of keys and values that cannot be told from what Java serialization would
 * give. Start at {@link dev.recency.jcache.copying.Copier}. Imports the JDK and {@code
 * javax.cache.CacheException}, and nothing else of this library.
 */
@NullMarked
package dev.recency.jcache.copying;

import org.jspecify.annotations.NullMarked;
