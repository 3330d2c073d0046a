/**
 * The store under both faces: reads, writes, loads, whole-cache operations, and the ledger that
 * keeps the packages below in step. Imports those packages and the JDK. Start at {@link
 * dev.recency.core.Store}.
 */
@NullMarked
package dev.recency.core;

import org.jspecify.annotations.NullMarked;
