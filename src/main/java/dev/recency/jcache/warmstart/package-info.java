/**
 * Carries a cache's entries over a restart, in a file. Start at {@link
 * dev.recency.jcache.warmstart.WarmStart}.
 */
@NullMarked
package dev.recency.jcache.warmstart;

import org.jspecify.annotations.NullMarked;
