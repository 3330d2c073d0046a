/** A value class that the cache may reflect on. Imports only the JDK. */
@NullMarked
package example.consumer.open;

import org.jspecify.annotations.NullMarked;
