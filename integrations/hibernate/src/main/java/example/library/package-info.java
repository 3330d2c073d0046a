/** A lending library on Hibernate. It may import Hibernate, JPA and H2, but no cache provider. */
@NullMarked
package example.library;

import org.jspecify.annotations.NullMarked;
