/**
 * Programs that each measure one contender in a JVM of its own, and send {@link
 * dev.recency.benchmarks.probe.Reply replies}. Imports {@code dev.recency.benchmarks}, not the
 * suite.
 */
@NullMarked
package dev.recency.benchmarks.probe;

import org.jspecify.annotations.NullMarked;
