package dev.recency.core.eviction;

/**
 * Learns when keys come back, and so what an entry is worth. Any thread may count a reuse, and a
 * race only loses a count; the rest is for the holder of the lock.
 *
 * <p>For each {@link Habit} and age it estimates a <i>hazard</i>: the reuses seen there, divided by
 * the time that keys were seen to spend there. An entry's <i>worth</i> is its hit density, as in
 * LHD (Beckmann, Chen and Cidon, NSDI 2018): expected hits for each tick that it would hold its
 * place, if it were kept for the best length of time.
 *
 * <p>Where little has been seen, a guess stands in. The constants make up that guess, and matter
 * less the more is seen.
 */
final class ReuseModel {
  /** A guess weighs as much as so many reuses. */
  private static final float GUESS = 6;

  /** A new key is guessed to come back so much less than keys of its age do on the whole. */
  private static final float NEW_KEY = 0.1f;

  /** One return makes the next so many times as likely, and the first does so twice over. */
  private static final float RETURN = 2;

  /** An age has been explored when this share of a cacheful of keys has lived through it. */
  private static final float EXPLORED = 1 / 8f;

  /** Keeps a fading count from turning subnormal, which is slow to multiply. */
  private static final float TRACE = 1e-9f;

  /** Above any worth at any cost, so that a put is not undone by the next thread's. */
  private static final int JUST_USED = Character.MAX_VALUE - Habit.COUNT;

  private static final int CELLS = Ages.BUCKETS * Habit.COUNT;

  private final float[] reuses = new float[CELLS];
  private final float[] exposure = new float[CELLS];

  /** In {@link #logarithm}s. */
  private final char[] worth = new char[CELLS];

  private final Stretches ahead = new Stretches();

  /** Returns a number below 2^15 that grows by 128 when the argument doubles. */
  static char logarithm(float value) {
    return (char) (Float.floatToRawIntBits(value) >>> 16);
  }

  private static float antilogarithm(char logarithm) {
    return Float.intBitsToFloat(logarithm << 16);
  }

  static int cell(int habit, int age) {
    return Ages.bucket(age) << Habit.BITS | habit;
  }

  void countReuse(int cell) {
    reuses[cell]++;
  }

  void countExposure(int cell, float keyTicks) {
    exposure[cell] += keyTicks;
  }

  char worth(int cell) {
    return worth[cell];
  }

  /**
   * Works out every worth anew, in a few microseconds.
   *
   * @param keys how many keys make a cacheful, as they are counted here
   * @param kept the share of the counts so far that the next lesson should still have
   */
  void learn(float keys, float kept) {
    for (int bucket = 0; bucket < Ages.BUCKETS; bucket++) {
      estimateHazards(bucket, keys);
    }
    for (int habit = 0; habit < Habit.COUNT; habit++) {
      ahead.count = 0;
      for (int bucket = Ages.BUCKETS - 1; bucket > 0; bucket--) {
        int cell = bucket << Habit.BITS | habit;
        worth[cell] = logarithm(ahead.prepend(antilogarithm(worth[cell]), Ages.width(bucket)));
      }
      worth[habit] = (char) (JUST_USED + habit);
    }
    for (int cell = 0; cell < CELLS; cell++) {
      reuses[cell] = reuses[cell] * kept + TRACE;
      exposure[cell] = exposure[cell] * kept + TRACE;
    }
  }

  /**
   * Leaves the hazards where the worths will be, which spares a small cache a table. Each habit
   * takes its guess from the one before, so a loop's first lap teaches the second.
   */
  private void estimateHazards(int bucket, float keys) {
    int first = bucket << Habit.BITS;
    float allReuses = 0;
    float allExposure = 0;
    for (int cell = first; cell < first + Habit.COUNT; cell++) {
      allReuses += reuses[cell];
      allExposure += exposure[cell];
    }
    // With nothing seen: one return in a turnover, or in as long again as the key has been away.
    float hope = 1f / Math.max(Ages.TURNOVER, Ages.start(bucket));
    float overall = blend(allReuses, allExposure, 2 * hope);
    for (int habit = 0; habit < Habit.COUNT; habit++) {
      int before = Habit.before(habit);
      float guess =
          habit == Habit.NEW
              ? NEW_KEY * overall
              : antilogarithm(worth[first + before])
                  * (before == Habit.NEW ? RETURN * RETURN : RETURN);
      worth[first + habit] =
          logarithm(blend(reuses[first + habit], exposure[first + habit], guess));
    }
    // A loop may close at any age that no key has reached yet, so the oldest entries hold on.
    float unexplored =
        Math.max(0, 1 - allExposure / (EXPLORED * keys * (float) Ages.width(bucket)));
    for (int cell = first; cell < first + Habit.COUNT; cell++) {
      worth[cell] = logarithm(antilogarithm(worth[cell]) + unexplored * hope);
    }
  }

  private static float blend(float reuses, float exposure, float guess) {
    return (reuses + GUESS) / (exposure + GUESS / guess);
  }

  /**
   * The ages ahead of an entry, joined into stretches so that each has a lower density than the one
   * before. The nearest stretch is then the best time to keep the entry for.
   */
  private static final class Stretches {
    // For a key that enters the stretch: its hits, its ticks, and its chance to leave unused.
    final float[] hits = new float[Ages.BUCKETS];
    final float[] ticks = new float[Ages.BUCKETS];
    final float[] unused = new float[Ages.BUCKETS];
    int count;

    /** Puts a bucket in front, and returns the density of the stretch that begins with it. */
    float prepend(float hazard, int width) {
      float due = hazard * (float) width;
      float stays = 1 / (1 + due + due * due / 2); // near e^-due
      float held = (float) width * (1 + due / 2) * stays;
      float hit = hazard * held;
      while (count > 0 && hits[count - 1] * held > hit * ticks[count - 1]) {
        count--;
        hit += stays * hits[count];
        held += stays * ticks[count];
        stays *= unused[count];
      }
      hits[count] = hit;
      ticks[count] = held;
      unused[count++] = stays;
      return hit / held;
    }
  }
}
