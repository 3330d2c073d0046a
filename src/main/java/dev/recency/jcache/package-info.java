/**
 * The JSR-107 provider: {@link dev.recency.jcache.LruCachingProvider}, its configuration, and the
 * extra operations of its caches. Imports the packages below it, which never import it.
 */
@NullMarked
package dev.recency.jcache;

import org.jspecify.annotations.NullMarked;
