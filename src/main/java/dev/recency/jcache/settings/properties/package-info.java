/**
 * Reads Recency's own format, from a file or from {@code Properties}. May import only the settings
 * model.
 */
@NullMarked
package dev.recency.jcache.settings.properties;

import org.jspecify.annotations.NullMarked;
