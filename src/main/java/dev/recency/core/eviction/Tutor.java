package dev.recency.core.eviction;

/**
 * Keeps the adaptive policy's time, and has its {@link ReuseModel} watch and learn as time passes.
 * For the holder of the lock.
 *
 * <p>Time passes as entries are added, at {@link Ages#TURNOVER} ticks for a cacheful. So what has
 * been learned holds for a cache of any size, and time stands still while everything hits.
 */
final class Tutor {
  /**
   * A cache that is far from full counts as this many times its size, so that time still passes.
   */
  private static final int MOST_GROWTH = 8;

  /** So many keys tell enough. A larger cache counts only a share of its reuses. */
  private static final int ENOUGH_KEYS = 4096;

  /** Up to this, each addition pays for a look at one entry and one key in the history. */
  private static final int MOST_LOOKS_PER_TICK = 32;

  private static final int LESSONS_PER_TURNOVER = 10;

  // A small cache learns often at first, and in the end so seldom that it costs next to nothing.
  private static final int SHORTEST_PAUSE = 16;
  private static final int LONGEST_PAUSE = 1024;
  private static final int PAUSES_PER_LIFE = 32;

  /** What was seen fades over so many turnovers, and as many again of a thousand entries. */
  private static final int MEMORY = 20;

  private static final int GOLDEN_RATIO = 0x9E3779B9;

  private final ReuseModel model;
  private long cacheful = 1;
  private long progress;
  private long additions;
  private long lastLook;
  private long lastLesson;
  private int probe;

  Tutor(ReuseModel model) {
    this.model = model;
    model.learn(1, 1);
  }

  /** Counts an addition, and returns how many ticks pass with it. */
  int countAddition(int size, long room) {
    additions++;
    cacheful = Math.max(1, Math.min(room, (long) size * MOST_GROWTH));
    progress += Ages.TURNOVER;
    if (progress < cacheful) {
      return 0;
    }
    int ticks = (int) Math.min(Ages.TURNOVER, progress / cacheful);
    progress %= cacheful;
    return ticks;
  }

  /** Returns the additions in which an entry surely outgrows the first bucket of ages. */
  int additionsWhileYoungest() {
    return (int) ((cacheful * Ages.FINEST + Ages.TURNOVER - 1) / Ages.TURNOVER);
  }

  /** Returns one less than the power of two of which one reuse is counted. */
  int thinning() {
    return (int) Long.highestOneBit(cacheful / ENOUGH_KEYS | 1) - 1;
  }

  /**
   * Credits the ticks that have passed to a sample of the keys, and gives a lesson if it is due.
   */
  void watch(int ticks, int now, int[] marks, Sampler slots, History history) {
    int looks = (int) Math.min(MOST_LOOKS_PER_TICK, additions - lastLook);
    lastLook = additions;
    int oneIn = thinning() + 1;
    float share = (float) ticks / (float) (looks * oneIn);
    for (int look = 0; look < looks; look++) {
      int slot = pick(marks.length);
      if (slots.isTaken(slot)) {
        expose(marks[slot], now, share * (float) marks.length);
      }
      int cell = history.at(pick(history.length()));
      if (cell != History.NOTHING) {
        expose(Marks.recalled(cell, now), now, share * (float) history.length());
      }
      probe += GOLDEN_RATIO;
    }
    long pause = additions - lastLesson;
    if (pause >= cacheful / LESSONS_PER_TURNOVER
        && pause
            >= Math.max(SHORTEST_PAUSE, Math.min(LONGEST_PAUSE, additions / PAUSES_PER_LIFE))) {
      lastLesson = additions;
      double memory = MEMORY * (cacheful + 1000.0);
      model.learn((float) cacheful / (float) oneIn, (float) Math.exp((double) -pause / memory));
    }
  }

  private int pick(int length) {
    return (int) ((Integer.toUnsignedLong(probe) * length) >>> 32);
  }

  private void expose(int mark, int now, float keyTicks) {
    model.countExposure(ReuseModel.cell(Marks.habit(mark), Marks.age(mark, now)), keyTicks);
  }
}
