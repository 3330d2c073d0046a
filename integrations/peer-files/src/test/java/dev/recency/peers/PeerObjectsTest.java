package dev.recency.peers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.ehcache.config.builders.ResourcePoolsBuilder.heap;

import com.github.benmanes.caffeine.jcache.configuration.CaffeineConfiguration;
import dev.recency.jcache.LruCachingProvider;
import dev.recency.jcache.LruConfiguration;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.configuration.Configuration;
import org.cache2k.Cache2kBuilder;
import org.cache2k.jcache.ExtendedMutableConfiguration;
import org.ehcache.config.builders.CacheConfigurationBuilder;
import org.ehcache.config.builders.ExpiryPolicyBuilder;
import org.ehcache.config.builders.ResourcePoolsBuilder;
import org.ehcache.config.units.MemoryUnit;
import org.ehcache.jsr107.Eh107Configuration;
import org.ehcache.jsr107.EhcacheCachingProvider;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What another provider's configuration object says is carried over, or else warned of. */
class PeerObjectsTest {
  private static final Duration LIFETIME = Duration.ofMillis(500);

  private final CacheManager manager = new LruCachingProvider().getCacheManager();
  private final Logger log = Logger.getLogger("dev.recency.jcache.settings");
  private final List<String> warnings = new ArrayList<>();

  @BeforeEach
  void listen() {
    log.setFilter(
        record -> record.getLevel().equals(Level.WARNING) && !warnings.add(record.getMessage()));
  }

  @AfterEach
  void close() {
    log.setFilter(null);
    manager.close();
  }

  private static CacheConfigurationBuilder<Object, Object> ehcache(ResourcePoolsBuilder pools) {
    return CacheConfigurationBuilder.newCacheConfigurationBuilder(
        Object.class, Object.class, pools);
  }

  @SuppressWarnings("unchecked")
  private LruConfiguration<Object, Object> create(Configuration<Object, Object> configuration) {
    return manager.createCache("a", configuration).getConfiguration(LruConfiguration.class);
  }

  private LruConfiguration<Object, Object> create(
      CacheConfigurationBuilder<Object, Object> builder) {
    return create(Eh107Configuration.fromEhcacheCacheConfiguration(builder));
  }

  static Stream<Configuration<Object, Object>> hundredEntriesForHalfASecond() {
    return Stream.of(
        Eh107Configuration.fromEhcacheCacheConfiguration(
            ehcache(heap(100)).withExpiry(ExpiryPolicyBuilder.timeToLiveExpiration(LIFETIME))),
        new CaffeineConfiguration<>()
            .setMaximumSize(OptionalLong.of(100))
            .setExpireAfterWrite(OptionalLong.of(LIFETIME.toNanos())),
        ExtendedMutableConfiguration.of(
            Cache2kBuilder.of(Object.class, Object.class)
                .entryCapacity(100)
                .expireAfterWrite(LIFETIME)));
  }

  @ParameterizedTest
  @MethodSource("hundredEntriesForHalfASecond")
  void theBoundAndTheLifetimeAreCarriedOver(Configuration<Object, Object> given) {
    LruConfiguration<Object, Object> inForce = create(given);

    assertThat(inForce.getCapacity()).isEqualTo(100);
    assertThat(inForce.getExpireAfterWrite()).isEqualTo(LIFETIME);
    assertThat(warnings).isEmpty();
  }

  @Test
  void ehcacheStoresByReferenceWithStatisticsAndNoExpiry() {
    LruConfiguration<Object, Object> inForce = create(ehcache(heap(1)));

    assertThat(inForce.isStoreByValue()).isFalse();
    assertThat(inForce.isStatisticsEnabled()).isTrue();
    assertThat(warnings).isEmpty();
  }

  @Test
  void theRecipeForCodeGivesWhatEhcachesBuilderDoes() {
    long maxEntries = 100;
    long timeToLiveSeconds = 3_600;
    var configuration =
        new LruConfiguration<Object, Object>()
            .setCapacity(maxEntries)
            .setExpireAfterWrite(Duration.ofSeconds(timeToLiveSeconds))
            .setStoreByValue(false)
            .setStatisticsEnabled(true);
    var builder =
        ehcache(heap(maxEntries))
            .withExpiry(
                ExpiryPolicyBuilder.timeToLiveExpiration(Duration.ofSeconds(timeToLiveSeconds)));
    Traits ours = Traits.ofRecency(manager.createCache("a", configuration));
    manager.close();

    try (CacheManager peer = new EhcacheCachingProvider().getCacheManager()) {
      assertThat(ours)
          .isEqualTo(
              Traits.ofEhcache(
                  peer.createCache(
                      "a", Eh107Configuration.fromEhcacheCacheConfiguration(builder))));
    }
  }

  @Test
  void ehcachesTiersAndTimeToIdle() {
    LruConfiguration<Object, Object> inForce =
        create(
            ehcache(heap(1).offheap(2, MemoryUnit.MB))
                .withExpiry(ExpiryPolicyBuilder.timeToIdleExpiration(LIFETIME)));

    assertThat(inForce.getMaxMemory()).isEqualTo(2 << 20);
    assertThat(inForce.isStoreByValue()).isTrue();
    assertThat(inForce.getExpireAfterAccess()).isEqualTo(LIFETIME);
    assertThat(warnings).isEmpty();
  }

  @Test
  void caffeinesWeigher() {
    create(
        new CaffeineConfiguration<>()
            .setMaximumWeight(OptionalLong.of(9))
            .setWeigherFactory(Optional.of(Parts.Length::new)));
    Cache<Object, Object> cache = manager.getCache("a");

    List.of("a", "b", "c").forEach(key -> cache.put(key, "four"));

    assertThat(cache).extracting(Cache.Entry::getKey).containsExactlyInAnyOrder("b", "c");
  }

  static Stream<Configuration<Object, Object>> withCodeOfTheirOwn() {
    return Stream.of(
        Eh107Configuration.fromEhcacheCacheConfiguration(
            ehcache(heap(100)).withExpiry(ExpiryPolicyBuilder.expiry().create(LIFETIME).build())),
        new CaffeineConfiguration<>()
            .setMaximumSize(OptionalLong.of(100))
            .setTickerFactory(() -> () -> 0),
        ExtendedMutableConfiguration.of(
            Cache2kBuilder.of(Object.class, Object.class).entryCapacity(100).loader(key -> key)));
  }

  @ParameterizedTest
  @MethodSource("withCodeOfTheirOwn")
  void whatIsLostIsWarnedOfWithTheConfigurationToWrite(Configuration<Object, Object> given) {
    assertThat(create(given).getCapacity()).isEqualTo(100);
    assertThat(warnings).singleElement().asString().contains("'a'", "new LruConfiguration<>().set");
  }
}
