/**
 * Reads settings from files, {@code Properties} and system properties, and says which apply to a
 * cache.
 *
 * <p>Start at {@link dev.recency.jcache.settings.Settings}. Each reader (properties, Ehcache,
 * Caffeine) turns its format into a {@code Source}; sources are laid over one another; and {@link
 * dev.recency.jcache.settings.CacheSettings} is the result for one name.
 *
 * <p>May import {@code javax.cache} and {@code dev.recency}. Only {@code Hocon} may import Typesafe
 * Config, which is optional.
 */
@NullMarked
package dev.recency.jcache.settings;

import org.jspecify.annotations.NullMarked;
