/** Small programs that show the library at work. */
@NullMarked
package dev.recency.examples;

import org.jspecify.annotations.NullMarked;
