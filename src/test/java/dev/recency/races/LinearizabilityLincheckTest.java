package dev.recency.races;

import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.LruCache;
import dev.recency.core.Rig;
import dev.recency.core.Structure;
import dev.recency.jcache.LruJCache;
import dev.recency.testing.FakeClock;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.jetbrains.kotlinx.lincheck.Actor;
import org.jetbrains.kotlinx.lincheck.execution.ExecutionScenario;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.Validate;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Single-key operations on both faces behave as some sequence of them would on a plain map. */
@Tag(ModelChecker.TAG)
class LinearizabilityLincheckTest {
  private static final int RANDOM_SCENARIOS = Integer.getInteger("races.scenarios", 1);
  private static final String PRESENT = Layout.KEYS.get(0);
  private static final String ABSENT = Layout.KEYS.get(1);

  /** Lincheck builds its test instances through a constructor without arguments. */
  private static Layout current;

  @ParameterizedTest
  @EnumSource
  void lruCacheIsLinearizable(Layout layout) {
    check(layout, OnLruCache.class);
  }

  @ParameterizedTest
  @EnumSource
  void jCacheIsLinearizable(Layout layout) {
    check(layout, OnJCache.class);
  }

  @Test
  void eachLayoutIsOnTheBrinkOfWhatItsNameSays() {
    LruCache<String, Integer> growing = laidOut(Layout.GROWING);
    Object buckets = Rig.buckets(growing);
    growing.put(ABSENT, 2);
    assertThat(Rig.buckets(growing)).isNotSameAs(buckets);

    LruCache<String, Integer> shrinking = laidOut(Layout.SHRINKING);
    buckets = Rig.buckets(shrinking);
    int slots = Rig.slots(shrinking);
    shrinking.remove(PRESENT);
    assertThat(Rig.buckets(shrinking)).isNotSameAs(buckets);
    assertThat(Rig.slots(shrinking)).isLessThan(slots);

    assertThat(laidOut(Layout.EVICTING).push(ABSENT, 2)).hasSize(1);
    assertThat(Rig.spilled(laidOut(Layout.SPILLED))).isOne();
    assertThat(laidOut(Layout.TIMED).keys()).containsExactly(PRESENT);
  }

  private static LruCache<String, Integer> laidOut(Layout layout) {
    FakeClock clock = new FakeClock();
    LruCache<String, Integer> cache =
        Fixtures.build(Fixtures.builder(layout.capacity).clock(clock));
    layout.prepare(cache, cache::remove, clock);
    return cache;
  }

  /** The first scenario is sure to set the rearrangement off; the others are drawn by a seed. */
  private static void check(Layout layout, Class<?> face) {
    current = layout;
    List<Method> methods =
        Arrays.stream(face.getDeclaredMethods())
            .filter(method -> method.getParameterCount() > 0 && !method.isSynthetic())
            .sorted(Comparator.comparing(Method::getName))
            .toList();
    Method get = named("get", methods);
    List<Actor> reads = List.of(call(get, PRESENT, 0), call(get, ABSENT, 0));
    Actor put = call(named("getAndPut", methods), ABSENT, 2);
    Actor remove = call(named("getAndRemove", methods), PRESENT, 0);
    List<List<List<Actor>>> scenarios = new ArrayList<>();
    scenarios.add(List.of(List.of(layout == Layout.SHRINKING ? remove : put), reads));
    Random random = new Random(31L * layout.name().hashCode() + methods.size());
    for (int i = 0; i < RANDOM_SCENARIOS; i++) {
      scenarios.add(Stream.generate(() -> draw(methods, random)).limit(2 + i % 2).toList());
    }
    ModelCheckingOptions options = ModelChecker.options(ModelChecker.SCHEDULES).iterations(0);
    scenarios.forEach(
        threads ->
            options.addCustomScenario(new ExecutionScenario(List.of(), threads, reads, null)));
    options.sequentialSpecification(OnMap.class).check(face);
  }

  private static List<Actor> draw(List<Method> methods, Random random) {
    return Stream.generate(
            () ->
                call(
                    methods.get(random.nextInt(methods.size())),
                    Layout.KEYS.get(random.nextInt(2)),
                    1 + random.nextInt(3)))
        .limit(2)
        .toList();
  }

  private static Method named(String name, List<Method> methods) {
    return methods.stream().filter(method -> method.getName().equals(name)).findAny().orElseThrow();
  }

  private static Actor call(Method method, String key, int value) {
    return new Actor(method, List.of(key, value).subList(0, method.getParameterCount()));
  }

  public static final class OnLruCache {
    private final LruCache<String, Integer> cache = laidOut(current);

    public Integer get(String key) {
      return cache.get(key);
    }

    public Integer peek(String key) {
      return cache.peek(key);
    }

    public Integer getAndPut(String key, int value) {
      return cache.put(key, value);
    }

    public Integer putForADay(String key, int value) {
      return cache.put(key, value, Duration.ofDays(1));
    }

    public Integer getAndRemove(String key) {
      return cache.remove(key);
    }

    @Validate
    public void isWhole() {
      ModelChecker.unwatched(() -> Structure.check(cache));
    }
  }

  public static final class OnJCache {
    private final LruJCache<String, Integer> cache;

    public OnJCache() {
      FakeClock clock = new FakeClock();
      cache = Fixtures.create(Fixtures.configuration(current.capacity).setClock(clock));
      current.prepare(cache, cache::remove, clock);
    }

    public Integer get(String key) {
      return cache.get(key);
    }

    public boolean containsKey(String key) {
      return cache.containsKey(key);
    }

    public Integer getAndPut(String key, int value) {
      return cache.getAndPut(key, value);
    }

    public void put(String key, int value) {
      cache.put(key, value);
    }

    public boolean putIfAbsent(String key, int value) {
      return cache.putIfAbsent(key, value);
    }

    public Integer getAndReplace(String key, int value) {
      return cache.getAndReplace(key, value);
    }

    public boolean replaceOne(String key, int value) {
      return cache.replace(key, 1, value);
    }

    public Integer getAndRemove(String key) {
      return cache.getAndRemove(key);
    }

    public boolean removeOne(String key) {
      return cache.remove(key, 1);
    }

    public Integer increment(String key) {
      return cache.invoke(key, Fixtures::increment);
    }

    @Validate
    public void isWhole() {
      ModelChecker.unwatched(() -> Structure.check(cache));
    }
  }

  public static final class OnMap {
    private final Map<String, Integer> map = new HashMap<>(Map.of(PRESENT, 1));

    public Integer get(String key) {
      return map.get(key);
    }

    public Integer peek(String key) {
      return map.get(key);
    }

    public boolean containsKey(String key) {
      return map.containsKey(key);
    }

    public Integer getAndPut(String key, int value) {
      return map.put(key, value);
    }

    public Integer putForADay(String key, int value) {
      return map.put(key, value);
    }

    public void put(String key, int value) {
      map.put(key, value);
    }

    public boolean putIfAbsent(String key, int value) {
      return map.putIfAbsent(key, value) == null;
    }

    public Integer getAndReplace(String key, int value) {
      return map.replace(key, value);
    }

    public boolean replaceOne(String key, int value) {
      return map.replace(key, 1, value);
    }

    public Integer getAndRemove(String key) {
      return map.remove(key);
    }

    public boolean removeOne(String key) {
      return map.remove(key, 1);
    }

    public Integer increment(String key) {
      return map.merge(key, 1, Integer::sum);
    }
  }
}
