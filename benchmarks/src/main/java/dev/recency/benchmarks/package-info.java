/**
 * What is measured: the contenders, the workloads and the traces. Imports only Recency's exported
 * packages, and none of its own sub-packages.
 */
@NullMarked
package dev.recency.benchmarks;

import org.jspecify.annotations.NullMarked;
