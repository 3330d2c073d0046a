package dev.recency;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.recency.testing.Caches;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class LruCacheTest {
  @RegisterExtension final Caches caches = new Caches();

  private LruCache<String, Integer> threePeople() {
    LruCache<String, Integer> cache = caches.track(LruCache.withCapacity(3));
    cache.put("adam", 29);
    cache.put("john", 26);
    cache.put("angela", 24);
    return cache;
  }

  @Test
  void pushReturnsTheLeastRecentlyUsedEntry() {
    LruCache<String, Integer> cache = threePeople();
    assertThat(cache).hasToString("adam:29 < john:26 < angela:24");

    assertThat(cache.get("john")).isEqualTo(26);
    assertThat(cache.push("zorro", 141)).containsExactly(new LruEntry<>("adam", 29));

    assertThat(cache).hasToString("angela:24 < john:26 < zorro:141");
  }

  @Test
  void aLongCacheIsAbridgedInText() {
    LruCache<Integer, Integer> cache = caches.track(LruCache.withCapacity(1000));
    IntStream.range(0, 1000).forEach(i -> cache.put(i, -i));

    assertThat(cache.toString())
        .startsWith("0:0 < 1:-1 < ")
        .endsWith("19:-19 < ... (1000 entries)");
  }

  @Test
  void aStoredNullIsARememberedMiss() {
    LruCache<String, Integer> cache = caches.track(LruCache.withCapacity(3));
    cache.put("nobody", null);

    assertThat(cache.containsKey("nobody")).isTrue();
    assertThat(cache.getOrDefault("nobody", 7)).isNull();
    assertThat(cache.getOrDefault("absent", 7)).isEqualTo(7);
    assertThat(cache.get("nobody", key -> 1)).isNull();
    assertThat(cache.entries()).containsExactly(new LruEntry<>("nobody", null));
  }

  @Test
  void snapshotsAreImmutableAndOutliveChanges() {
    LruCache<String, Integer> cache = threePeople();
    List<String> keys = cache.keys();
    List<LruEntry<String, Integer>> entries = cache.entries(Order.NEWEST_FIRST);
    List<String> visited = new ArrayList<>();

    cache.forEach(Order.NEWEST_FIRST, (key, value) -> visited.add(key + cache.remove(key)));

    assertThat(visited).containsExactly("angela24", "john26", "adam29");
    assertThat(keys).containsExactly("adam", "john", "angela");
    assertThat(entries).extracting(LruEntry::value).containsExactly(24, 26, 29);
    assertThatThrownBy(keys::clear).isInstanceOf(UnsupportedOperationException.class);
    assertThatThrownBy(entries::clear).isInstanceOf(UnsupportedOperationException.class);
  }

  @Test
  void jacksonWritesEntriesAsKeyAndValue() throws Exception {
    assertThat(new ObjectMapper().writeValueAsString(threePeople().entries().subList(0, 2)))
        .isEqualTo("[{\"key\":\"adam\",\"value\":29},{\"key\":\"john\",\"value\":26}]");
  }

  @Test
  void unboundedItIsAQueueWithRemovalByKey() {
    LruCache<Integer, Integer> queue = caches.track(LruCache.withCapacity(LruCache.UNBOUNDED));
    IntStream.range(0, 50_000).forEach(i -> queue.put(i, i));
    IntStream.range(0, 25_000).forEach(i -> queue.remove(2 * i));

    for (int expected = 1; expected < 50_000; expected += 2) {
      assertThat(queue.pollEldest()).contains(new LruEntry<>(expected, expected));
    }
    assertThat(queue.pollEldest()).isEmpty();
  }

  @Test
  void orderIsExactAcrossThreadsThatTakeTurns() throws Exception {
    LruCache<Integer, Integer> cache = caches.track(LruCache.withCapacity(200));
    List<Integer> expected = new ArrayList<>(IntStream.range(0, 200).boxed().toList());
    expected.forEach(key -> cache.put(key, key));
    List<ExecutorService> threads =
        Stream.generate(Executors::newSingleThreadExecutor).limit(4).toList();
    Random random = new Random(107);
    try {
      for (int turn = 0; turn < 1500; turn++) {
        Integer key = expected.remove(random.nextInt(200));
        expected.add(key);
        threads.get(random.nextInt(4)).submit(() -> cache.get(key)).get();
      }
    } finally {
      threads.forEach(ExecutorService::shutdown);
    }

    assertThat(cache.keys()).isEqualTo(expected);
  }

  @Test
  void aBuilderWithNoBoundGetsTheDefaultOne() {
    assertThat(LruCache.builder().build().capacity()).isEqualTo(10_000);
    assertThat(LruCache.builder().maxWeight(5, (key, value) -> 1).build().capacity())
        .isEqualTo(LruCache.UNBOUNDED);
  }

  @Test
  void badArgumentsFailAtOnceAndAreNamed() {
    LruCache<String, Integer> cache = threePeople();
    Duration negative = Duration.ofNanos(-1);

    assertThatIllegalArgumentException()
        .isThrownBy(() -> LruCache.withCapacity(-1))
        .withMessageContaining("capacity");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> cache.resize(-1))
        .withMessageContaining("capacity");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> cache.put("adam", 1, negative))
        .withMessageContaining("lifetime");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> LruCache.builder().expireAfterAccess(negative))
        .withMessageContaining("expireAfterAccess");
    assertThatNullPointerException().isThrownBy(() -> cache.put(null, 1)).withMessage("key");
    assertThatNullPointerException()
        .isThrownBy(() -> cache.get("adam", null))
        .withMessage("loader");
    assertThatNullPointerException().isThrownBy(() -> cache.keys(null)).withMessage("order");
    assertThat(cache).hasToString("adam:29 < john:26 < angela:24");
  }
}
