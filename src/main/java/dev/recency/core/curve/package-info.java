/**
 * The hit-rate curve: what a cache's reads would have hit at other capacities, or under the other
 * policy. Sees only hash codes and times, and imports eviction and support.
 */
@NullMarked
package dev.recency.core.curve;

import org.jspecify.annotations.NullMarked;
