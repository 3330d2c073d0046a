package dev.recency.core.eviction;

import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.core.support.ShortLock;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The policy alone. The test's thread declares each overlap itself, so nothing is chance. */
class LruTest {
  private static final int SIZE = 400;

  private final ShortLock lock = new ShortLock(() -> {});
  private final Lru lru = new Lru(lock, Lru.FEWEST_TO_SKIP, SIZE);

  @BeforeEach
  void fill() {
    lru.resize(SIZE + 1);
    IntStream.range(0, SIZE).forEach(slot -> lru.add(slot, 0, 1, 0));
  }

  @Test
  void victimsRanksAndCandidatesAreThoseOfAListWhileSlotsComeGoAndMove() {
    Random random = new Random(107);
    List<Integer> model = new ArrayList<>(order());
    int slots = SIZE + 1;
    for (int step = 0; step < 30_000; step++) {
      Integer slot = random.nextInt(slots);
      int choice = random.nextInt(100);
      if (choice == 0) {
        slots = resize(model, Math.max(1, model.size()) + random.nextInt(100));
      } else if (!model.remove(slot)) {
        lru.use(slot); // of an entry that has just left
        lru.add(slot, 0, 1, 0);
        model.add(slot);
      } else if (choice < 15) {
        lru.remove(slot, 0);
      } else if (choice < 50) {
        lock.run(() -> lru.use(slot)); // as when another thread has the lock
        model.add(slot);
      } else {
        lru.use(slot);
        model.add(slot);
      }
      if (step % 7 == 0) {
        assertThat(lru.victim()).isEqualTo(model.isEmpty() ? Policy.NONE : model.get(0));
      }
      if (step % 101 == 0) {
        assertThat(model).isSortedAccordingTo(Comparator.comparingLong(lru::rank));
        assertThat(IntStream.of(lru.candidates(5)).boxed())
            .containsAll(model.stream().limit(5).toList());
      }
    }
  }

  @Test
  void readersOfALargeCacheLeaveTheNextEvictionNothingToScan() {
    Stamps stamps = new Stamps(lock, SIZE, true);
    range(0, SIZE).forEach(slot -> stamps.fill(slot, slot));

    lock.run(() -> range(0, 100).forEach(slot -> stamps.raise(slot, SIZE + slot)));
    range(100, SIZE).forEach(slot -> stamps.raise(slot, SIZE + slot));

    assertThat(stamps.least()).isEqualTo(SIZE);
    assertThat(stamps.hasBacklog()).isFalse();
  }

  @Test
  void anOverlapThatIsInterruptedBrieflyGoesOn() {
    lru.afterLostRace();
    lru.victim();
    use(0, 2);
    lru.afterLostRace();
    use(0, 1);

    assertThat(order()).endsWith(0, 1);
  }

  @Test
  void aRepairKeepsTheOrderOfTheSlotsThatAreTaken() {
    use(0, 1);

    lru.repair(slot -> slot < 3 || slot == SIZE);

    assertThat(order()).containsExactly(1, 2, 0, SIZE);
  }

  @Test
  void anOverlapSkipsARepeatedUseButNotAFirstOne() {
    lru.afterLostRace();
    use(0, 100);
    use(0, 1);
    use(100, 101);

    assertThat(order().subList(0, SIZE - 101)).isEqualTo(range(101, SIZE));
    assertThat(lru.rank(0)).isLessThan(lru.rank(99));
  }

  @Test
  void orderIsExactAgainOnceTheProofIsSpent() {
    lru.afterLostRace();
    for (int uses = 0; uses < Overlap.USES; uses++) {
      use(uses % 3, uses % 3 + 1);
    }
    List.of(2, 1, 0).forEach(lru::use);

    assertThat(order()).endsWith(2, 1, 0);
  }

  @Test
  void orderIsExactAgainAtAUseByAThreadWithoutProof() {
    lru.afterLostRace();
    use(0, 3);
    CompletableFuture.runAsync(() -> use(2, 3), task -> new Thread(task).start()).join();
    List.of(1, 0).forEach(lru::use);

    assertThat(order()).endsWith(2, 1, 0);
  }

  @Test
  void orderIsExactAgainAfterAnInsertionARemovalOrALookAtIt() {
    List<Runnable> endings =
        List.of(() -> lru.add(SIZE, 0, 1, 0), () -> lru.remove(SIZE, 0), lru::victim);
    for (Runnable ending : endings) {
      lru.afterLostRace();
      use(0, 3);
      ending.run();
      List.of(2, 1, 0).forEach(lru::use);

      assertThat(order()).endsWith(2, 1, 0);
    }
  }

  @Test
  void aUseCountsAgainBeforeSevenEighthsHaveOvertakenItsStamp() {
    for (int slot = 0; slot <= SIZE * 7 / 8; slot++) {
      lru.afterLostRace();
      lru.use(slot % (SIZE * 7 / 8));
    }

    assertThat(lru.rank(0)).isGreaterThanOrEqualTo(lru.rank(SIZE * 7 / 8 - 1));
  }

  @Test
  void aLaterOverlapDoesNotTrustAStampThatExactUsesHaveOutrun() {
    lru.afterLostRace();
    use(0, 1);
    lru.victim();
    use(1, SIZE);
    lru.afterLostRace();
    use(0, 1);

    assertThat(order()).endsWith(0);
  }

  @Test
  void aUseCountsAgainOnceTheEntriesBehindItsStampHaveLeft() {
    int kept = 300;
    lru.afterLostRace();
    use(0, kept);
    range(kept, SIZE).forEach(slot -> lru.remove(slot, 0));
    lru.afterLostRace();
    use(0, 1);

    assertThat(order()).endsWith(0);
  }

  /** Moves the entries below a number of slots, as the ledger does, and returns that number. */
  private int resize(List<Integer> model, int slots) {
    for (int i = 0, to = 0; i < model.size(); i++) {
      if (model.get(i) >= slots) {
        while (model.contains(to)) {
          to++;
        }
        lru.copy(model.get(i), to);
        model.set(i, to);
      }
    }
    lru.resize(slots);
    return slots;
  }

  private void use(int from, int to) {
    IntStream.range(from, to).forEach(lru::use);
  }

  private List<Integer> order() {
    return range(0, SIZE + 1).stream()
        .filter(slot -> lru.rank(slot) != Stamps.FREE)
        .sorted(Comparator.comparingLong(lru::rank))
        .toList();
  }

  private static List<Integer> range(int from, int to) {
    return IntStream.range(from, to).boxed().toList();
  }
}
