package dev.recency.behaviour;

import static dev.recency.behaviour.Answers.HOUR;
import static dev.recency.behaviour.Threads.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.behaviour.Face.Subject;
import dev.recency.jcache.LruConfiguration;
import dev.recency.testing.Caches;
import dev.recency.testing.OwnJvm;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;
import java.lang.ref.Reference;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** On the system's clock the timer sleeps until a deadline is near, and misses no nearer one. */
@Tag("slow")
class IdleCacheTest extends Scenario {
  private static final Duration SOON = Duration.ofMillis(50);

  @Test
  void cachesWhoseDeadlinesAreFarAwayWakeNoThread() throws Exception {
    assertThat(Long.valueOf(OwnJvm.run(List.of("-XX:TieredStopAtLevel=1"), Idlers.class).get(0)))
        .as("wake-ups and new threads in the quietest second")
        .isLessThanOrEqualTo(Idlers.QUIET);
  }

  @Face.Both
  void aNearerDeadlineIsMetInANewEntryAnOldOneAndAnotherCache(Face face) {
    Subject added = withFarDeadline(face);
    Subject updated = withFarDeadline(face);
    added.view().put("b", "added", SOON);
    updated.view().put("a", "updated", SOON);
    face.create(caches, onSystemClock()).view().put("c", "elsewhere", SOON);
    awaitDepartures("EXPIRED b=added", "EXPIRED a=updated", "EXPIRED c=elsewhere");

    // By now the timer has gone to sleep until the far deadline.
    added.view().put("d", "again", SOON);
    awaitDepartures("EXPIRED d=again");
    assertThat(added.view().keys()).containsExactly("a");
  }

  @Face.Both
  void aDeadlineIsMetAlthoughTheNearerOneWasRemoved(Face face) {
    Subject cache = withFarDeadline(face);
    cache.view().put("b", "removed", SOON);
    cache.view().put("c", "later", SOON.multipliedBy(3));
    cache.remove("b");
    awaitDepartures("EXPIRED c=later");
  }

  @Test
  void aDeadlineThatThePolicyBringsForwardIsMet() {
    Answers policy = new Answers();
    policy.access = () -> SOON;
    policy.update = () -> SOON;
    for (RenewalTest.Read read : RenewalTest.Read.values()) {
      var cache = holding(onSystemClock().setExpiryPolicyFactory(() -> policy));
      cache.put("a", read.name());
      read.from(cache);
    }
    holding(onSystemClock().setExpiryPolicyFactory(() -> policy), "a").put("a", "updated");

    awaitDepartures(
        "EXPIRED a=GET",
        "EXPIRED a=GET_ALL",
        "EXPIRED a=INVOKE",
        "EXPIRED a=ITERATOR",
        "EXPIRED a=updated");
  }

  private LruConfiguration<String, String> onSystemClock() {
    return withDepartures(new LruConfiguration<>());
  }

  private Subject withFarDeadline(Face face) {
    Subject cache = face.create(caches, onSystemClock().setExpireAfterWrite(HOUR));
    cache.put("a", "far");
    return cache;
  }

  private void awaitDepartures(String... expected) {
    eventually()
        .atMost(Duration.ofSeconds(20))
        .untilAsserted(() -> assertThat(departures).contains(expected));
  }

  /** Prints how often the library's threads woke or started, in the quietest of a few seconds. */
  static final class Idlers {
    static final long QUIET = 1;
    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

    public static void main(String[] arguments) throws InterruptedException {
      Caches caches = new Caches();
      for (int count = 0; count < 100; count++) {
        var settings = new LruConfiguration<String, String>();
        Subject cache =
            (count % 2 == 0 ? Face.LRU_CACHE : Face.JCACHE)
                .create(
                    caches,
                    count % 4 < 2
                        ? settings.setExpireAfterWrite(HOUR)
                        : settings.setExpireAfterAccess(HOUR));
        cache.put("a", "A");
        cache.get("a");
      }
      try {
        System.out.println(workInQuietestSecond());
      } finally {
        Reference.reachabilityFence(caches);
      }
    }

    private static long workInQuietestSecond() throws InterruptedException {
      long fewest = Long.MAX_VALUE;
      for (int second = 0; second < 4 && fewest > QUIET; second++) {
        Map<Long, Long> before = sleepsByThread();
        long started = THREADS.getTotalStartedThreadCount();
        Thread.sleep(1_000);
        long work = THREADS.getTotalStartedThreadCount() - started;
        for (var after : sleepsByThread().entrySet()) {
          work += after.getValue() - before.getOrDefault(after.getKey(), 0L);
        }
        fewest = Math.min(fewest, work);
      }
      return fewest;
    }

    private static Map<Long, Long> sleepsByThread() {
      Map<Long, Long> sleeps = new HashMap<>();
      for (ThreadInfo thread : THREADS.dumpAllThreads(false, false, 0)) {
        if (thread.getThreadName().startsWith("recency")) {
          sleeps.put(thread.getThreadId(), thread.getWaitedCount());
        }
      }
      return sleeps;
    }
  }
}
