/** A rate limiter. It may import Bucket4j and JCache, but no cache provider. */
@NullMarked
package example.limits;

import org.jspecify.annotations.NullMarked;
