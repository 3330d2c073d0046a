package dev.recency.core.eviction;

import static dev.recency.testing.Workloads.loop;
import static dev.recency.testing.Workloads.mix;
import static dev.recency.testing.Workloads.phases;
import static dev.recency.testing.Workloads.zipf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.recency.core.support.ShortLock;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The policy alone, which has no source of chance, so that every figure here repeats. */
class AdaptiveTest {
  private static final int SIZE = 500;

  @ParameterizedTest
  @ValueSource(ints = {100, SIZE, 20_000})
  void aLoopKeepsNearlyACachefulFromItsSecondLap(int size) {
    for (int times : new int[] {2, 4}) {
      double optimum = 100.0 / times * 5 / 6;
      assertThat(adaptive(loop(6 * times * size, times * size), size))
          .as("a loop of %d times the capacity", times)
          .isGreaterThan(0.8 * optimum);
    }
  }

  @Test
  void aShortLoopBesideAHotSetIsLearnedInTime() {
    int[] trace = mix(loop(6_000, 1_000), zipf(6_000, 2_000, 0.9, 1));
    assertThat(adaptive(trace, 1_000)).isGreaterThan(lru(trace, 1_000) + 25);
  }

  @Test
  void popularKeysAreKeptBetterThanByRecency() {
    int[] trace = zipf(100_000, 20_000, 0.8, 1);
    assertThat(adaptive(trace, SIZE)).isGreaterThan(lru(trace, SIZE) + 8);
  }

  @Test
  void keysThatComeBackOnceAndSoonAreKeptAsWellAsByRecency() {
    int[] trace = IntStream.range(0, 60_000).map(i -> i / 2 - i % 2 * (SIZE / 3)).toArray();
    assertThat(adaptive(trace, SIZE)).isGreaterThan(lru(trace, SIZE) - 1);
  }

  @Test
  void aWorkingSetThatMovesIsFollowedAsWellAsByRecency() {
    SplittableRandom random = new SplittableRandom(1);
    int[] trace =
        IntStream.range(0, 100_000).map(i -> i / 5_000 * 400 + random.nextInt(400)).toArray();
    assertThat(adaptive(trace, SIZE)).isGreaterThan(lru(trace, SIZE) - 1);
  }

