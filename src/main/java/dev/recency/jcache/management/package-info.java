/** The MXBeans of a cache, and their names. Imports the core, operations and the report. */
@NullMarked
package dev.recency.jcache.management;

import org.jspecify.annotations.NullMarked;
