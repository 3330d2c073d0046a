/** Bounds in bytes: how much heap an entry takes, and how much of the heap each cache may have. */
@NullMarked
package dev.recency.jcache.memory;

import org.jspecify.annotations.NullMarked;
