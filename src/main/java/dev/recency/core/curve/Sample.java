package dev.recency.core.curve;

/** Chooses one hash code in {@code 2^shift}. Each sample is part of every thicker one. */
final class Sample {
  /** The golden ratio spreads a run of ids more evenly than chance would. */
  private static final int MULTIPLIER = 0x9E3779B9;

  /** Keeps zero, so often the hottest key, from being in every sample. */
  private static final int OFFSET = 0xB7E15163;

  private Sample() {}

  /** Returns the form of a shift that {@link #contains} tests in one instruction. */
  static int mask(int shift) {
    return ~(-1 >>> shift);
  }

  static boolean contains(int mask, int hash) {
    return ((hash * MULTIPLIER + OFFSET) & mask) == 0;
  }
}
