package dev.recency.benchmarks;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.stream.IntStream;
import javax.cache.Cache;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** The time to put, and then get, 65,536 strings that all have one hash code. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(MILLISECONDS)
@Warmup(iterations = 5, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(
    value = 1,
    jvmArgs = {"-Xms256m", "-Xmx256m", "-XX:+AlwaysPreTouch", "-XX:+UseG1GC"})
@SuppressWarnings("NullAway.Init") // JMH injects the parameters and calls the set-up methods.
public class Flood {
  private static final int BLOCKS = 16;

  @Param({"RECENCY", "MAP"})
  Provider provider;

  private final String[] keys = collidingKeys();
  private final Product value = new Product(0);
  private Cache<Object, Object> cache;

  /** "Aa" and "BB" have equal hash codes, and so have all equally long strings made of them. */
  static String[] collidingKeys() {
    return IntStream.range(0, 1 << BLOCKS)
        .mapToObj(bits -> Integer.toBinaryString(bits | 1 << BLOCKS).substring(1))
        .map(digits -> digits.replace("0", "Aa").replace("1", "BB"))
        .toArray(String[]::new);
  }

  /** Starts each flood on an empty cache. */
  @Setup(Level.Invocation)
  public void create() {
    cache = provider.create(CacheSpec.of(keys.length, KeyType.STRING));
  }

  /** Closes the cache. */
  @TearDown(Level.Invocation)
  public void close() {
    cache.close();
  }

  /** One whole flood. */
  @Benchmark
  public void putThenGet() {
    for (String key : keys) {
      cache.put(key, value);
    }
    for (String key : keys) {
      if (cache.get(key) != value) {
        throw new IllegalStateException(provider.label() + " lost the key " + key);
      }
    }
  }
}
