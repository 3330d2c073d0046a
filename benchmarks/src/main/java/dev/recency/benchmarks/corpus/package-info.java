/** Values that applications cache, for holding store by value against Java serialization. */
@NullMarked
package dev.recency.benchmarks.corpus;

import org.jspecify.annotations.NullMarked;
