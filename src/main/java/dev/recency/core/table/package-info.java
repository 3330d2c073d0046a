/**
 * Where entries are: nodes, found by key in the hash table and by number in the slots. Imports
 * support.
 */
@NullMarked
package dev.recency.core.table;

import org.jspecify.annotations.NullMarked;
