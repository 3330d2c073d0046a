package dev.recency.core;

import dev.recency.core.keys.Call;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Where the {@link Ledger} reports what it changes.
 *
 * @param call delivers the changes to the observer when it ends
 * @param victims gets the live entries that are evicted, if the caller wants them
 */
record Outbox<K, V>(Call call, @Nullable List<Map.Entry<K, V>> victims) {}
