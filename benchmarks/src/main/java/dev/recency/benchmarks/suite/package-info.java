/**
 * The one command: runs each section's probes, keeps their figures, and writes the results page and
 * its charts. Imports {@code dev.recency.benchmarks} and its probes.
 */
@NullMarked
package dev.recency.benchmarks.suite;

import org.jspecify.annotations.NullMarked;
