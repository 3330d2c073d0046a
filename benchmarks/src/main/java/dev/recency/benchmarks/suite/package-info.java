/** The two commands: they start probes in JVMs of their own, and turn the replies into tables. */
@NullMarked
package dev.recency.benchmarks.suite;

import org.jspecify.annotations.NullMarked;
