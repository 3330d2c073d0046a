package dev.recency.core;

import static java.util.Objects.requireNonNull;

import dev.recency.core.keys.Call;
import dev.recency.core.keys.Load;
import java.lang.System.Logger.Level;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/**
 * The same loads as {@link Loading}'s, begun and joined without waiting. Any thread may call. The
 * thread that completes a loader's future stores the value, and then completes the callers'.
 */
public final class AsyncLoading<K, V> {
  private final Loading<K, V> loading;
  private final Claims<K, V> claims;
  private final Counters counters;
  private final String label;

  AsyncLoading(Loading<K, V> loading, Claims<K, V> claims, Counters counters, String label) {
    this.loading = loading;
    this.claims = claims;
    this.counters = counters;
    this.label = label;
  }

  /** Makes a caller's result from a stored value, or from null for none. */
  public interface Converter<V, R extends @Nullable Object> {
    R convert(@Nullable V stored);
  }

  /** One caller's future. */
  private record Promise<V, R extends @Nullable Object>(
      CompletableFuture<R> future, Converter<V, R> converter) {
    /** Completes it with the outcome of a load, or else with a value that was present. */
    void keep(@Nullable Load<?, V> load, @Nullable V present) {
      try {
        future.complete(converter.convert(load == null ? present : load.outcome()));
      } catch (Throwable failure) {
        future.completeExceptionally(failure);
      }
    }
  }

  /** Returns a future of a key's converted value that is the caller's alone. It throws nothing. */
  public <R extends @Nullable Object> CompletableFuture<R> load(
      K key, AsyncLoader<K, V> loader, Converter<V, R> converter) {
    var promise = new Promise<V, R>(new CompletableFuture<R>(), converter);
    attempt(key, loader, promise);
    return promise.future;
  }

  private void attempt(K key, AsyncLoader<K, V> loader, Promise<V, ?> promise) {
    try {
      loading.withLoads(
          (call, own) -> {
            Claim<K, V> claim = claims.firm(call, key);
            V present = claim.value();
            if (present != null) {
              claim.free();
              promise.keep(null, present);
              return;
            }
            Load<K, V> load = loading.joinOrBegin(claim, key, false, true, own);
            if (!own.isEmpty()) {
              start(load, loader, false);
            }
            load.afterwards(
                () -> {
                  if (own.isEmpty() && load.wasCalledOff() && !promise.future.isDone()) {
                    attempt(key, loader, promise);
                  } else {
                    promise.keep(load, null);
                  }
                });
          });
    } catch (Throwable failure) {
      promise.future.completeExceptionally(failure);
    }
  }

  /** Calls the loader, for a load that the present call has begun. */
  @SuppressWarnings("FutureReturnValueIgnored") // its action throws nothing
  void start(Load<K, V> load, AsyncLoader<K, V> loader, boolean removeIfNull) {
    long start = System.nanoTime();
    CompletionStage<? extends @Nullable V> stage;
    try {
      stage = requireNonNull(loader.start(load.key), "The loader returned no future");
    } catch (Throwable failure) {
      stage = CompletableFuture.<V>failedFuture(failure);
    }
    load.detach();
    try {
      stage.whenComplete(
          (value, failure) -> {
            counters.countLoad(start, failure != null);
            end(load, value, failure, removeIfNull);
          });
    } catch (Throwable failure) {
      end(load, null, failure, removeIfNull);
    }
  }

  private void end(
      Load<K, V> load, @Nullable V value, @Nullable Throwable failure, boolean removeIfNull) {
    try {
      if (failure != null) {
        load.fail(unchecked(failure));
        return;
      }
      Call.run(
          call -> {
            load.resume(call);
            List<@Nullable V> values = Collections.<@Nullable V>singletonList(value);
            loading.keepAll(call, List.of(load), values, removeIfNull);
          });
    } catch (Throwable thrown) {
      if (load.isDone()) {
        System.getLogger("dev.recency")
            .log(Level.WARNING, label + " has a listener that failed", thrown);
      }
      load.fail(thrown);
    } finally {
      loading.conclude(load);
    }
  }

  /** A thread that waits for this load is thrown the failure, and has declared none. */
  private static Throwable unchecked(Throwable failure) {
    Throwable cause = failure.getCause();
    Throwable real = failure instanceof CompletionException && cause != null ? cause : failure;
    return real instanceof RuntimeException || real instanceof Error
        ? real
        : new CompletionException(real);
  }
}
