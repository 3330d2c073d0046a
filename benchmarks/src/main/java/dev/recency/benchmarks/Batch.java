package dev.recency.benchmarks;

import org.jspecify.annotations.Nullable;

/** The operations that one thread runs between two looks at the clock. */
public interface Batch {
  /** Enough that reading the clock costs the fastest contender well under a percent. */
  int SIZE = 1024;

  /** Runs the operations that follow the {@code done} before them, and returns how many. */
  int run(int done);

  /** Keeps a result alive at no cost: a measuring JVM is told that this method is a black hole. */
  static void consume(@Nullable Object result) {}

  /** Consumes a result that must be there. */
  static void hit(@Nullable Object result) {
    if (result == null) {
      throw new IllegalStateException("The cache missed in a workload of hits");
    }
    consume(result);
  }
}
