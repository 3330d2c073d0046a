/**
 * The JSR-107 provider: {@link dev.recency.jcache.LruCachingProvider}, its configuration, and the
 * extra operations of its caches. Imports {@code dev.recency} and the core; the provider class
 * alone also imports the implementation, which never imports it.
 */
@NullMarked
package dev.recency.jcache;

import org.jspecify.annotations.NullMarked;
