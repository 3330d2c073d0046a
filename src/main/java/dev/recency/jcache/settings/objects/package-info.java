/**
 * Reads other providers' configuration objects, by reflection, since none of them is a dependency.
 */
@NullMarked
package dev.recency.jcache.settings.objects;

import org.jspecify.annotations.NullMarked;
