/**
 * All that a busy key has (its claim, loads, undelivered changes and waiters), the call that gives
 * these back, and the deadlock check. Start at {@link dev.recency.core.keys.BusyKeys}. Imports
 * table and support.
 */
@NullMarked
package dev.recency.core.keys;

import org.jspecify.annotations.NullMarked;
