/**
 * Caches that several JVMs share through another JCache provider, the engine. Start at {@link
 * dev.recency.jcache.sharing.SharedPipeline}. Imports the core, copying, operations and events.
 */
@NullMarked
package dev.recency.jcache.sharing;

import org.jspecify.annotations.NullMarked;
