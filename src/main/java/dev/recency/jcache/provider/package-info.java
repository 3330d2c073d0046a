/**
 * The manager, the cache, and the assembling of a cache from its settings.
 *
 * <p>Reading order: {@code Manager} keeps the caches; {@code Configurer} lays the settings over a
 * configuration; {@code Assembly} builds the parts from it; {@code JCache} and {@code
 * KeyedOperations} are the methods that users call.
 *
 * <p>May import the public types, the core and the other {@code jcache} packages, but not {@code
 * LruCachingProvider}, which alone imports this one, nor the readers of settings files.
 */
@NullMarked
package dev.recency.jcache.provider;

import org.jspecify.annotations.NullMarked;
