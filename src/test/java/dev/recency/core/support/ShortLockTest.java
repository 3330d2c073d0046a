package dev.recency.core.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ShortLockTest {
  private final List<String> steps = new ArrayList<>();
  private int failingRepairs;
  private final ShortLock lock =
      new ShortLock(
          () -> {
            steps.add("repair");
            if (failingRepairs-- > 0) {
              overflow(0);
            }
          });

  @Test
  void theHolderAfterAFailedChangeRepairsFirstAndNoLaterOneDoes() {
    assertThatThrownBy(() -> lock.run(() -> overflow(0))).isInstanceOf(StackOverflowError.class);

    assertThat(lock.tryRun(unused -> steps.add("try"), 0)).isFalse();
    lock.run(() -> steps.add("first"));
    lock.run(() -> steps.add("second"));

    assertThat(steps).containsExactly("repair", "first", "second");
  }

  @Test
  void aFailedRepairIsRunAgain() {
    failingRepairs = 1;
    assertThatThrownBy(() -> lock.tryRun(ShortLockTest::overflow, 0));
    assertThatThrownBy(() -> lock.run(() -> steps.add("first")));

    lock.run(() -> steps.add("second"));

    assertThat(steps).containsExactly("repair", "repair", "second");
  }

  private static void overflow(int unused) {
    throw new StackOverflowError();
  }
}
