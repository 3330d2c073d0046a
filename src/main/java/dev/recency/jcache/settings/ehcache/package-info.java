/**
 * Reads Ehcache's XML files. Start at {@code EhcacheReader}. May import only the settings model.
 */
@NullMarked
package dev.recency.jcache.settings.ehcache;

import org.jspecify.annotations.NullMarked;
