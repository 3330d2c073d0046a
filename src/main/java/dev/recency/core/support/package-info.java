/**
 * Small tools that know nothing of caching: the lock, a tree of minima, and the handling of
 * failures. Imports only the JDK.
 */
@NullMarked
package dev.recency.core.support;

import org.jspecify.annotations.NullMarked;
