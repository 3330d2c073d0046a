/** The MXBeans of a cache, and their names. Imports the core and operations. */
@NullMarked
package dev.recency.jcache.management;

import org.jspecify.annotations.NullMarked;
