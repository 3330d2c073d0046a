package dev.recency.behaviour;

import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.behaviour.Face.Subject;
import dev.recency.behaviour.Threads.Gate;
import dev.recency.behaviour.Threads.Task;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** However many threads wait for one key, each goes to sleep only a few times. */
class WaitersTest extends Scenario {
  private static final int WAITERS = 150;

  private final Gate gate = threads.gate();

  @Test
  void processorsOfOneKey() {
    var cache = holding(plain());
    cache.put("a", "");
    checkSleeps(
        number ->
            Write.process(
                cache,
                "a",
                entry -> {
                  hold();
                  entry.setValue(entry.getValue() + "+");
                }));
    assertThat(cache.get("a")).hasSize(WAITERS + 1);
  }

  @Test
  void writesThroughAWriterBehindAProcessor() {
    var cache = holding(wired());
    backend.onWrite = key -> hold();
    List<Write> writes = List.of(Write.UPDATE_BY_PUT, Write.UPDATE_BY_PUT_ALL, Write.REMOVE_BY_KEY);
    checkSleeps(
        number ->
            (number == 0 ? Write.CREATE_BY_INVOKE : writes.get(number % 3)).apply(cache, "a", "B"));
    assertThat(backend.calls).hasSize(WAITERS + 1);
  }

  @Test
  void writesThatWaitForTheirTurnAtASynchronousListener() {
    var cache = holding(plain().addCacheEntryListenerConfiguration(listener.synchronous()));
    listener.onEvent = event -> hold();
    checkSleeps(number -> cache.put("a", "" + number));
    assertThat(listener.events).hasSize(WAITERS + 1);
  }

  @Face.Both
  void writesThatWaitForTheirTurnAtARemovalListener(Face face) {
    Subject cache = face.create(caches, plain().setRemovalListener((key, value, cause) -> hold()));
    cache.put("a", "A");
    checkSleeps(number -> cache.put("a", "" + number));
  }

  @Face.Both
  void readsThatShareALoad(Face face) {
    Subject cache = face.create(caches, readThrough());
    backend.onLoad = key -> hold();
    checkSleeps(number -> assertThat(cache.get("a")).isEqualTo("A"));
  }

  /** Keeps the key long enough for waiters that were woken in vain to fall asleep again. */
  private void hold() {
    gate.pass();
    LockSupport.parkNanos(500_000);
  }

  /** Call 0 stops at the gate until all the others have queued behind it. */
  private void checkSleeps(IntConsumer call) {
    threads.run(() -> call.accept(0));
    gate.awaitArrival();
    List<Task<Long>> waiters =
        IntStream.rangeClosed(1, WAITERS)
            .mapToObj(
                number ->
                    threads.call(
                        () -> {
                          long before = sleepsSoFar();
                          call.accept(number);
                          return sleepsSoFar() - before;
                        }))
            .toList();
    waiters.forEach(Stillness::reached);
    gate.open();
    long sleeps = waiters.stream().mapToLong(Task::result).sum();
    threads.finish();
    assertThat(sleeps / WAITERS).as("sleeps of the average waiter").isLessThanOrEqualTo(12);
  }

  private static long sleepsSoFar() {
    ThreadInfo info =
        ManagementFactory.getThreadMXBean().getThreadInfo(Thread.currentThread().getId());
    return info.getWaitedCount() + info.getBlockedCount();
  }
}
