/**
 * Turns changes into JCache events, and calls the listeners. Imports the core, copying and
 * operations.
 */
@NullMarked
package dev.recency.jcache.events;

import org.jspecify.annotations.NullMarked;
