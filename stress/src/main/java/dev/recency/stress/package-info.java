/**
 * jcstress tests of the paths on which a reader takes no lock. They find what a model checker
 * cannot: reorderings by the compiler and the processor. Imports only the library's public API.
 */
@NullMarked
package dev.recency.stress;

import org.jspecify.annotations.NullMarked;
