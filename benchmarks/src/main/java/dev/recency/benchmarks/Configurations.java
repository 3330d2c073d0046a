package dev.recency.benchmarks;

import static dev.recency.benchmarks.CacheSpec.Feature.BY_VALUE;
import static dev.recency.benchmarks.CacheSpec.Feature.EVICT_ON_CALLER;
import static dev.recency.benchmarks.CacheSpec.Feature.STATISTICS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.github.benmanes.caffeine.jcache.configuration.CaffeineConfiguration;
import dev.recency.jcache.LruConfiguration;
import java.util.OptionalLong;
import javax.cache.configuration.Configuration;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.expiry.CreatedExpiryPolicy;
import javax.cache.expiry.Duration;
import org.cache2k.Cache2kBuilder;
import org.cache2k.jcache.ExtendedMutableConfiguration;
import org.cache2k.jcache.JCacheConfig;
import org.ehcache.config.builders.CacheConfigurationBuilder;
import org.ehcache.config.builders.ExpiryPolicyBuilder;
import org.ehcache.config.builders.ResourcePoolsBuilder;
import org.ehcache.jsr107.Eh107Configuration;

/** Says a {@link CacheSpec} in each provider's own terms, since JSR-107 has no word for a bound. */
final class Configurations {
  static final String RECENCY = "dev.recency.jcache.LruCachingProvider";

  private Configurations() {}

  static LruConfiguration<Object, Object> recency(CacheSpec spec) {
    return standard(spec, new LruConfiguration<>().setCapacity(spec.capacity()));
  }

  static Configuration<Object, Object> caffeine(CacheSpec spec) {
    var config =
        new CaffeineConfiguration<>(standard(spec, new MutableConfiguration<Object, Object>()));
    if (spec.has(EVICT_ON_CALLER)) {
      config.setExecutorFactory(() -> Runnable::run);
    }
    return config.setMaximumSize(OptionalLong.of(spec.capacity()));
  }

  static Configuration<Object, Object> cache2k(CacheSpec spec) {
    // Once it has a native configuration, cache2k ignores store-by-value unless told otherwise.
    Cache2kBuilder<Object, Object> builder =
        Cache2kBuilder.of(erased(spec.keys().type), erased(Product.class))
            .entryCapacity(spec.capacity())
            .disableStatistics(!spec.has(STATISTICS))
            .with(JCacheConfig.class, section -> section.copyAlwaysIfRequested(true));
    return standard(spec, ExtendedMutableConfiguration.of(builder));
  }

  static Configuration<Object, Object> ehcache(CacheSpec spec) {
    CacheConfigurationBuilder<Object, Object> builder =
        CacheConfigurationBuilder.newCacheConfigurationBuilder(
            erased(spec.keys().type),
            erased(Product.class),
            ResourcePoolsBuilder.heap(spec.capacity()));
    if (spec.lifetime() != null) {
      builder = builder.withExpiry(ExpiryPolicyBuilder.timeToLiveExpiration(spec.lifetime()));
    }
    if (spec.has(BY_VALUE)) {
      // The keys are immutable, and Ehcache's own store-by-value does not copy them either.
      builder = builder.withValueSerializingCopier();
    }
    return Eh107Configuration.fromEhcacheCacheConfiguration(builder);
  }

  private static <C extends MutableConfiguration<Object, Object>> C standard(
      CacheSpec spec, C config) {
    config.setTypes(erased(spec.keys().type), erased(Product.class));
    config.setStoreByValue(spec.has(BY_VALUE));
    if (spec.lifetime() != null) {
      var lifetime = new Duration(MILLISECONDS, spec.lifetime().toMillis());
      config.setExpiryPolicyFactory(CreatedExpiryPolicy.factoryOf(lifetime));
    }
    return config;
  }

  /** Lets one benchmark serve each class of key, while the providers still learn the real class. */
  @SuppressWarnings("unchecked")
  private static Class<Object> erased(Class<?> type) {
    return (Class<Object>) type;
  }
}
