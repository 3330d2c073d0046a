/** Reads the XML files of Ehcache 3 and Ehcache 2. */
@NullMarked
package dev.recency.jcache.settings.ehcache;

import org.jspecify.annotations.NullMarked;
