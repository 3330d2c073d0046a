package dev.recency.behaviour;

import static dev.recency.testing.OwnJvm.liveHeap;
import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.behaviour.Face.Subject;
import dev.recency.jcache.LruConfiguration;
import dev.recency.testing.Caches;
import dev.recency.testing.OwnJvm;
import java.lang.ref.Reference;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Many readers at once hold up no writer, and leave nothing behind in memory. */
@Tag("slow")
class BusyReadersTest {
  private static final int READERS = 16;

  @Test
  void readsThatMoveDeadlinesBothWaysStarveNoWriterAndPileNothingUp() throws Exception {
    List<String> figures = OwnJvm.run(List.of("-Xmx512m"), Jitter.class);

    assertThat(Long.valueOf(figures.get(0))).as("growth in bytes").isLessThan(Jitter.TOO_MUCH);
    assertThat(Integer.valueOf(figures.get(1))).as("writes that ended").isEqualTo(Jitter.WRITES);
  }

  @Test
  void aCacheOfAHundredEntriesDoesNotGrowUnderConcurrentReads() throws Exception {
    assertThat(OwnJvm.run(List.of("-Xmx64m", "-XX:TieredStopAtLevel=1"), SmallCaches.class))
        .as("growth of a cache in bytes, on each face")
        .hasSize(2)
        .allMatch(bytes -> Long.parseLong(bytes) <= 8 * 1024);
  }

  private static List<String> keys(int count) {
    return IntStream.range(0, count).mapToObj(String::valueOf).toList();
  }

  /** Prints the most that the heap grew, and how many writes ended before the reads ran out. */
  static final class Jitter {
    static final long TOO_MUCH = 4 << 20;
    static final int WRITES = 30;
    private static final long FEWEST_READS = 1_500_000;
    private static final long MOST_READS = 100_000_000;

    public static void main(String[] arguments) throws InterruptedException {
      Answers policy = new Answers();
      policy.access =
          () -> Duration.ofMillis(ThreadLocalRandom.current().nextLong(600, 1_200) * 1_000);
      var settings = new LruConfiguration<String, String>().setStoreByValue(false);
      var cache =
          new Caches().create(settings.setCapacity(100_000).setExpiryPolicyFactory(() -> policy));
      List<String> keys = keys(50_000);
      keys.forEach(key -> cache.put(key, key));
      long before = liveHeap();
      Threads threads = new Threads();
      AtomicBoolean isOver = new AtomicBoolean();
      LongAdder reads = new LongAdder();
      AtomicInteger writes = new AtomicInteger();
      for (int reader = 0; reader < READERS; reader++) {
        threads.run(
            () -> {
              while (!isOver.get()) {
                cache.get(keys.get(ThreadLocalRandom.current().nextInt(keys.size())));
                reads.increment();
              }
            });
      }
      threads.call(
          () -> {
            for (; writes.get() < WRITES; writes.incrementAndGet()) {
              while (reads.sum() < writes.get() * FEWEST_READS / WRITES) {
                Thread.sleep(1);
              }
              cache.put(writes.get() % 2 == 0 ? "0" : "new " + writes, "written");
            }
            return true;
          });
      long growth = 0;
      while (writes.get() < WRITES && reads.sum() < MOST_READS && growth < TOO_MUCH) {
        Thread.sleep(200);
        growth = Math.max(growth, liveHeap() - before);
      }
      System.out.println(growth);
      System.out.println(writes.get());
      isOver.set(true);
    }
  }

  /** Prints, for each face, the bytes that a cache gained while it was read. */
  static final class SmallCaches {
    private static final int CACHES = 5;

    public static void main(String[] arguments) {
      Caches caches = new Caches();
      List<String> keys = keys(100);
      for (Face face : Face.values()) {
        // What all caches share is paid for once, whenever their calls first overlap.
        System.out.println(Math.min(growth(face, caches, keys), growth(face, caches, keys)));
      }
    }

    private static long growth(Face face, Caches caches, List<String> keys) {
      List<Subject> all = Stream.generate(() -> full(face, caches, keys)).limit(CACHES).toList();
      long before = liveHeap();
      try {
        all.forEach(cache -> readTogether(cache, keys));
        return (liveHeap() - before) / CACHES;
      } finally {
        Reference.reachabilityFence(caches);
      }
    }

    private static Subject full(Face face, Caches caches, List<String> keys) {
      var settings = new LruConfiguration<String, String>().setStoreByValue(false);
      Subject cache = face.create(caches, settings.setCapacity(keys.size()));
      keys.forEach(key -> cache.put(key, key));
      return cache;
    }

    private static void readTogether(Subject cache, List<String> keys) {
      new Threads()
          .race(
              READERS,
              number -> {
                for (int round = 0; round < 200; round++) {
                  keys.forEach(cache::get);
                }
              });
    }
  }
}
