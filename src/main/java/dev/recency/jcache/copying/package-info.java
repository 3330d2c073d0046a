/**
 * Store by value: copies of keys and values that are what Java serialization would give, made
 * without a byte stream wherever that cannot change the result. Imports the JDK and {@code
 * javax.cache.CacheException}, and nothing else of this library.
 *
 * <p>Reading order: {@code ByValue} picks the frozen form; {@code Recipe} is the usual one, and
 * running it is the hit path; {@code Recorder} writes recipes; {@code Plans} says how to treat each
 * class, mostly with a {@code Shape} from the {@code Planner}; a class's own hooks write to a
 * {@code Capture} and read from a {@code Replay}; {@code Serialized} is real serialization, for the
 * rest.
 */
@NullMarked
package dev.recency.jcache.copying;

import org.jspecify.annotations.NullMarked;
