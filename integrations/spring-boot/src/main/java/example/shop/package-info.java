/** A book shop on Spring Boot. It may import Spring, JPA and JCache, but no cache provider. */
@NullMarked
package example.shop;

import org.jspecify.annotations.NullMarked;