  @Test
  void aNewPhaseIsLearnedWhateverTheLastOneTaught() {
    int[] loop = loop(15 * 3 * SIZE, 3 * SIZE);
    int[] popular = zipf(loop.length, 5_000, 0.9, 1);
    for (int[][] parts : new int[][][] {{loop, popular}, {popular, loop}}) {
      int[] once = phases(parts);
      int[] twice =
          IntStream.concat(Arrays.stream(once), Arrays.stream(once).skip(loop.length)).toArray();
      double settled = 3 * adaptive(twice, SIZE) - 2 * adaptive(once, SIZE);
      assertThat(settled).isGreaterThan(adaptive(parts[1], SIZE) - 1);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {-600, (1 << 28) - 600, Integer.MAX_VALUE - 600, (1 << 16) - 600})
  void aClockThatWrapsChangesNothing(int start) {
    int[] trace = mix(loop(10_000, 600), zipf(10_000, 5_000, 0.9, 1));
    assertThat(replay(new Adaptive(false, start), trace, SIZE)).isEqualTo(adaptive(trace, SIZE));
  }

  @Test
  void anEntryThatWasJustAddedIsNotTheNextVictim() {
    Policy policy = Policy.adaptive(false);
    replay(policy, loop(20 * SIZE, 2 * SIZE), SIZE);
    for (int key = -1; key > -5 * SIZE; key--) {
      int slot = policy.victim();
      policy.remove(slot, 0);
      policy.add(slot, key, 1, SIZE);
      assertThat(policy.victim()).isNotEqualTo(slot);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theVictimIsATakenSlotOfLeastRankWhateverIsDoneToTheSlots(boolean isWeighted) {
    Policy policy = Policy.adaptive(isWeighted);
    SplittableRandom random = new SplittableRandom(1);
    BitSet taken = new BitSet();
    int length = 0;
    for (int step = 0; step < 20_000; step++) {
      int slot = random.nextInt(-1, length + 2);
      boolean isTaken = slot >= 0 && taken.get(slot);
      int call = random.nextInt(200);
      if (call == 0) {
        length = random.nextInt(300);
        taken.clear(length, 300);
        policy.resize(length);
      } else if (call == 1) {
        policy.repair(taken::get);
      } else if (call < 80) {
        policy.use(slot);
      } else if (isTaken) {
        policy.remove(slot, random.nextInt(500));
        taken.clear(slot);
      } else if (slot >= 0 && slot < length) {
        policy.add(slot, random.nextInt(500), random.nextLong() >>> (1 + call % 63), call - 80);
        taken.set(slot);
      }
      int victim = policy.victim();
      assertThat(victim == Policy.NONE ? taken.isEmpty() : taken.get(victim)).isTrue();
      assertThat(policy.victim()).isEqualTo(victim);
      assertThat(
              taken.stream().allMatch(it -> it == victim || policy.rank(it) > policy.rank(victim)))
          .isTrue();
    }
  }

  @Test
  void bucketsFollowEachOtherWithoutAGap() {
    for (int bucket = 0; bucket < Ages.BUCKETS; bucket++) {
      int start = Ages.start(bucket);
      assertThat(Ages.bucket(start)).isEqualTo(bucket);
      assertThat(Ages.bucket(start + Ages.width(bucket) - 1)).isEqualTo(bucket);
      assertThat(start + Ages.width(bucket)).isEqualTo(Ages.start(bucket + 1));
    }
    assertThat(Ages.bucket(Integer.MAX_VALUE)).isEqualTo(Ages.BUCKETS - 1);
  }

  @Test
  void theModelValuesAKeyByItsBestHorizon() {
    ReuseModel model = new ReuseModel();
    int due = Ages.bucket(Ages.TURNOVER);
    for (int bucket = 0; bucket < Ages.BUCKETS; bucket++) {
      model.countExposure(
          ReuseModel.cell(Habit.NEW, Ages.start(bucket)), bucket == due ? 1e4f : 1e12f);
    }
    IntStream.range(0, 100_000)
        .forEach(i -> model.countReuse(ReuseModel.cell(Habit.NEW, Ages.TURNOVER)));
    model.learn(1, 1);

    // Every key comes back as it enters that bucket, so it earns one hit for the wait until then.
    for (int bucket = 1; bucket < due; bucket++) {
      float wait = Ages.start(due) - Ages.start(bucket);
      assertThat((int) model.worth(ReuseModel.cell(Habit.NEW, Ages.start(bucket))))
          .isCloseTo(ReuseModel.logarithm(1 / wait), within(2));
    }
  }

  private static double adaptive(int[] trace, int size) {
    return replay(Policy.adaptive(false), trace, size);
  }

  private static double lru(int[] trace, int size) {
    return replay(Policy.lru(new ShortLock(() -> {})), trace, size);
  }

  /** Returns the percentage of hits. */
  private static double replay(Policy policy, int[] trace, int size) {
    Map<Integer, Integer> slots = new HashMap<>();
    int[] keys = new int[size];
    int hits = 0;
    policy.resize(size);
    for (int key : trace) {
      Integer slot = slots.get(key);
      if (slot != null) {
        policy.use(slot);
        hits++;
        continue;
      }
      slot = slots.size();
      if (slot == size) {
        slot = policy.victim();
        policy.remove(slot, keys[slot]);
        slots.remove(keys[slot]);
      }
      keys[slot] = key;
      slots.put(key, slot);
      policy.add(slot, key, 1, size);
    }
    return 100.0 * hits / trace.length;
  }
}
