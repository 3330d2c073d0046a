/**
 * The hit-rate curve: what a cache's reads would have hit at other capacities. Sees only hash
 * codes, and imports support.
 */
@NullMarked
package dev.recency.core.curve;

import org.jspecify.annotations.NullMarked;
