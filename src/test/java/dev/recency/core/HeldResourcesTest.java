package dev.recency.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class HeldResourcesTest {
  private int comparisons;

  @Test
  void aBulkLoadWithListenersReleasesWhatItHoldsInLinearTime() {
    List<Resource> loads = Stream.generate(Resource::new).limit(1_000).toList();
    List<Resource> outboxes = Stream.generate(Resource::new).limit(1_000).toList();
    loads.forEach(Waits::hold);
    for (int i = 0; i < loads.size(); i++) {
      Resource claim = new Resource();
      Waits.hold(claim);
      Waits.hold(outboxes.get(i));
      Waits.release(claim);
      Waits.release(loads.get(i));
    }
    outboxes.forEach(Waits::release);
    assertThat(comparisons).isLessThanOrEqualTo(3_000);
    assertThat(outboxes).noneMatch(Waits::holds);
  }

  /** Equal only to itself, as {@link Waits} requires. */
  private final class Resource {
    @Override
    public boolean equals(Object other) {
      comparisons++;
      return this == other;
    }

    @Override
    public int hashCode() {
      return System.identityHashCode(this);
    }
  }
}
