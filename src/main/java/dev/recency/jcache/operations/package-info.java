/**
 * The pipeline that carries out every JCache operation, and its links to loader, writer and expiry
 * policy. Imports the core and copying.
 */
@NullMarked
package dev.recency.jcache.operations;

import org.jspecify.annotations.NullMarked;
