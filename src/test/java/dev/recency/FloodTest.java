package dev.recency;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.recency.testing.Caches;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FloodTest {
  @RegisterExtension final Caches caches = new Caches();

  private record Counted(int id, AtomicLong comparisons) implements Comparable<Counted> {
    @Override
    public int hashCode() {
      return 7;
    }

    @Override
    public boolean equals(Object other) {
      comparisons.incrementAndGet();
      return other instanceof Counted that && id == that.id;
    }

    @Override
    public int compareTo(Counted other) {
      comparisons.incrementAndGet();
      return Integer.compare(id, other.id);
    }
  }

  /** Not comparable, all with one hash, and able to turn hostile after it is stored. */
  private static final class Colliding {
    final int id;
    boolean hashCodeThrows;
    boolean equalsThrows;

    Colliding(int id) {
      this.id = id;
    }

    @Override
    public int hashCode() {
      if (hashCodeThrows) {
        throw new ArithmeticException("hashCode");
      }
      return 7;
    }

    @Override
    public boolean equals(Object other) {
      if (equalsThrows) {
        throw new ArithmeticException("equals");
      }
      return other instanceof Colliding that && id == that.id;
    }
  }

  @Test
  void equalHashesCostAtMostThreeTimesTheComparisonsOfConcurrentHashMap() {
    AtomicLong comparisons = new AtomicLong();
    List<Counted> keys =
        IntStream.range(0, 65_536).mapToObj(id -> new Counted(id, comparisons)).toList();
    Map<Counted, Integer> map = new ConcurrentHashMap<>();
    keys.forEach(key -> map.put(key, key.id()));
    keys.forEach(key -> assertThat(map.get(key)).isEqualTo(key.id()));
    long limit = 3 * comparisons.getAndSet(0);

    LruCache<Counted, Integer> cache = caches.track(LruCache.withCapacity(65_536));
    keys.forEach(key -> cache.put(key, key.id()));
    keys.forEach(key -> assertThat(cache.get(key)).isEqualTo(key.id()));

    assertThat(comparisons.get()).isLessThanOrEqualTo(limit);
  }

  @Test
  void equalHashesThatAreNotComparableKeepExactOrder() {
    LruCache<Colliding, Integer> cache = filled(500, 1000);
    assertThat(cache.get(new Colliding(500))).isEqualTo(500);
    assertThat(cache.get(new Colliding(499))).isNull();

    assertThat(cache.push(new Colliding(-1), -1)).extracting(LruEntry::value).containsExactly(501);
    assertThat(cache.size()).isEqualTo(500);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 50})
  void aKeyThatThrowsFailsItsOwnCallAndChangesNothing(int size) {
    LruCache<Colliding, Integer> cache = filled(size, size);
    List<Colliding> before = cache.keys();
    Colliding badHash = new Colliding(-1);
    badHash.hashCodeThrows = true;
    Colliding badEquals = new Colliding(-2);
    badEquals.equalsThrows = true;

    for (Colliding bad : List.of(badHash, badEquals)) {
      assertThatThrownBy(() -> cache.put(bad, 1)).isInstanceOf(ArithmeticException.class);
      assertThatThrownBy(() -> cache.get(bad, key -> 1)).isInstanceOf(ArithmeticException.class);
      assertThatThrownBy(() -> cache.remove(bad)).isInstanceOf(ArithmeticException.class);
    }

    assertThat(cache.keys()).isEqualTo(before);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 50})
  void aStoredKeyThatStartsToThrowIsStillEvictedAndCleared(int size) {
    LruCache<Colliding, Integer> cache = filled(size, size);
    cache.keys().forEach(key -> key.hashCodeThrows = true);

    for (int id = size; id < size + size / 2; id++) {
      assertThat(cache.push(new Colliding(id), id))
          .extracting(LruEntry::value)
          .containsExactly(id - size);
      assertThat(cache.peek(new Colliding(id - size))).isNull();
    }
    cache.clear();

    assertThat(cache.size()).isZero();
  }

  private LruCache<Colliding, Integer> filled(int capacity, int writes) {
    LruCache<Colliding, Integer> cache = caches.track(LruCache.withCapacity(capacity));
    IntStream.range(0, writes).forEach(id -> cache.put(new Colliding(id), id));
    return cache;
  }
}
