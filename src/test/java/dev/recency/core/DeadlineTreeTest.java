package dev.recency.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class DeadlineTreeTest {
  @Test
  void theEarliestSlotIsThatOfALinearSearchWhileTheTreeGrows() {
    Random random = new Random(107);
    DeadlineTree tree = new DeadlineTree();
    long[] times = new long[700];
    Arrays.fill(times, Lifetimes.FOREVER);
    for (int step = 0; step < 20_000; step++) {
      int slots = 2 + step / 30;
      tree.growFor(slots);
      int slot =
          step % 3 == 0 && tree.earliest() != Lifetimes.FOREVER
              ? tree.earliestSlot()
              : random.nextInt(slots);
      times[slot] = random.nextInt(4) == 0 ? Lifetimes.FOREVER : random.nextInt(1000);
      tree.set(slot, times[slot]);

      long earliest = Arrays.stream(times).min().orElseThrow();
      assertThat(tree.earliest()).isEqualTo(earliest);
      if (earliest != Lifetimes.FOREVER) {
        assertThat(times[tree.earliestSlot()]).isEqualTo(earliest);
      }
    }
  }
}
