/**
 * The cache itself, under both faces: table, recency order, claims, loads, deadlines and the order
 * of events. Imports only the JDK and {@code dev.recency.core.curve}. Start at {@link
 * dev.recency.core.Store}.
 */
@NullMarked
package dev.recency.core;

import org.jspecify.annotations.NullMarked;
