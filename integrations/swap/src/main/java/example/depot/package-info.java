/** A parcel depot written for Ehcache. It may import Spring, JPA and JCache, but no provider. */
@NullMarked
package example.depot;

import org.jspecify.annotations.NullMarked;
