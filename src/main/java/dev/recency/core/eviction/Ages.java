package dev.recency.core.eviction;

/** Sorts ages, which are in ticks, into buckets: four for each doubling. */
final class Ages {
  /** The ticks in which as many entries are added as the cache holds. */
  static final int TURNOVER = 256;

  static final int BUCKETS = 36;

  /** The width of the youngest buckets. */
  static final int FINEST = 2;

  /** All ages from about sixteen turnovers on share the last bucket. */
  static final int OLDEST = start(BUCKETS) - 1;

  private Ages() {}

  /** A float's exponent and first two bits are such a logarithm. */
  static int bucket(int age) {
    int bits = Float.floatToRawIntBits((float) (Math.min(age, OLDEST) + 4 * FINEST));
    return (bits - Float.floatToRawIntBits(4 * FINEST)) >> 21;
  }

  static int start(int bucket) {
    return (4 + bucket % 4) * width(bucket) - 4 * FINEST;
  }

  static int width(int bucket) {
    return FINEST << (bucket / 4);
  }
}
