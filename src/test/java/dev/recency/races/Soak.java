package dev.recency.races;

import static dev.recency.races.Race.require;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.recency.Eviction;
import dev.recency.LruOperations;
import dev.recency.LruStats;
import dev.recency.Order;
import dev.recency.RemovalCause;
import dev.recency.core.Structure;
import dev.recency.testing.FakeClock;
import dev.recency.testing.Policies;
import java.io.Serializable;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;

/** The part of a soak that both faces share: the threads, the common operations, the checks. */
abstract class Soak {
  /** What a soaked cache has on top of a capacity. */
  enum Feature {
    /** Nothing, so that updates are made in place and hits overlap. */
    PLAIN,
    LISTENERS,
    EXPIRY,
    WEIGHTS_AND_CURVE,
    REFRESH;

    boolean listens() {
      return this != PLAIN;
    }
  }

  static final int CAPACITY = 200;
  static final int KEYS = 2 * CAPACITY;
  static final int MAX_WEIGHT = 600;
  static final Duration AFTER_WRITE = Duration.ofSeconds(40);
  static final Duration AFTER_ACCESS = Duration.ofSeconds(15);

  private static final int THREADS = Math.max(24, 3 * Runtime.getRuntime().availableProcessors());
  private static final int FEWEST_CALLS = 400;
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  final Feature feature;
  final Mischief mischief = new Mischief();
  final FakeClock clock = new FakeClock();

  private final Map<RemovalCause, LongAdder> departures = new ConcurrentHashMap<>();
  private final AtomicLong serials = new AtomicLong();
  private final Queue<Throwable> faults = new ConcurrentLinkedQueue<>();
  private final AtomicInteger tasks = new AtomicInteger();
  private final ExecutorService pool = Executors.newFixedThreadPool(4);

  /** One in eight has the same hash code, to keep the spill busy. */
  record Key(int id) implements Serializable {
    @Override
    public boolean equals(Object other) {
      return other instanceof Key that && id == that.id;
    }

    @Override
    public int hashCode() {
      return id % 8 == 0 ? 0 : id;
    }
  }

  Soak(Feature feature) {
    this.feature = feature;
  }

  abstract LruOperations<Key, Long> cache();

  abstract Long get(Key key);

  /** Makes one call that only this face has. The first four choices are for a single key. */
  abstract void callFace(Key key, int choice);

  /** Checks what only this face can tell, at rest. */
  abstract void checkFace(LruStats stats, Map<Key, Long> contents);

  final void run(Duration duration) throws InterruptedException {
    long end = System.nanoTime() + duration.toNanos();
    CountDownLatch running = new CountDownLatch(THREADS);
    for (int i = 0; i < THREADS; i++) {
      Thread thread = new Thread(() -> work(end, running), "soak-" + i);
      thread.setDaemon(true);
      thread.start();
    }
    try {
      boolean ended = running.await(duration.plus(PATIENCE).toNanos(), TimeUnit.NANOSECONDS);
      assertThat(ended).as("all threads have ended").isTrue();
      assertThat(faults).isEmpty();
      mischief.stop();
      checkAtRest();
    } finally {
      pool.shutdown();
    }
  }

  /** The cache's executor. */
  final void execute(Runnable task) {
    tasks.incrementAndGet();
    pool.execute(
        () -> {
          attempt(task);
          tasks.decrementAndGet();
        });
  }

  /** Returns a value that no other write has, and that names its key. */
  final Long valueFor(Key key) {
    return serials.incrementAndGet() * KEYS + key.id;
  }

  static void checkValue(Key key, Long value) {
    require(value == null || value % KEYS == key.id, "a read gave another key's value");
  }

  /** From 0 to 6, and seldom more than the whole bound. */
  final long weigh(Key key, Long value) {
    mischief.stallOrThrow();
    return weightOf(value);
  }

  /** Half of the calls go to a few keys, so that they meet. */
  static Key anyKey() {
    ThreadLocalRandom random = ThreadLocalRandom.current();
    return new Key(random.nextInt(random.nextBoolean() ? 10 : KEYS));
  }

  final void countDeparture(RemovalCause cause) {
    departures.computeIfAbsent(cause, unused -> new LongAdder()).increment();
  }

  /** Has a listener misbehave, which includes calling the cache. */
  final void misbehave() {
    if (mischief.oneIn(50)) {
      attempt(() -> callFace(anyKey(), ThreadLocalRandom.current().nextInt(4)));
    }
    mischief.stallOrThrow();
  }

