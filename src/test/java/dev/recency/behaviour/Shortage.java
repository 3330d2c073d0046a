package dev.recency.behaviour;

import java.util.ArrayList;
import java.util.List;

/** Makes a batch of calls, each with one step more of stack or of heap than the one before. */
abstract class Shortage {
  /** So many calls in a row must return before a sweep counts as complete. */
  private static final int ENOUGH = 3;

  final Trial[] trials;
  final int firstStep;

  /** How many of the trials were attempted, and how many of those threw. */
  int attempted;

  int failed;
  private int returnedInARow;

  Shortage(Trial[] trials, int firstStep) {
    this.trials = trials;
    this.firstStep = firstStep;
  }

  /** Attempts the trials on the calling thread. */
  abstract void run();

  final boolean isOver() {
    return returnedInARow >= ENOUGH;
  }

  final void attemptNext() {
    if (attempted < trials.length && !isOver()) {
      Trial trial = trials[attempted++];
      int before = returnedInARow;
      // Counted as a failure first, since even the call of attempt may overflow.
      returnedInARow = 0;
      failed++;
      if (trial.attempt()) {
        failed--;
        returnedInARow = before + 1;
      }
    }
  }

  /** Goes to the end of the stack, and makes one call in each frame on the way back. */
  static final class OfStack extends Shortage {
    /** Moves all the points at which the stack ends by a part of a frame. */
    private static final int SHIFT = Integer.getInteger("exhaustion.shift", 0);

    private int framesLeft;

    OfStack(Trial[] trials, int firstStep) {
      super(trials, firstStep);
    }

    @Override
    void run() {
      shift(SHIFT, 0);
    }

    /** Has a frame a word larger than that of {@link #descend}. */
    private void shift(int words, int shifted) {
      if (shifted < words) {
        shift(words, shifted + 1);
      } else {
        descend();
      }
    }

    @SuppressWarnings("InfiniteRecursion")
    private void descend() {
      try {
        descend();
      } catch (StackOverflowError end) {
        // This is the last frame, or the one before had no room to begin its attempt.
      }
      if (framesLeft++ >= firstStep && attempted < trials.length) {
        attemptNext();
      }
    }
  }

  /** Fills the heap to the last bytes before each call, and then frees a few. */
  static final class OfHeap extends Shortage {
    private final List<byte[]> blocks = new ArrayList<>(1_000);
    private Object[] crumbs;

    OfHeap(Trial[] trials, int firstStep) {
      super(trials, firstStep);
    }

    @Override
    void run() {
      try {
        for (int count = 0; count < 2_000; count++) {
          crumbs = new Object[] {crumbs};
        }
        fillWithBlocks(1 << 16);
        fillWithBlocks(1 << 11);
        while (attempted < trials.length && !isOver()) {
          fillWithCrumbs();
          int step = firstStep + attempted;
          for (int freed = 0; freed < step + step * step / 2 && crumbs != null; freed++) {
            crumbs = (Object[]) crumbs[0];
          }
          attemptNext();
        }
      } finally {
        blocks.clear();
        crumbs = null;
      }
    }

    private void fillWithBlocks(int bytes) {
      try {
        while (true) {
          blocks.add(new byte[bytes]);
        }
      } catch (OutOfMemoryError full) {
        // Smaller pieces fill the rest.
      }
    }

    private void fillWithCrumbs() {
      try {
        while (true) {
          crumbs = new Object[] {crumbs};
        }
      } catch (OutOfMemoryError full) {
        // That was the aim.
      }
    }
  }
}
