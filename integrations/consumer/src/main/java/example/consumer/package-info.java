/** Two programs that use Recency and nothing else. This package is closed to reflection. */
@NullMarked
package example.consumer;

import org.jspecify.annotations.NullMarked;
