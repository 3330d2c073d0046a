package dev.recency.core.eviction;

import dev.recency.core.support.OutOfLine;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/**
 * Evicts the entry that promises the fewest hits for the room that it takes.
 *
 * <p>Each slot has a {@linkplain Marks mark}: when its key was last used, and the key's {@link
 * Habit}. The {@link ReuseModel} learns what an entry of each habit and age is worth, from the
 * entries and from the {@link History} of keys that have left. The {@link Tutor} keeps the time,
 * and the {@link Sampler} picks the victim.
 *
 * <p><b>A mark is a hint.</b> Readers write it without synchronization, once a tick at most, so hot
 * entries cause no shared write. A race may lose a use or credit it to the slot's next entry, but
 * cannot take or free a slot: only the sampler knows those, and only under the lock.
 */
final class Adaptive implements Policy {
  private static final int MOST_YOUTH = (1 << Sampler.TIE_BITS) - 1;
  private static final char[] ALL_THE_SAME = {};

  // What readers see. These change once a tick at most.
  private final ReuseModel model = new ReuseModel();
  private final OutOfLine reuse = new OutOfLine(this::reuse);
  private int[] marks = {};
  private int now;
  private int thinning;

  private final Sampler sampler = new Sampler();
  private final Tutor tutor = new Tutor(model);
  private final Choice choice = new Choice();
  private final IntToLongFunction appraisal = this::appraise;
  private final boolean isWeighted;
  private History history = new History(0);

  /** In {@link ReuseModel#logarithm}s. */
  private char[] costs = ALL_THE_SAME;

  /** The victim stays the same until it is used or an entry comes or goes. */
  private static final class Choice {
    int slot = NONE;
    int mark;
  }

  Adaptive(boolean isWeighted, int now) {
    this.isWeighted = isWeighted;
    this.now = now;
  }

  @Override
  public void use(int slot) {
    int[] present = marks;
    if (slot >= 0 && slot < present.length && Marks.age(present[slot], now) != 0) {
      reuse.accept(slot);
    }
  }

  private void reuse(int slot) {
    int[] present = marks;
    if (slot < present.length) {
      present[slot] = afterReuse(present[slot], slot);
    }
  }

  /**
   * Returns the mark after a reuse. A large cache counts only some reuses, chosen by the time and
   * by {@code lot}, an arbitrary number.
   */
  private int afterReuse(int mark, int lot) {
    int time = now;
    int age = Marks.age(mark, time);
    if (((lot + time) & thinning) == 0) {
      model.countReuse(ReuseModel.cell(Marks.habit(mark), age));
    }
    return Marks.of(time, Habit.after(Marks.habit(mark), age));
  }

  @Override
  public void add(int slot, int hash, long cost, long room) {
    int ticks = tutor.countAddition(sampler.size() + 1, room);
    if (ticks > 0) {
      now += ticks;
      thinning = tutor.thinning();
      tutor.watch(ticks, now, marks, sampler, history);
    }
    int cell = history.take(hash);
    marks[slot] =
        cell == History.NOTHING
            ? Marks.of(now, Habit.NEW)
            : afterReuse(Marks.recalled(cell, now), cell >>> History.MARK_BITS);
    setCost(slot, cost);
    sampler.take(slot);
    sampler.compareAfter(slot, tutor.additionsWhileYoungest());
    choice.slot = NONE;
  }

  @Override
  public void setCost(int slot, long cost) {
    if (isWeighted) {
      costs[slot] = ReuseModel.logarithm((float) cost);
    }
  }

  @Override
  public void remove(int slot, int hash) {
    // Only a cache that evicts has a use for a history.
    if (slot == choice.slot && !history.suits(sampler.size())) {
      history = new History(sampler.size());
    }
    history.put(hash, marks[slot]);
    sampler.free(slot);
    choice.slot = NONE;
  }

  @Override
  public int victim() {
    if (sampler.size() > 0 && (choice.slot == NONE || marks[choice.slot] != choice.mark)) {
      int slot = sampler.choose(appraisal);
      choice.mark = marks[slot];
      choice.slot = slot;
    }
    return choice.slot;
  }

  @Override
  public long rank(int slot) {
    return !sampler.isTaken(slot) ? Long.MAX_VALUE : slot == victim() ? -1 : appraise(slot);
  }

  /** Ranks by the worth for each unit of cost, and among equals the older first. */
  private long appraise(int slot) {
    int mark = marks[slot];
    int age = Marks.age(mark, now);
    int worth = model.worth(ReuseModel.cell(Marks.habit(mark), age));
    long perCost = (long) worth + Short.MAX_VALUE - (isWeighted ? costs[slot] : 0);
    return (perCost << Sampler.TIE_BITS | Math.max(0, MOST_YOUTH - age)) << Sampler.SLOT_BITS;
  }

  @Override
  public int[] candidates(int victims) {
    IntStream first = sampler.size() > 0 ? IntStream.of(victim()) : IntStream.empty();
    return IntStream.concat(first, IntStream.of(sampler.upcoming(victims))).distinct().toArray();
  }

  @Override
  public void copy(int from, int to) {
    marks[to] = marks[from];
    if (isWeighted) {
      costs[to] = costs[from];
    }
    if (sampler.isTaken(from)) {
      sampler.take(to);
    }
  }

  @Override
  public void resize(int slots) {
    choice.slot = NONE;
    sampler.resize(slots);
    if (slots < marks.length) {
      history = new History(0);
    }
    costs = isWeighted ? Arrays.copyOf(costs, slots) : ALL_THE_SAME;
    marks = Arrays.copyOf(marks, slots);
  }

  @Override
  public void repair(IntPredicate isTaken) {
    choice.slot = NONE;
    sampler.clear();
    IntStream.range(0, marks.length).filter(isTaken).forEach(sampler::take);
  }
}