  final void attempt(Runnable call) {
    try {
      call.run();
    } catch (Throwable failure) {
      judge(failure);
    }
  }

  final void judge(Throwable failure) {
    if (!Mischief.explains(failure)) {
      faults.add(failure);
    }
  }

  private static long weightOf(long value) {
    long serial = value / KEYS;
    return serial % 101 == 0 ? MAX_WEIGHT + 1 : serial % 7;
  }

  private void work(long end, CountDownLatch running) {
    for (long calls = 0; calls < FEWEST_CALLS || System.nanoTime() < end; calls++) {
      attempt(this::callAny);
      if (!faults.isEmpty()) {
        break;
      }
    }
    running.countDown();
  }

  private void callAny() {
    ThreadLocalRandom random = ThreadLocalRandom.current();
    LruOperations<Key, Long> cache = cache();
    Key key = anyKey();
    switch (random.nextInt(40)) {
      case 0 -> checkValue(key, cache.peek(key));
      case 1 -> cache.containsKey(key);
      case 2 -> clock.advance(Duration.ofMillis(random.nextInt(600)));
      case 3 -> cache.put(key, valueFor(key), Duration.ofMillis(1 + random.nextInt(9_000)));
      case 4 -> callOnTheWhole(cache, random);
      case 5 -> IntStream.range(0, 50).forEach(unused -> get(key));
      default -> callFace(key, random.nextInt(Integer.MAX_VALUE));
    }
  }

  private void callOnTheWhole(LruOperations<Key, Long> cache, ThreadLocalRandom random) {
    switch (random.nextInt(8)) {
      case 0 -> cache.eldest().ifPresent(entry -> checkValue(entry.key(), entry.value()));
      case 1 -> cache.pollEldest();
      case 2 -> require(cache.size() <= CAPACITY, "the size is over the bound");
      case 3 -> require(cache.weight() <= MAX_WEIGHT, "the weight is over the bound");
      case 4 -> assertThat(cache.keys()).doesNotHaveDuplicates();
      case 5 -> cache.forEach(Order.NEWEST_FIRST, Soak::checkValue);
      case 6 -> cache.resize(random.nextInt(8) == 0 ? random.nextInt(40) : CAPACITY);
      default -> {
        if (feature == Feature.WEIGHTS_AND_CURVE) {
          assertThat(cache.estimatedHitRate(CAPACITY)).isBetween(0.0, 1.0);
          assertThat(cache.estimatedHitRate(Eviction.ADAPTIVE)).isBetween(0.0, 1.0);
        }
      }
    }
  }

  private void checkAtRest() {
    LruOperations<Key, Long> cache = cache();
    // The timer may be in the middle of a sweep. With the clock at rest, there is no other.
    await()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(10))
        .atMost(PATIENCE)
        .untilAsserted(
            () -> {
              assertThat(tasks).hasValue(0);
              assertThat(cache.size()).isLessThanOrEqualTo(cache.capacity());
              Structure.check(cache);
              assertThat(tasks).hasValue(0);
            });
    Map<Key, Long> contents = Replay.contentsOf(cache);
    LruStats stats = cache.stats();
    assertThat(faults).isEmpty();
    assertThat((long) contents.size()).isEqualTo(cache.size());
    if (feature == Feature.WEIGHTS_AND_CURVE) {
      assertThat(contents.values().stream().mapToLong(Soak::weightOf).sum())
          .isEqualTo(cache.weight())
          .isLessThanOrEqualTo(MAX_WEIGHT);
    }
    assertThat(List.of(stats.hits(), stats.misses(), stats.evictions(), stats.loads()))
        .as("hits, misses, evictions and loads")
        .allMatch(count -> count > 0);
    if (feature.listens()) {
      assertThat(stats.evictions()).isEqualTo(departed(RemovalCause.EVICTED));
      assertThat(stats.expirations()).isEqualTo(departed(RemovalCause.EXPIRED));
    }
    checkFace(stats, contents);
    checkExactOrder(cache);
  }

  /** Not with refresh ahead, whose reloads would overlap with the reads. */
  private void checkExactOrder(LruOperations<Key, Long> cache) {
    if (feature != Feature.REFRESH && Policies.UNDER_TEST == Eviction.LRU) {
      List<Key> order = new ArrayList<>(cache.keys());
      Collections.shuffle(order);
      order.forEach(this::get);
      assertThat(cache.keys()).as("the order after the soak").isEqualTo(order);
    }
  }

  final long departed(RemovalCause cause) {
    return departures.getOrDefault(cause, new LongAdder()).sum();
  }
}
