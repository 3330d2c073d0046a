package example.shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** With {@code sync = true}, Spring runs the application's method inside {@code Cache.invoke}. */
class SyncTest extends RunningShop {
  private final CountDownLatch finish = new CountDownLatch(1);

  @AfterEach
  void releaseTheSlowReport() {
    finish.countDown();
  }

  @Test
  void threadsThatMissTogetherShareOneCall() throws Exception {
    Future<String> first = startSlowReport("sales");
    List<Future<String>> others =
        Stream.generate(() -> runUntilParked(() -> catalog.report("sales", () -> "another")))
            .limit(3)
            .toList();

    finish.countDown();

    assertThat(first.get()).isEqualTo("slow");
    for (Future<String> other : others) {
      assertThat(other.get()).isEqualTo("slow");
    }
  }

  @Test
  void aSlowCallDelaysNoOtherKeyEvenWithAnEqualHash() throws Exception {
    assertThat("Aa").hasSameHashCodeAs("BB");
    Future<String> slow = startSlowReport("Aa");

    assertThat(catalog.report("BB", () -> "quick")).isEqualTo("quick");
    assertThat(slow).isNotDone();
  }

  @Test
  void aNullResultIsRemembered() throws Exception {
    assertThat(catalog.report("sales", () -> null)).isNull();
    assertThat(catalog.report("sales", () -> "another")).isNull();
  }

  @Test
  void theMethodsOwnExceptionReachesTheCallerAndIsNotRemembered() throws Exception {
    for (Exception failure : List.of(new IOException(), new IllegalStateException())) {
      Callable<String> failing =
          () -> {
            throw failure;
          };
      assertThatThrownBy(() -> catalog.report("sales", failing)).isSameAs(failure);
    }

    assertThat(catalog.report("sales", () -> "written")).isEqualTo("written");
  }

  @Test
  void theMethodMayCallItselfForOtherKeys() throws Exception {
    String year = catalog.report("year", () -> "year of " + catalog.report("may", () -> "May"));

    assertThat(year).isEqualTo("year of May");
    assertThat(catalog.report("may", () -> "another")).isEqualTo("May");
  }

  @Test
  void theMethodFailsAtOnceIfItEvictsItsOwnKey() throws Exception {
    Callable<String> retracting =
        () -> {
          catalog.retract("sales");
          return "retracted";
        };

    assertThatThrownBy(() -> catalog.report("sales", retracting))
        .hasMessageContainingAll("reports", "sales");
    assertThat(catalog.report("sales", () -> "written")).isEqualTo("written");
  }

  @Test
  void evictingTheKeyDuringTheCallLeavesNoOldResult() throws Exception {
    assertThat(reportAfterRacing(() -> catalog.retract("sales"))).isEqualTo("fresh");
  }

  @Test
  void evictingAllEntriesDuringTheCallLeavesNoOldResult() throws Exception {
    assertThat(reportAfterRacing(catalog::retractAll)).isEqualTo("fresh");
  }

  private String reportAfterRacing(Runnable eviction) throws Exception {
    Future<String> slow = startSlowReport("sales");
    Future<String> evicted =
        runUntilParked(
            () -> {
              eviction.run();
              return "evicted";
            });
    finish.countDown();
    slow.get();
    evicted.get();
    return catalog.report("sales", () -> "fresh");
  }

  private Future<String> startSlowReport(String name) throws InterruptedException {
    CountDownLatch started = new CountDownLatch(1);
    Callable<String> author =
        () -> {
          started.countDown();
          finish.await();
          return "slow";
        };
    Future<String> report = runUntilParked(() -> catalog.report(name, author));
    started.await();
    return report;
  }

  /** Returns when the call, in a thread of its own, has either ended or begun to wait. */
  private static Future<String> runUntilParked(Callable<String> call) {
    FutureTask<String> task = new FutureTask<>(call);
    Thread thread = new Thread(task);
    thread.start();
    await().until(() -> thread.getState() != Thread.State.RUNNABLE);
    return task;
  }
}
