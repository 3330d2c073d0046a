/**
 * The model of settings that every format is read into, the rules for which apply to a cache, and
 * what the readers share: opening a file, parsing a value and wording a problem.
 *
 * <p>Each reader turns its format into a {@link dev.recency.jcache.settings.Source}; sources are
 * laid over one another to make a manager's {@link dev.recency.jcache.settings.Settings}; and
 * {@link dev.recency.jcache.settings.CacheSettings} is the result for one name.
 *
 * <p>{@code FixedExpiry} and the factory in {@code Classes} end up in serialized configurations, so
 * they must keep their names and this package.
 *
 * <p>May import {@code javax.cache} and {@code dev.recency}, and none of the packages below.
 */
@NullMarked
package dev.recency.jcache.settings;

import org.jspecify.annotations.NullMarked;
