/**
 * Makes Recency the cache of a Spring Boot application. Nothing here is for applications to call.
 *
 * <p>One jar serves Boot 3.5 and 4, so the types that moved between them are found by name.
 */
@NullMarked
package dev.recency.spring;

import org.jspecify.annotations.NullMarked;
