package dev.recency.behaviour;

import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.jcache.LruConfiguration;
import dev.recency.jcache.LruJCache;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.IntFunction;
import javax.cache.Cache;
import javax.cache.integration.CacheWriter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A key that its own copy would not find is warned of, walked over and removed like any other. */
class UnequalKeysTest extends Scenario {
  private static final int COUNT = 20;

  private final List<Object> deleted = new ArrayList<>();

  @SuppressWarnings("ImmutableEnumChecker")
  enum Keys {
    ARRAY(number -> new byte[] {(byte) number}),
    NO_EQUALS(number -> new Anonymous()),
    HASHED_BY_IDENTITY(Digest::new),
    EQUAL_HASHES(number -> new Colliding());

    final IntFunction<Object> maker;

    Keys(IntFunction<Object> maker) {
      this.maker = maker;
    }
  }

  @ParameterizedTest
  @EnumSource(Keys.class)
  void removeAllReachesThemAndTheirClassIsNamedOnce(Keys keys) {
    var cache = filled(keys, new LruConfiguration<>());
    cache.removeAll();
    assertThat(cache.size()).isZero();
    assertThat(log.warnings(keys.maker.apply(0).getClass().getTypeName())).hasSize(1);
  }

  @ParameterizedTest
  @EnumSource(Keys.class)
  void theWriterHearsOfEachRemoval(Keys keys) {
    var settings = new LruConfiguration<>().setCacheWriterFactory(Deleting::new);
    var cache = filled(keys, settings.setWriteThrough(true));
    cache.removeAll();
    assertThat(cache.size()).isZero();
    assertThat(deleted).hasSize(COUNT);
  }

  @ParameterizedTest
  @EnumSource(Keys.class)
  void theIteratorMeetsAndRemovesThem(Keys keys) {
    var cache = filled(keys, new LruConfiguration<>());
    List<Object> values = new ArrayList<>();
    for (var entries = cache.iterator(); entries.hasNext(); entries.remove()) {
      values.add(entries.next().getValue());
    }
    assertThat(values).hasSize(COUNT).doesNotHaveDuplicates();
    assertThat(cache.size()).isZero();
  }

  @Test
  void soundKeysAndKeysByReferenceAreNotWarnedOf() {
    caches.create(new LruConfiguration<>()).put(new ArrayList<>(List.of(1)), 1);
    caches.create(new LruConfiguration<>().setStoreByValue(false)).put(new byte[1], 1);
    assertThat(log.warnings("")).isEmpty();
  }

  private LruJCache<Object, Object> filled(Keys keys, LruConfiguration<Object, Object> settings) {
    LruJCache<Object, Object> cache = caches.create(settings);
    for (int number = 0; number < COUNT; number++) {
      cache.put(keys.maker.apply(number), number);
    }
    return cache;
  }

  static final class Anonymous implements Serializable {}

  static final class Colliding implements Serializable {
    @Override
    public boolean equals(Object other) {
      return other == this;
    }

    @Override
    public int hashCode() {
      return 1;
    }
  }

  static final class Digest implements Serializable {
    private final int[] content;

    Digest(int number) {
      content = new int[] {number};
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Digest digest && Arrays.equals(content, digest.content);
    }

    @Override
    public int hashCode() {
      return System.identityHashCode(content);
    }
  }

  private final class Deleting implements CacheWriter<Object, Object> {
    @Override
    public void write(Cache.Entry<?, ?> entry) {}

    @Override
    public void writeAll(Collection<Cache.Entry<?, ?>> entries) {}

    @Override
    public void delete(Object key) {
      deleted.add(key);
    }

    @Override
    public void deleteAll(Collection<?> keys) {
      deleted.addAll(keys);
    }
  }
}
