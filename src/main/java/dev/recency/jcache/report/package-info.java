/**
 * The sizing report: one self-contained HTML page about a manager's caches. Imports {@code
 * dev.recency} alone, and never touches a key or a value.
 */
@NullMarked
package dev.recency.jcache.report;

import org.jspecify.annotations.NullMarked;
