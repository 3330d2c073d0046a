package dev.recency.jcache.operations;

import java.lang.System.Logger.Level;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.cache.integration.CacheLoaderException;
import javax.cache.integration.CompletionListener;
import org.jspecify.annotations.Nullable;

/** Runs a {@code loadAll}, and tells its listener exactly once how it ended. */
public final class Completion {
  private final String label;
  private final @Nullable CompletionListener listener;
  private final AtomicBoolean hasEnded = new AtomicBoolean();

  /** Without a listener, a failure is logged. */
  public Completion(String label, @Nullable CompletionListener listener) {
    this.label = label;
    this.listener = listener;
  }

  /** Hands the work to an executor. If that refuses, the listener hears so. */
  public void runOn(Executor executor, Runnable work) {
    try {
      executor.execute(() -> run(work));
    } catch (RuntimeException refused) {
      end(refused);
    }
  }

  private void run(Runnable work) {
    try {
      work.run();
    } catch (Throwable failure) {
      end(failure instanceof Exception e ? e : new CacheLoaderException(failure));
      return;
    }
    end(null);
  }

  private void end(@Nullable Exception failure) {
    if (hasEnded.getAndSet(true)) {
      return;
    }
    try {
      if (listener != null && failure == null) {
        listener.onCompletion();
      } else if (listener != null) {
        listener.onException(failure);
      } else if (failure != null) {
        warn(" could not finish loadAll", failure);
      }
    } catch (RuntimeException e) {
      warn(" has a completion listener that failed", e);
    }
  }

  private void warn(String what, Exception e) {
    System.getLogger("dev.recency").log(Level.WARNING, label + what, e);
  }
}
