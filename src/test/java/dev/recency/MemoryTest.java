package dev.recency;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.sun.management.ThreadMXBean;
import dev.recency.jcache.LruConfiguration;
import dev.recency.jcache.LruJCache;
import dev.recency.testing.Caches;
import dev.recency.testing.FakeClock;
import dev.recency.testing.OwnJvm;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

@Tag("slow")
class MemoryTest {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  private static final int MILLION = 1_000_000;

  @RegisterExtension final Caches caches = new Caches();

  private final FakeClock clock = new FakeClock();

  interface Departure {
    void cause(LruCache<Object, Object> cache, FakeClock clock);
  }

  static Stream<Named<Departure>> departures() {
    return Stream.of(
        Named.of("eviction", (cache, clock) -> cache.put("other", 1)),
        Named.of("remove", (cache, clock) -> cache.remove(cache.keys().get(0))),
        Named.of("pollEldest", (cache, clock) -> cache.pollEldest()),
        Named.of("resize", (cache, clock) -> cache.resize(0)),
        Named.of("clear", (cache, clock) -> cache.clear()),
        Named.of("idle expiry", (cache, clock) -> clock.advance(Duration.ofDays(2))));
  }

  @ParameterizedTest
  @MethodSource("departures")
  void aKeyAndAValueThatLeftCanBeCollected(Departure departure) {
    LruCache<Object, Object> cache =
        caches.track(
            LruCache.builder()
                .capacity(1)
                .expireAfterAccess(Duration.ofDays(1))
                .clock(clock)
                .build());
    List<WeakReference<Object>> entry = putAndRead(cache);

    departure.cause(cache, clock);

    entry.forEach(MemoryTest::awaitCollected);
  }

  @Test
  void aForgottenCacheIsCollectedAlthoughItsTimerRuns() {
    putAndRead(LruCache.builder().expireAfterWrite(Duration.ofDays(1)).build())
        .forEach(MemoryTest::awaitCollected);
  }

  @ParameterizedTest
  @CsvSource({"LRU, 5000", "ADAPTIVE, 13000"})
  void anEmptyCacheWithACapacityOfABillionCostsAFewKilobytes(Eviction eviction, long most) {
    var builder = LruCache.builder().capacity(1_000_000_000).eviction(eviction);
    caches.track(builder.build());
    long before = THREADS.getCurrentThreadAllocatedBytes();

    LruCache<Object, Object> cache = builder.build();

    assertThat(THREADS.getCurrentThreadAllocatedBytes() - before).isLessThan(most);
    assertThat(caches.track(cache).capacity()).isEqualTo(1_000_000_000);
  }

  @Test
  void aHitByReferenceAllocatesNothing() {
    LruJCache<String, String> cache =
        caches.create(new LruConfiguration<String, String>().setStoreByValue(false));
    cache.put("key", "value");
    IntStream.range(0, 5_000).forEach(i -> cache.get("key"));
    long before = THREADS.getCurrentThreadAllocatedBytes();

    for (int i = 0; i < MILLION; i++) {
      cache.get("key");
    }

    assertThat(THREADS.getCurrentThreadAllocatedBytes() - before).isLessThan(10_000);
  }

  @Test
  void anEntryIsSmallAndItsMemoryComesBack() throws Exception {
    List<Long> bytes =
        OwnJvm.run(List.of("-Xmx256m"), Footprint.class).stream().map(Long::valueOf).toList();

    assertThat(bytes.get(0)).as("full").isBetween(32L * MILLION, 56L * MILLION);
    assertThat(bytes.get(1)).as("cleared").isLessThan(MILLION);
    assertThat(bytes.get(2)).as("full, with a lifetime").isBetween(40L * MILLION, 72L * MILLION);
    assertThat(bytes.get(3)).as("resized to 1,000").isLessThan(MILLION);
    assertThat(bytes.get(4)).as("adaptive, with history").isBetween(52L * MILLION, 64L * MILLION);
    assertThat(bytes.get(5)).as("adaptive, resized to 1,000").isLessThan(MILLION);
  }

  @Test
  void aHundredMillionWritesFitIn64Megabytes() throws Exception {
    assertThat(OwnJvm.run(List.of("-Xmx64m"), Churn.class)).containsExactly("100000 99900000");
  }

  static final class Footprint {
    public static void main(String[] args) {
      List<Integer> keys = IntStream.range(0, MILLION).boxed().toList();
      List<Integer> others = keys.stream().map(key -> ~key).toList();
      LruCache<Integer, Integer> plain = LruCache.withCapacity(LruCache.UNBOUNDED);
      LruCache<Integer, Integer> timed =
          LruCache.<Integer, Integer>builder()
              .capacity(MILLION)
              .expireAfterAccess(Duration.ofDays(1))
              .build();
      LruCache<Integer, Integer> adaptive =
          LruCache.<Integer, Integer>builder()
              .capacity(MILLION)
              .eviction(Eviction.ADAPTIVE)
              .build();
      long empty = OwnJvm.liveHeap();
      try {
        keys.forEach(key -> plain.put(key, key));
        System.out.println(OwnJvm.liveHeap() - empty);
        plain.clear();
        System.out.println(OwnJvm.liveHeap() - empty);
        keys.forEach(key -> timed.put(key, key));
        System.out.println(OwnJvm.liveHeap() - empty);
        timed.resize(1_000);
        System.out.println(OwnJvm.liveHeap() - empty);
        others.forEach(key -> adaptive.put(key, key));
        keys.forEach(key -> adaptive.put(key, key));
        System.out.println(OwnJvm.liveHeap() - empty);
        adaptive.resize(1_000);
        System.out.println(OwnJvm.liveHeap() - empty);
      } finally {
        Reference.reachabilityFence(List.of(keys, others, plain, timed, adaptive));
      }
    }
  }

  static final class Churn {
    public static void main(String[] args) {
      LruCache<Integer, Boolean> cache = LruCache.withCapacity(100_000);
      IntStream.range(0, 100 * MILLION).forEach(key -> cache.put(key, true));
      System.out.println(cache.size() + " " + cache.stats().evictions());
    }
  }

  private static List<WeakReference<Object>> putAndRead(LruCache<Object, Object> cache) {
    Object key = new Object();
    cache.put(key, new Object());
    return List.of(new WeakReference<>(key), new WeakReference<>(cache.get(key)));
  }

  private static void awaitCollected(WeakReference<Object> reference) {
    await()
        .pollDelay(Duration.ZERO)
        .atMost(Duration.ofSeconds(30))
        .until(
            () -> {
              System.gc();
              return reference.get() == null;
            });
  }
}
