package dev.recency.core.support;

import java.io.InterruptedIOException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileLockInterruptionException;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lets one thread finish a series of steps although some throw, and then throw the first. */
public final class Failures {
  private static final int MOST_SUPPRESSED = 8;

  /** Causes can form a circle. */
  private static final int MOST_CAUSES = 32;

  private @Nullable Throwable first;
  private int suppressed;

  /** Runs a step and keeps what it throws, errors too. */
  public void attempt(Runnable step) {
    try {
      step.run();
    } catch (Throwable failure) {
      add(failure);
    }
  }

  /** Keeps a failure. */
  @SuppressWarnings("ReferenceEquality") // a throwable cannot suppress itself
  public void add(Throwable failure) {
    if (first == null) {
      first = failure;
    } else if (failure != first && suppressed++ < MOST_SUPPRESSED) {
      first.addSuppressed(failure);
    }
  }

  /** Throws the first failure, if there was one. */
  public void throwFirst() {
    if (first != null) {
      throw rethrow(first);
    }
  }

  /** Returns whether a failure, or one of its causes, tells of an interrupt or a cancellation. */
  public static boolean isCancellation(Throwable failure) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
        .limit(MOST_CAUSES)
        .anyMatch(
            cause ->
                cause instanceof InterruptedException
                    || cause instanceof CancellationException
                    || cause instanceof ClosedByInterruptException
                    || cause instanceof FileLockInterruptionException
                    // Its subclasses are timeouts.
                    || cause.getClass() == InterruptedIOException.class);
  }

  /** Throws a failure as it is, even a checked one that user code got past its compiler. */
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  public static <T extends Throwable> RuntimeException rethrow(Throwable failure) throws T {
    throw (T) failure;
  }
}
