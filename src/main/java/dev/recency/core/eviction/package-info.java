/**
 * Which slot goes next. A policy knows slot numbers, hashes and costs, and nothing of keys, values,
 * claims or the time of day. Imports support.
 */
@NullMarked
package dev.recency.core.eviction;

import org.jspecify.annotations.NullMarked;
