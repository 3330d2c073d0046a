package dev.recency.core.curve;

/** Chooses one hash code in {@code 2^shift}. Each sample is part of every thicker one. */
final class Sample {
  /** The golden ratio spreads a run of ids more evenly than chance would. */
  private static final long MULTIPLIER = 0x9E3779B97F4A7C15L;

  /** Keeps zero, so often the hottest key, from being in every sample. */
  private static final long OFFSET = 0x6A09E667F3BCC908L;

  private Sample() {}

  static boolean contains(int shift, int hash) {
    return Long.numberOfLeadingZeros(hash * MULTIPLIER + OFFSET) >= shift;
  }
}
