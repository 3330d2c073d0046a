/**
 * Programs that each take one measurement in a fresh JVM and print {@link
 * dev.recency.benchmarks.probe.Figure}s. Imports {@code dev.recency.benchmarks}, not the suite.
 */
@NullMarked
package dev.recency.benchmarks.probe;

import org.jspecify.annotations.NullMarked;
