package dev.recency.benchmarks;

import static dev.recency.benchmarks.CacheSpec.Feature.BY_VALUE;
import static dev.recency.benchmarks.CacheSpec.Feature.HIT_RATE_CURVE;
import static dev.recency.benchmarks.CacheSpec.Feature.STATISTICS;
import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.recency.benchmarks.CacheSpec.Feature;
import java.time.Duration;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import javax.cache.Cache;
import javax.cache.processor.EntryProcessor;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.ThreadParams;

/** The six workloads. Operations a microsecond are million operations a second. */
@State(Scope.Benchmark)
@OutputTimeUnit(MICROSECONDS)
@Warmup(iterations = 4, time = 500, timeUnit = MILLISECONDS)
@Measurement(iterations = 4, time = 500, timeUnit = MILLISECONDS)
@Fork(
    value = 1,
    jvmArgs = {"-Xms512m", "-Xmx512m", "-XX:+AlwaysPreTouch", "-XX:+UseG1GC"})
@SuppressWarnings("NullAway.Init") // JMH injects the parameters and calls the set-up methods.
public class Throughput {
  /** What Spring runs on a hit for {@code @Cacheable(sync = true)}, with a loader as argument. */
  private static final EntryProcessor<Object, Object, @Nullable Object> READ =
      (entry, arguments) -> entry.exists() ? entry.getValue() : null;

  private static final Callable<Object> LOADER = Object::new;

  /** Trials that share a JVM, at several thread counts, share the cache: filling it is slow. */
  private static final Map<Subject, Fixture> FILLED = new ConcurrentHashMap<>();

  @Param({"RECENCY", "CAFFEINE", "CACHE2K", "EHCACHE"})
  Provider provider;

  @Param("LONG")
  KeyType keys;

  @Param("65536")
  int capacity;

  @Param("false")
  boolean curve;

  private Fixture fixture;
  private Cache<Object, Object> cache;
  private boolean evicts;

  private record Subject(Provider provider, CacheSpec spec, boolean evicts) {
    Fixture fill() {
      Fixture fixture = new Fixture(provider, spec);
      if (evicts) {
        fixture.topUp();
      }
      // Entries then lie as in a long-lived cache, whenever the collector would have run.
      System.gc();
      return fixture;
    }
  }

  /** One thread's place in its own sequence of keys. */
  @State(Scope.Thread)
  public static class Cursor {
    private Object[] sequence = {};
    private int position;

    /** Draws the keys. */
    @Setup
    public void draw(Throughput shared, ThreadParams thread) {
      int index = thread.getThreadIndex();
      sequence = shared.evicts ? shared.fixture.evictingKeys(index) : shared.fixture.hitKeys(index);
    }

    Object next() {
      return sequence[position++ & (sequence.length - 1)];
    }
  }

  /** Fills the cache that the running benchmark calls for. */
  @Setup
  public void fill(BenchmarkParams params) {
    String name = params.getBenchmark();
    Set<Feature> features = curve ? EnumSet.of(HIT_RATE_CURVE) : EnumSet.noneOf(Feature.class);
    Duration lifetime = null;
    if (name.endsWith(".lifetime")) {
      lifetime = Duration.ofHours(1);
      features.add(STATISTICS);
    } else if (name.endsWith(".byValue")) {
      features.add(BY_VALUE);
    }
    evicts = name.endsWith(".evicting");
    var subject = new Subject(provider, new CacheSpec(capacity, keys, lifetime, features), evicts);
    fixture = FILLED.computeIfAbsent(subject, Subject::fill);
    cache = fixture.cache();
  }

  /** All hits, by reference. */
  @Benchmark
  public Object hits(Cursor cursor) {
    return hit(cache.get(cursor.next()));
  }

  /** Three hits, then a put that replaces a value. */
  @Benchmark
  public Object updates(Cursor cursor) {
    Object key = cursor.next();
    if ((cursor.position & 3) != 0) {
      return hit(cache.get(key));
    }
    // An odd step between laps, so that a put seldom writes the value that is already there.
    Object value = fixture.value((cursor.position >>> 2) + (cursor.position >>> 20));
    cache.put(key, value);
    return value;
  }

  /** A get, and a put if it misses, over 16 times more keys than fit. */
  @Benchmark
  public Object evicting(Cursor cursor) {
    Object key = cursor.next();
    Object value = cache.get(key);
    if (value == null) {
      value = fixture.value(cursor.position);
      cache.put(key, value);
    }
    return value;
  }

  /** A hit through an entry processor. */
  @Benchmark
  public Object invoke(Cursor cursor) {
    return hit(cache.invoke(cursor.next(), READ, LOADER));
  }

  /** All hits, with a one-hour lifetime and statistics. */
  @Benchmark
  public Object lifetime(Cursor cursor) {
    return hits(cursor);
  }

  /** All hits, each returning a copy. */
  @Benchmark
  public Object byValue(Cursor cursor) {
    return hits(cursor);
  }

  private Object hit(@Nullable Object value) {
    if (value == null) {
      throw new IllegalStateException(provider.label() + " missed in a workload of hits");
    }
    return value;
  }
}
