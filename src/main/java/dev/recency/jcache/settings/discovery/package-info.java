/**
 * Finds a manager's settings file, picks its reader, and lays the properties over the result. May
 * import the settings model and the readers, and is the only package that imports a reader.
 */
@NullMarked
package dev.recency.jcache.settings.discovery;

import org.jspecify.annotations.NullMarked;
