package dev.recency.core;

import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A loader that returns before it has the value, which is null if there is none. It can stand in
 * for a plain one in a refresh, which then blocks no thread either.
 */
public interface AsyncLoader<K, V> extends Function<K, @Nullable V> {
  /** Starts to load a key. */
  CompletionStage<? extends @Nullable V> start(K key);

  @Override
  default @Nullable V apply(K key) {
    return start(key).toCompletableFuture().join();
  }
}
