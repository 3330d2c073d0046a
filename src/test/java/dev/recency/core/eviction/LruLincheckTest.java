package dev.recency.core.eviction;

import static dev.recency.races.Race.explore;
import static dev.recency.races.Race.require;
import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.core.support.ShortLock;
import dev.recency.races.ModelChecker;
import dev.recency.races.Race;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Readers stamp slots without a lock while its holder frees, fills and resizes them. */
@Tag(ModelChecker.TAG)
class LruLincheckTest {
  private static final int NO_SKIPPING = Integer.MAX_VALUE;
  private static final int ANY_SKIPPING = 1;

  @Test
  void collidingUsesAllCountAndEachThreadsInItsOrder() {
    exploreMore(
        () -> {
          Order order = new Order(8, NO_SKIPPING);
          return Race.of(() -> order.use(2, 1, 0), () -> order.use(5, 4, 3))
              .then(
                  () ->
                      assertThat(order.drain())
                          .startsWith(6, 7)
                          .containsSubsequence(2, 1, 0)
                          .containsSubsequence(5, 4, 3));
        });
  }

  @Test
  void aStalledUseDoesNotUndoALaterOne() {
    exploreMore(
        () -> {
          Order order = new Order(3, NO_SKIPPING);
          return Race.of(() -> order.use(0), () -> order.use(1, 0))
              .then(() -> assertThat(order.drain()).containsExactly(2, 1, 0));
        });
  }

  @Test
  void aStalledUseDoesNotFillAFreeSlot() {
    exploreMore(
        () -> {
          Order order = new Order(3, NO_SKIPPING);
          return Race.of(() -> order.use(0, 1), () -> order.lock.run(() -> order.lru.remove(0, 0)))
              .then(() -> assertThat(order.drain()).containsExactly(2, 1));
        });
  }

  @Test
  void aUseOfASlotThatChangesHandsHarmsNoOtherEntry() {
    exploreMore(
        () -> {
          Order order = new Order(4, NO_SKIPPING);
          return Race.of(
                  () -> order.use(0),
                  () -> {
                    order.use(1);
                    order.lock.run(() -> order.lru.remove(0, 0));
                    order.lock.run(() -> order.lru.add(0, 0, 1, 0));
                  })
              .then(() -> assertThat(order.drain()).containsExactly(2, 3, 1, 0));
        });
  }

  @Test
  void usesSurviveTheGrowthOfTheStamps() {
    exploreMore(
        () -> {
          Order order = new Order(3, NO_SKIPPING);
          return Race.of(() -> order.use(1, 0), () -> order.lock.run(() -> order.lru.resize(17)))
              .then(() -> assertThat(order.drain()).containsExactly(2, 1, 0));
        });
  }

  @Test
  void aUseThatHasReturnedCountsWhateverAnotherIsHalfWayThrough() {
    exploreMore(
        () -> {
          Order order = new Order(4, ANY_SKIPPING);
          return Race.of(
              () -> order.use(0, 3),
              () -> {
                order.use(0, 1);
                require(order.lock.call(order.lru::victim) == 2, "a use was lost");
              });
        });
  }

  @Test
  void anOverlapSkipsOnlyRepeatedUsesAndThenOrderIsExactAgain() {
    exploreMore(
        () -> {
          Order order = new Order(8, ANY_SKIPPING);
          return Race.of(() -> order.use(0, 1, 0, 2), () -> order.use(1, 3))
              .then(
                  () -> {
                    List<Integer> slots = order.drain();
                    assertThat(slots).startsWith(4, 5, 6, 7);
                    slots.forEach(slot -> order.lru.add(slot, 0, 1, 0));
                    Collections.reverse(slots);
                    slots.forEach(order.lru::use);
                    assertThat(order.drain()).isEqualTo(slots);
                  });
        });
  }

  /** These schedules are short, so there is time for more of them. */
  private static void exploreMore(Supplier<Race> setUp) {
    explore(3, setUp);
  }

  private static final class Order {
    final ShortLock lock = new ShortLock(() -> require(false, "no change failed"));
    final Lru lru;

    Order(int slots, int fewestToSkip) {
      lru = new Lru(lock, fewestToSkip, 0);
      lru.resize(slots);
      IntStream.range(0, slots).forEach(slot -> lru.add(slot, 0, 1, 0));
    }

    void use(int... slots) {
      for (int slot : slots) {
        lru.use(slot);
      }
    }

    /** Evicts every slot, and returns them in that order. */
    List<Integer> drain() {
      List<Integer> victims = new ArrayList<>();
      for (int slot = lru.victim(); slot != Policy.NONE; slot = lru.victim()) {
        victims.add(slot);
        lru.remove(slot, 0);
      }
      return victims;
    }
  }
}
