package dev.recency.core.time;

import static dev.recency.races.Race.explore;
import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.races.ModelChecker;
import dev.recency.races.Race;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A lane strands no task and loses no permit, however its workers end as tasks come. */
@Tag(ModelChecker.TAG)
class LaneLincheckTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void everyTaskRunsOnceOnNoMoreThreadsThanThereArePermits(int permits) {
    explore(
        () -> {
          Queue<Runnable> workers = new ConcurrentLinkedQueue<>();
          Semaphore extras = new Semaphore(permits);
          Lane lane = new Lane(workers::add, 3, extras);
          AtomicInteger running = new AtomicInteger();
          AtomicInteger done = new AtomicInteger();
          AtomicInteger most = new AtomicInteger();
          Runnable task =
              () -> {
                most.accumulateAndGet(running.incrementAndGet(), Math::max);
                done.incrementAndGet();
                running.decrementAndGet();
              };
          lane.execute(task);
          return Race.of(
                  () -> runAll(workers),
                  () -> {
                    lane.execute(task);
                    lane.execute(task);
                    runAll(workers);
                  })
              .then(() -> runAll(workers))
              .then(() -> assertThat(done).hasValue(3))
              .then(() -> assertThat(most).hasValueLessThanOrEqualTo(permits + 1))
              .then(() -> assertThat(extras.availablePermits()).isEqualTo(permits));
        });
  }

  private static void runAll(Queue<Runnable> workers) {
    for (Runnable worker = workers.poll(); worker != null; worker = workers.poll()) {
      worker.run();
    }
  }
}
