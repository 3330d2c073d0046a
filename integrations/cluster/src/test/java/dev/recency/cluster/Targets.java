package dev.recency.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.jcache.LruJCache;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;
import javax.cache.Cache;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The benchmark of a hot read against the engine's own, and of the lag of invalidations. */
class Targets {
  private static final int KEYS = 1000;
  private static final int WARM_UP_WRITES = 1000;
  private static final int WRITES = 2000;
  private static final long WRITE_PAUSE_NANOS = 4_000_000;
  private static final long POLL_PAUSE_NANOS = 200_000;

  @ParameterizedTest
  @EnumSource
  void measure(Engine.Kind kind) throws IOException {
    try (var engine = new Engine(kind, true);
        var a = new Node(engine);
        var b = new Node(engine)) {
      double hot = a.ask(node -> nanosPerRead(node.cache("hot"), Cache::get));
      double get = a.ask(node -> nanosPerRead(Direct.cache(kind, "direct"), Cache::get));
      double getAll =
          a.ask(
              node ->
                  nanosPerRead(
                      Direct.cache(kind, "direct"),
                      (cache, key) -> cache.getAll(Set.of(key)).get(key)));
      double[] lags = lagsInMillis(a, b);
      double ratio = Math.min(get, getAll) / hot;
      double p99 = lags[WRITES * 99 / 100];

      System.out.printf(
          "%s: hot read %.0f ns; the engine's get %.0f us, getAll %.0f us; ratio %.0f;"
              + " lag median %.1f ms, 99th percentile %.1f ms, most %.1f ms; load average %.1f%n",
          kind,
          hot,
          get / 1000,
          getAll / 1000,
          ratio,
          lags[WRITES / 2],
          p99,
          lags[WRITES - 1],
          ManagementFactory.getOperatingSystemMXBean().getSystemLoadAverage());
      assertThat(ratio).as("times faster than the engine's faster read").isGreaterThan(20);
      assertThat(p99).as("99th percentile of the lag in ms").isLessThan(50);
    }
  }

  /** Eight threads put new keys, more of which are live at once than a node's schedule holds. */
  @ParameterizedTest
  @EnumSource
  void removalKeepsUpWithWrites(Engine.Kind kind) throws IOException {
    try (var engine = new Engine(kind, true);
        var a = new Node(engine)) {
      long[] counts =
          a.ask(
              node -> {
                var puts = new AtomicLong();
                LruJCache<Object, Object> cache = Scenarios.lru(node, "flood");
                long end = System.nanoTime() + 60_000_000_000L;
                Runnable flood =
                    () -> {
                      while (System.nanoTime() < end) {
                        cache.put(puts.incrementAndGet(), "v", Duration.ofSeconds(6));
                      }
                    };
                IntStream.range(0, 8)
                    .mapToObj(
                        i -> CompletableFuture.runAsync(flood, task -> new Thread(task).start()))
                    .toList()
                    .forEach(CompletableFuture::join);
                cache.close();
                return new long[] {
                  puts.get(),
                  StreamSupport.stream(Direct.cache(kind, "recency.flood").spliterator(), false)
                      .count()
                };
              });

      System.out.printf(
          "%s: holds %d of %d entries, of which a tenth are live%n", kind, counts[1], counts[0]);
      assertThat(counts[1]).isLessThan(counts[0] / 4);
    }
  }

  @Test
  void bytesOfAnUpdate() throws IOException {
    try (var engine = new Engine(Engine.Kind.REDIS, false);
        var a = new Node(engine);
        var b = new Node(engine)) {
      b.run(node -> node.cache("large").put("k", new byte[1_000_000]));
      a.run(
          node ->
              node.cache("large").put("k", new byte[1_000_000])); // so that Redis knows the script

      for (boolean isHeard : new boolean[] {false, true}) {
        b.run(
            node -> {
              if (isHeard) {
                node.listenTo("large");
              }
            });
        LockSupport.parkNanos(3_000_000_000L); // for the walk with which a node starts
        engine.command("CONFIG", "RESETSTAT");
        a.run(node -> node.cache("large").put("k", new byte[1_000_000]));
        LockSupport.parkNanos(1_000_000_000);
        long bytes = engine.info("total_net_input_bytes") + engine.info("total_net_output_bytes");

        System.out.printf(
            "An update of 1 MB moves %.1f MB; with a listener: %b%n", bytes / 1e6, isHeard);
        assertThat(bytes).isLessThan(isHeard ? 9_500_000 : 7_000_000);
      }
    }
  }

  /** Returns the median of five one-second rounds, after two to warm up. */
  private static double nanosPerRead(
      Cache<Object, Object> cache, BiFunction<Cache<Object, Object>, Object, Object> read) {
    List<String> keys = IntStream.range(0, KEYS).mapToObj(i -> "key-" + i).toList();
    keys.forEach(key -> cache.put(key, "x".repeat(100)));
    double[] rounds = new double[7];
    for (int round = 0; round < rounds.length; round++) {
      long start = System.nanoTime();
      long reads = 0;
      for (; System.nanoTime() - start < 1_000_000_000; reads += KEYS) {
        keys.forEach(key -> Objects.requireNonNull(read.apply(cache, key)));
      }
      rounds[round] = (double) (System.nanoTime() - start) / reads;
    }
    return Arrays.stream(rounds).skip(2).sorted().toArray()[2];
  }

  /** From before one node's put until the other, which holds a copy, first reads that or later. */
  private static double[] lagsInMillis(Node writer, Node reader) {
    int all = WARM_UP_WRITES + WRITES;
    writer.run(node -> node.cache("lag").put("k", -1));
    reader.run(node -> node.cache("lag").get("k"));
    CompletableFuture<long[]> reading =
        CompletableFuture.supplyAsync(
            () ->
                reader.ask(
                    node -> {
                      Cache<Object, Object> cache = node.cache("lag");
                      long[] seen = new long[all];
                      for (int next = 0; next < all; LockSupport.parkNanos(POLL_PAUSE_NANOS)) {
                        for (int latest = (Integer) cache.get("k"); next <= latest; next++) {
                          seen[next] = micros();
                        }
                      }
                      return seen;
                    }));
    long[] written =
        writer.ask(
            node -> {
              Cache<Object, Object> cache = node.cache("lag");
              long[] begun = new long[all];
              for (int i = 0; i < all; i++) {
                begun[i] = micros();
                cache.put("k", i);
                LockSupport.parkNanos(WRITE_PAUSE_NANOS);
              }
              return begun;
            });
    long[] seen = reading.join();
    return IntStream.range(WARM_UP_WRITES, all)
        .mapToDouble(i -> (seen[i] - written[i]) / 1000.0)
        .sorted()
        .toArray();
  }

  /** Both nodes are on one machine, and so share this clock. */
  private static long micros() {
    return Instant.EPOCH.until(Instant.now(), ChronoUnit.MICROS);
  }
}
