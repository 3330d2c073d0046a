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

  // Places in a stripe, past its first line: the first stripe shares that with the array's length.
  private static final int ALL = 8;
  private static final int SKIPPED = 9;

  private final long[] cells = new long[STRIPES * STRIDE];

  void countRead() {
    cells[cell(ALL)]++;
  }

  /** Notes a sampled read that went unrecorded, and that stood for {@code weight} reads. */
  void countSkipped(long weight) {
    cells[cell(SKIPPED)] += weight;
  }

  long reads() {
    return sum(ALL);
  }

  long skipped() {
    return sum(SKIPPED);
  }

  private int cell(int place) {
    return ((int) Thread.currentThread().getId() * STRIDE + place) & (cells.length - 1);
  }

  private long sum(int place) {
    long sum = 0;
    for (int cell = place; cell < cells.length; cell += STRIDE) {
      sum += cells[cell];
    }
    return sum;
  }
}
