package dev.recency.jcache.memory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.recency.jcache.LruCachingProvider;
import dev.recency.jcache.LruConfiguration;
import dev.recency.jcache.LruJCache;
import dev.recency.testing.Caches;
import dev.recency.testing.Log;
import dev.recency.testing.OwnJvm;
import java.io.Serializable;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.net.URI;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.IntFunction;
import javax.cache.Cache;
import javax.cache.CacheManager;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class MaxMemoryTest {
  private static final long BOUND = 6 << 20;

  @RegisterExtension final Caches caches = new Caches();
  @RegisterExtension final Log log = new Log();

  private LruJCache<Object, Object> cache(long bytes) {
    return caches.create(new LruConfiguration<>().setMaxMemory(bytes).setStoreByValue(false));
  }

  private long weightOf(Object value) {
    LruJCache<Object, Object> cache = cache(BOUND);
    cache.put(0, value);
    return cache.weight();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-XX:+UseCompressedOops",
        "-XX:-UseCompressedOops -Drecency.default.eviction=adaptive -Drecency.default.expire-after-access=1h"
      })
  void aFullCacheRetainsItsBoundWithinAQuarter(String options) throws Exception {
    List<String> lines =
        OwnJvm.run(List.of(("-Xmx64m -XX:TieredStopAtLevel=1 " + options).split(" ")), Fill.class);

    assertThat(lines)
        .hasSize(2 * Value.values().length)
        .allSatisfy(
            line ->
                assertThat(Double.parseDouble(line.substring(line.indexOf('=') + 1)))
                    .as(line)
                    .isBetween(0.75, 1.25));
  }

  @Test
  void theCountIsThenUnboundedAndTheLeastRecentlyUsedGoes() {
    LruJCache<Object, Object> cache = cache(2_500);
    cache.put("a", new byte[1_000]);
    cache.put("b", new byte[1_000]);
    cache.get("a");
    cache.put("c", new byte[1_000]);

    assertThat(cache.keys()).containsExactlyInAnyOrder("a", "c");
    assertThat(cache.capacity()).isEqualTo(Long.MAX_VALUE);
  }

  @Test
  void aPartCountsOnceInEachEntryThatHasIt() {
    byte[] part = new byte[10_000];
    Object[] cycle = {part, part, null};
    cycle[2] = cycle;
    LruJCache<Object, Object> cache = cache(BOUND);

    cache.put(1, cycle);
    assertThat(cache.weight()).isBetween(10_000L, 10_200L);
    cache.put(2, cycle);
    assertThat(cache.weight()).isBetween(20_000L, 20_400L);
  }

  @Test
  void whatTheJvmSharesIsFree() {
    assertThat(List.of(DayOfWeek.MONDAY, String.class, Thread.currentThread(), Locale.FRANCE, 7))
        .extracting(this::weightOf)
        .containsOnly(weightOf(true));
  }

  @Test
  void aChainOfAnyLengthIsMeasured() {
    Object[] chain = {};
    for (int i = 0; i < 100_000; i++) {
      chain = new Object[] {chain};
    }

    assertThat(weightOf(chain)).isGreaterThan(100_000 * 16);
  }

  @Test
  void whatCannotBeSeenIsWarnedOfOnce() {
    LruJCache<Object, Object> cache = cache(BOUND);

    cache.put(1, new StringWriter());
    cache.put(2, new StringWriter());

    assertThat(cache.size()).isEqualTo(2);
    assertThat(log.warnings("cannot see all that a java.io.StringWriter holds")).hasSize(1);
  }

  @Test
  void anEntryLargerThanTheBoundIsDroppedWithAWarningAndEvictsNoOther() {
    LruJCache<Object, Object> cache = cache(1_000);
    cache.put("small", 1);

    cache.put("large", new byte[1_000]);

    assertThat(cache.keys()).containsExactly("small");
    assertThat(log.warnings("larger than its whole max-memory")).hasSize(1);
  }

  @Test
  void aBoundOnWeightBesideItIsRefused() {
    var both =
        new LruConfiguration<>().setMaxMemory(BOUND).setMaxWeight(5).setWeigher((key, value) -> 1);

    assertThatThrownBy(() -> caches.create(both))
        .hasMessageContainingAll("max-memory", "max-weight");
    assertThatThrownBy(() -> both.setMaxMemory(-1)).isInstanceOf(IllegalArgumentException.class);
  }

  record Line(String product, BigDecimal price, int count) implements Serializable {}

  static final class Order implements Serializable {
    private static final long serialVersionUID = 1;

    final UUID id = UUID.randomUUID();
    final LocalDateTime placed;
    final List<Line> lines = new ArrayList<>();
    final Map<String, Object> notes = new HashMap<>();

    Order(int n) {
      placed = LocalDateTime.ofEpochSecond(n, 1, ZoneOffset.UTC);
      for (int i = 0; i <= n % 9; i++) {
        lines.add(new Line("product " + n + i, BigDecimal.valueOf(n + 99, 2), i));
        notes.put("note " + i, Instant.ofEpochSecond(n));
      }
    }
  }

  @SuppressWarnings("ImmutableEnumChecker")
  enum Value {
    FLAG(n -> true),
    NUMBER(n -> (long) n),
    WORD(n -> "word" + n),
    TEXT(n -> "x".repeat(n % 2_000)),
    WIDE_TEXT(n -> "ж".repeat(n % 500)),
    BYTES(n -> new byte[n % 50_000]),
    RECORD(n -> new Line("product " + n, BigDecimal.valueOf(n, 2), n)),
    GRAPH(Order::new),
    IMMUTABLES(n -> List.of(Map.of("k" + n, Set.of(n, -n, "v" + n)), List.of(n + 0.5))),
    WRAPPED(
        n ->
            Collections.unmodifiableMap(
                new TreeMap<>(
                    Map.of(
                        "k" + n,
                        new ArrayDeque<>(List.of("v" + n)),
                        "l" + n,
                        URI.create("urn:" + n)))));

    final IntFunction<Object> maker;

    Value(IntFunction<Object> maker) {
      this.maker = maker;
    }
  }

  /** Prints, for each kind of value, what a full cache retains as a part of its bound. */
  static final class Fill {
    public static void main(String[] args) {
      for (Value value : Value.values()) {
        for (boolean byValue : new boolean[] {false, true}) {
          retained(value, byValue, BOUND / 100); // loads the classes
          System.out.println(
              value + ", by value " + byValue + "=" + retained(value, byValue, BOUND));
        }
      }
    }

    private static double retained(Value value, boolean byValue, long bound) {
      long before = OwnJvm.liveHeap();
      try (CacheManager manager = new LruCachingProvider().getCacheManager()) {

        Cache<Object, Object> cache =
            manager.createCache(
                "a", new LruConfiguration<>().setMaxMemory(bound).setStoreByValue(byValue));
        LruJCache<?, ?> view = cache.unwrap(LruJCache.class);
        for (int n = 0; n <= 3 * view.size() / 2; n++) {
          cache.put(1_000 + n, value.maker.apply(1_000 + n));
        }
        return (double) (OwnJvm.liveHeap() - before) / (double) bound;
      }
    }
  }
}
