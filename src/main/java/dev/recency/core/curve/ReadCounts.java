package dev.recency.core.curve;

/**
 * Counts reads from any thread with a plain increment, on a cache line chosen by the thread's id.
 *
 * <p>An atomic add, even on a line of its own, would cost half as much as the hit that it counts.
 * The price is that two threads on one stripe can lose a count when they read in the same instant,
 * so there are many more stripes than processors.
 */
final class ReadCounts {
  private static final int STRIPES =
      Math.min(1024, 32 * Integer.highestOneBit(Runtime.getRuntime().availableProcessors()));

  /** Longs from one stripe to the next: two cache lines, as processors fetch them in pairs. */
  private static final int STRIDE = 16;

  private static final int ALL = 0;
  private static final int SKIPPED = 1;

  /** The first stride is left empty: it holds the array's length, which every thread reads. */
  private final long[] cells = new long[(STRIPES + 1) * STRIDE];

  void countRead() {
    cells[stripe() + ALL]++;
  }

  /** Notes a sampled read that went unrecorded, and that stood for {@code weight} reads. */
  void countSkipped(long weight) {
    cells[stripe() + SKIPPED] += weight;
  }

  long reads() {
    return sum(ALL);
  }

  long skipped() {
    return sum(SKIPPED);
  }

  private static int stripe() {
    return (((int) Thread.currentThread().getId() & (STRIPES - 1)) + 1) * STRIDE;
  }

  private long sum(int offset) {
    long sum = 0;
    for (int cell = STRIDE + offset; cell < cells.length; cell += STRIDE) {
      sum += cells[cell];
    }
    return sum;
  }
}
