package dev.recency.jcache.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.recency.jcache.LruConfiguration;
import java.time.Duration;
import java.util.logging.Level;
import javax.cache.Cache;
import javax.cache.CacheException;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.expiry.CreatedExpiryPolicy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PrecedenceTest extends Sandbox {
  @Test
  void systemPropertiesBeatGivenPropertiesWhichBeatTheFile() {
    var file =
        write(
            "a.properties",
            "recency.cache.a.capacity=1\nrecency.cache.b.capacity=1\nrecency.cache.c.capacity=1");
    system("recency.cache.c.capacity", "3");

    CacheManager manager =
        manager(file, "recency.cache.b.capacity=2", "recency.cache.c.capacity=2");

    assertThat(limits(declared(manager, "a")).capacity()).isEqualTo(1);
    assertThat(limits(declared(manager, "b")).capacity()).isEqualTo(2);
    assertThat(limits(declared(manager, "c")).capacity()).isEqualTo(3);
  }

  @Test
  void aNarrowerScopeBeatsAStrongerSource() {
    system("recency.default.capacity", "9");

    assertThat(limits(declared(properties("recency.cache.a.capacity=1"), "a")).capacity())
        .isEqualTo(1);
  }

  @Test
  void eachSettingComesFromTheLongestPatternThatSetsIt() {
    CacheManager manager =
        properties(
            "recency.cache.*.expire-after-access=1h",
            "recency.cache.com.*.capacity=1",
            "recency.cache.com.*.expire-after-write=1m",
            "recency.cache.com.shop.*.capacity=2",
            "recency.cache.com.shop.Cart.capacity=3");

    assertThat(manager.getCacheNames()).containsExactly("com.shop.Cart");
    assertThat(limits(declared(manager, "com.shop.Cart"))).isEqualTo(limits(3, "PT1M", "PT1H"));
    assertThat(limits(created(manager, "com.shop.Item"))).isEqualTo(limits(2, "PT1M", "PT1H"));
    assertThat(limits(created(manager, "com.Item"))).isEqualTo(limits(1, "PT1M", "PT1H"));
    assertThat(limits(created(manager, "comma"))).isEqualTo(limits(10_000, "never", "PT1H"));
  }

  @Test
  void codeBeatsTheDefaultAndYieldsToPatternsAndNames() {
    CacheManager manager =
        properties(
            "recency.default.capacity=1",
            "recency.cache.p*.capacity=2",
            "recency.cache.n.capacity=3");
    var code = new LruConfiguration<>().setCapacity(10_000);

    assertThat(limits(created(manager, "d", code)).capacity()).isEqualTo(10_000);
    assertThat(limits(created(manager, "p", code)).capacity()).isEqualTo(2);
    assertThat(limits(created(manager, "n", code)).capacity()).isEqualTo(3);
    assertThat(limits(created(manager, "unset", new LruConfiguration<>())).capacity()).isEqualTo(1);
    assertThat(code).isEqualTo(new LruConfiguration<>().setCapacity(10_000));
  }

  @Test
  void onlyWhatCodeChangedFromItsJsr107DefaultBeatsTheDefault() {
    CacheManager manager =
        properties(
            "recency.default.store-by-value=false",
            "recency.default.statistics=false",
            "recency.default.key-type=java.lang.String");
    var code =
        new MutableConfiguration<Long, Object>()
            .setTypes(Long.class, Object.class)
            .setStatisticsEnabled(true);

    var effective = created(manager, "a", code);

    assertThat(effective.isStoreByValue()).isFalse();
    assertThat(effective.isStatisticsEnabled()).isTrue();
    assertThat(effective.getKeyType()).isEqualTo(Long.class);
  }

  @Test
  void anExpiryPolicyInCodeBeatsADefaultLifetime() {
    CacheManager manager = properties("recency.default.expire-after-write=1s");
    Cache<Object, Object> cache = manager.createCache("a", oneMinutePolicy());

    cache.put("k", "v");

    assertThat(livesFor(cache, Duration.ofMinutes(1))).isTrue();
  }

  @Test
  void aLifetimeByNameReplacesAnExpiryPolicyInCode() {
    CacheManager manager =
        properties(
            "recency.cache.a.expire-after-write=1h", "recency.cache.b.expire-after-write=never");
    Cache<Object, Object> longer = manager.createCache("a", oneMinutePolicy());
    Cache<Object, Object> endless = manager.createCache("b", oneMinutePolicy());

    longer.put("k", "v");
    endless.put("k", "v");

    assertThat(livesFor(longer, Duration.ofHours(1))).isTrue();
    assertThat(endless.get("k")).isEqualTo("v");
  }

  @Test
  void aDeclaredCacheIsListedAndBuiltByTheFirstGetCache() {
    CacheManager manager = properties("recency.cache.a.capacity=1");

    assertThat(manager.getCacheNames()).containsExactly("a");
    assertThat(manager.getCache("b")).isNull();
    Cache<String, Long> cache = manager.getCache("a", String.class, Long.class);

    assertThat(effective(cache).isStoreByValue()).isTrue();
    assertThat(effective(cache).getValueType()).isEqualTo(Long.class);
    assertThat(manager.<String, Long>getCache("a")).isSameAs(cache);
    assertThatThrownBy(() -> created(manager, "a")).isInstanceOf(CacheException.class);
  }

  @Test
  void getCacheSuppliesOnlyTheTypesThatAreUnset() {
    CacheManager manager = properties("recency.cache.a.key-type=java.lang.Long");

    assertThatThrownBy(() -> manager.getCache("a", String.class, Object.class))
        .isInstanceOf(ClassCastException.class);
    assertThat(manager.getCache("a", Long.class, Object.class)).isNotNull();
  }

  @Test
  void aDestroyedCacheIsUnlistedUntilCreatedAgainWithItsSettings() {
    CacheManager manager = properties("recency.cache.a.capacity=1", "recency.cache.b.capacity=2");

    manager.getCache("a").close();
    manager.destroyCache("b");

    assertThat(manager.getCacheNames()).isEmpty();
    assertThat(manager.getCache("a")).isNull();
    assertThat(limits(created(manager, "b")).capacity()).isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "default-update-timestamps-region",
        "app.default-update-timestamps-region",
        "org.hibernate.cache.spi.TimestampsRegion",
        "app.org.hibernate.cache.spi.UpdateTimestampsCache"
      })
  void theTimestampsRegionTakesNoLimitFromDefaultsOrPatterns(String name) {
    CacheManager manager =
        properties(
            "recency.default.capacity=1",
            "recency.default.expire-after-write=1s",
            "recency.default.statistics=true",
            "recency.cache.*.expire-after-access=1s",
            "recency.cache.*.max-weight=1",
            "recency.cache.*.weigher=" + Parts.Length.class.getName());

    Cache<Object, Object> cache = manager.createCache(name, new MutableConfiguration<>());
    cache.put("table", "heavy");

    assertThat(cache.get("table")).isEqualTo("heavy");
    assertThat(limits(effective(cache))).isEqualTo(limits(Long.MAX_VALUE, "never", "never"));
    assertThat(effective(cache).isStatisticsEnabled()).isTrue();
    assertThat(warnings()).isEmpty();
  }

  @Test
  void theTimestampsRegionIsUnboundedWithNoSettingsAtAll() {
    assertThat(limits(created(defaultManager(), "default-update-timestamps-region")).capacity())
        .isEqualTo(Long.MAX_VALUE);
  }

  @Test
  void theTimestampsRegionTakesALimitByNameWithAWarning() {
    CacheManager manager = properties("recency.cache.default-update-timestamps-region.capacity=5");

    assertThat(limits(declared(manager, "default-update-timestamps-region")).capacity())
        .isEqualTo(5);
    assertThat(warnings()).singleElement().asString().contains("line 1", "stale query results");
  }

  @Test
  void theDebugLogGivesEachEffectiveSettingAndItsOrigin() {
    system("recency.default.statistics", "true");
    CacheManager manager = properties("#", "recency.cache.us*.capacity=7");

    created(manager, "users", new MutableConfiguration<>().setStoreByValue(false));

    assertThat(logged(Level.FINE))
        .singleElement()
        .asString()
        .contains("'users'")
        .containsPattern("capacity = 7 \\(.*test.properties line 2, recency.cache.us\\*.capacity")
        .contains("statistics = true (system properties, recency.default.statistics)")
        .contains("store-by-value = false (code)")
        .contains("management = false (built-in default)")
        .contains(Setting.OF_A_CACHE.stream().map(setting -> "  " + setting + " = ").toList());
  }

  private LruConfiguration<Object, Object> oneMinutePolicy() {
    return clocked()
        .setExpiryPolicyFactory(
            CreatedExpiryPolicy.factoryOf(javax.cache.expiry.Duration.ONE_MINUTE));
  }
}
