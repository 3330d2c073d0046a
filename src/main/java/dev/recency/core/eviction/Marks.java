package dev.recency.core.eviction;

/** A <i>mark</i> is all that is known of a key's uses: the tick of the last, above its habit. */
final class Marks {
  private Marks() {}

  static int of(int tick, int habit) {
    return tick << Habit.BITS | habit;
  }

  static int habit(int mark) {
    return mark & (Habit.COUNT - 1);
  }

  /** The clock may have wrapped meanwhile. Only after a million turnovers does an age wrap too. */
  static int age(int mark, int now) {
    return (of(now, Habit.COUNT - 1) - mark) >>> Habit.BITS;
  }

  /** Returns the whole mark of which a cell of the {@link History} has the low bits. */
  static int recalled(int cell, int now) {
    int latest = of(now, Habit.COUNT - 1);
    return latest - ((latest - cell) & ((1 << History.MARK_BITS) - 1));
  }
}
