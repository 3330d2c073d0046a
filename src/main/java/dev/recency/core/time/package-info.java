/**
 * Lifetimes, which slot is due, and the threads that work in the background. Imports table and
 * support.
 */
@NullMarked
package dev.recency.core.time;

import org.jspecify.annotations.NullMarked;
