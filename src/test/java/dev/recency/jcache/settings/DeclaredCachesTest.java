package dev.recency.jcache.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.Optional;
import javax.cache.CacheException;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.expiry.CreatedExpiryPolicy;
import javax.management.JMException;
import javax.management.ObjectName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Who creates a cache that the settings name, and what a look at it changes. */
class DeclaredCachesTest extends Sandbox {
  @Test
  void tuningLeavesTheCreationToCode() {
    CacheManager manager = properties("recency.tune.orders.capacity = 20");
    assertThat(manager.getCacheNames()).isEmpty();
    assertThat(manager.getCache("orders")).isNull();

    var hourly = CreatedExpiryPolicy.factoryOf(javax.cache.expiry.Duration.ONE_HOUR);
    var orders =
        manager.createCache("orders", clocked().setExpiryPolicyFactory(hourly).setCapacity(5));
    orders.put("k", "v");

    assertThat(effective(orders).getCapacity()).isEqualTo(20);
    assertThat(livesFor(orders, Duration.ofHours(1))).isTrue();
    assertThat(created(manager, "orders.lines").getCapacity()).isEqualTo(10_000);
    assertThat(warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.B$C", "two words", "a:b=c", "back\\slash", "line\nfeed", "#é\u00A0!"})
  void theLineThatAnErrorAdvisesWorksAsItStands(String name) {
    var cache = defaultManager().createCache(name, new MutableConfiguration<>());
    String line = Setting.STORE_BY_VALUE.keyFor(name) + " = false";
    assertThatThrownBy(() -> cache.put(Optional.of(1), 1))
        .hasMessageContaining("the key")
        .hasMessageEndingWith(line);
    assertThatThrownBy(() -> cache.put(1, Optional.of(1)))
        .hasMessageContaining("the value")
        .hasMessageEndingWith(line);

    assertThat(created(properties(line), name).isStoreByValue()).isFalse();
  }

  @Test
  void aMisspeltTuningKeyIsCorrected() {
    assertThatThrownBy(() -> properties("recency.tuning.orders.capacty = 1"))
        .hasMessageContaining("Did you mean recency.tune.orders.capacity?");
  }

  @Test
  void aCacheThatMayHaveBeenDeclaredByAccidentIsWarnedOfOnce() {
    CacheManager manager = properties("recency.cache.orders.capacity = 20");
    manager.getCache("orders");
    manager.getCache("orders");
    assertThat(warnings())
        .singleElement()
        .asString()
        .contains("'orders'", "line 1", "recency.tune");
  }

  @Test
  void oneThatIsDescribedOrCreatedIsNot() {
    CacheManager manager =
        properties(
            "recency.cache.a.capacity = 20",
            "recency.cache.a.expire-after-write = never",
            "recency.cache.b.capacity = 20",
            "recency.cache.b*.expire-after-access = 1h",
            "recency.cache.c.capacity = 20");
    manager.getCache("a");
    manager.getCache("b");
    created(manager, "c");
    manager.getCache("c");
    assertThat(warnings()).isEmpty();
  }

  @Test
  void theFirstTypedGetSettlesOnlyTheOpenTypes() {
    CacheManager manager = properties("recency.cache.users.key-type = java.lang.Long");
    var untyped = manager.getCache("users");
    assertThatThrownBy(() -> manager.getCache("users", Integer.class, Integer.class))
        .isInstanceOf(ClassCastException.class);

    assertThat((Object) manager.getCache("users", Long.class, String.class)).isSameAs(untyped);

    assertThat(effective(untyped).getValueType()).isEqualTo(String.class);
    assertThatThrownBy(() -> untyped.put(1L, 1)).isInstanceOf(ClassCastException.class);
    assertThatThrownBy(() -> manager.getCache("users", Long.class, Object.class))
        .isInstanceOf(ClassCastException.class);
  }

  @Test
  void managementWorksAtOnceAndLeavesTheCreationOpen() throws JMException {
    CacheManager manager = properties("recency.cache.declared.capacity = 20");
    manager.enableStatistics("declared", true);
    manager.enableManagement("declared", true);
    assertThat(attribute("CacheStatistics", "CachePuts")).isEqualTo(0L);
    assertThat(attribute("CacheConfiguration", "KeyType")).isEqualTo("java.lang.Object");

    var typed = new MutableConfiguration<Long, String>().setTypes(Long.class, String.class);
    manager.createCache("declared", typed).put(1L, "one");

    assertThat(attribute("CacheStatistics", "CachePuts")).isEqualTo(1L);
    assertThat(attribute("CacheConfiguration", "KeyType")).isEqualTo("java.lang.Long");
    assertThatThrownBy(() -> manager.createCache("declared", typed))
        .isInstanceOf(CacheException.class);
  }

  private static Object attribute(String type, String attribute) throws JMException {
    var server = ManagementFactory.getPlatformMBeanServer();
    var names =
        server.queryNames(new ObjectName("javax.cache:type=" + type + ",Cache=declared,*"), null);
    assertThat(names).hasSize(1);
    return server.getAttribute(names.iterator().next(), attribute);
  }
}
