package dev.recency.jcache;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.recency.Eviction;
import dev.recency.jcache.management.CacheControlMXBean;
import dev.recency.testing.Caches;
import dev.recency.testing.FakeClock;
import java.lang.management.ManagementFactory;
import java.lang.module.Configuration;
import java.lang.module.ModuleFinder;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import java.util.stream.IntStream;
import javax.cache.Cache;
import javax.cache.configuration.MutableCacheEntryListenerConfiguration;
import javax.cache.event.CacheEntryRemovedListener;
import javax.cache.integration.CacheLoaderException;
import javax.management.Attribute;
import javax.management.AttributeList;
import javax.management.AttributeNotFoundException;
import javax.management.InvalidAttributeValueException;
import javax.management.JMX;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanParameterInfo;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import javax.management.ReflectionException;
import javax.management.openmbean.OpenType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ControlBeanTest {
  private static final MBeanServer SERVER = ManagementFactory.getPlatformMBeanServer();

  @RegisterExtension final Caches caches = new Caches();
  private final FakeClock clock = new FakeClock();

  @Test
  void theBeanShowsSizeWeightExpirationsAndLoads() throws Exception {
    LruJCache<Integer, Integer> cache =
        caches.create("books", managed().setWeigher((key, value) -> value).setMaxWeight(100));
    cache.put(1, 1, Duration.ofSeconds(1));
    List.of(2, 3, 4).forEach(cache::get);
    assertThatThrownBy(() -> cache.get(-1)).isInstanceOf(CacheLoaderException.class);
    clock.advance(Duration.ofSeconds(1));
    CacheControlMXBean bean = bean("books");

    assertThat(bean.getSize()).isEqualTo(3);
    assertThat(bean.getWeight()).isEqualTo(9);
    assertThat(bean.getExpirations()).isEqualTo(1);
    assertThat(bean.getLoads()).isEqualTo(3);
    assertThat(bean.getLoadFailures()).isEqualTo(1);
    assertThat(bean.getTotalLoadTimeMillis())
        .isEqualTo((double) cache.stats().loadTime().toNanos() / 1e6);
    assertThat(bean.getAverageLoadTimeMillis()).isEqualTo(bean.getTotalLoadTimeMillis() / 4);
  }

  @Test
  void theBeanSaysWhatEachPolicyWouldHit() throws Exception {
    LruJCache<Integer, Integer> cache =
        caches.create("books", managed().setCapacity(100).setHitRateCurve(true));
    caches.create("blind", managed().setHitRateCurve(false).setEviction(Eviction.ADAPTIVE));
    IntStream.range(0, 10_000).forEach(read -> cache.get(read % 200));

    assertThat(bean("books").getEviction()).isEqualTo("lru");
    assertThat(bean("books").getEstimatedLruHitRate()).isZero();
    assertThat(bean("books").getEstimatedAdaptiveHitRate()).isBetween(0.4, 0.5);
    assertThat(bean("blind").getEviction()).isEqualTo("adaptive");
    assertThat(bean("blind").getEstimatedLruHitRate()).isNaN();
  }

  @Test
  void anOperatorCanResizeAndClear() throws Exception {
    LruJCache<Integer, Integer> cache = caches.create("books", managed());
    IntStream.range(0, 5).forEach(cache::get);
    CacheControlMXBean bean = bean("books");

    bean.setCapacity(2);
    assertThat(cache.keys()).containsExactly(3, 4);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> bean.setCapacity(-1))
        .withMessageContaining("capacity");
    assertThat(bean.getCapacity()).isEqualTo(2);

    bean.clear();
    assertThat(cache.size()).isZero();
  }

  @Test
  void theBeanGivesTheCurveAndTheReport() throws Exception {
    LruJCache<Integer, Integer> cache = caches.create("books", managed());
    caches.create("plain", managed().setHitRateCurve(false));
    IntStream.range(0, 30).forEach(i -> cache.get(i % 15));
    CacheControlMXBean bean = bean("books");

    assertThat(bean.getHitRateCurve()).containsEntry(10L, 0.0).containsEntry(80L, 0.5);
    assertThat(bean.estimatedHitRate(15)).isEqualTo(0.5);
    assertThat(bean.report()).contains("from 0% to 50%", "<h2>books</h2>", "<h2>plain</h2>");
    bean.resetHitRateCurve();
    assertThat(cache.estimatedHitRate(15)).isZero();
    assertThat(bean("plain").getHitRateCurve()).isEmpty();
    assertThatIllegalStateException()
        .isThrownBy(bean("plain")::resetHitRateCurve)
        .withMessageContaining("hit-rate-curve");
  }

  @Test
  void theBeanComesAndGoesWithManagement() throws Exception {
    Cache<?, ?> cache = caches.create("books", managed().setManagementEnabled(false));
    assertThat(SERVER.isRegistered(name("books"))).isFalse();
    caches.manager().enableManagement("books", true);
    assertThat(SERVER.isRegistered(name("books"))).isTrue();
    caches.manager().enableManagement("books", false);
    assertThat(SERVER.isRegistered(name("books"))).isFalse();
    caches.manager().enableManagement("books", true);
    cache.close();
    assertThat(SERVER.isRegistered(name("books"))).isFalse();
  }

  @Test
  void ofTwoCachesWithOneEscapedNameTheFirstKeepsTheBean() throws Exception {
    caches.create("a:b", managed().setCapacity(1));
    caches.create("a*b", managed().setCapacity(2)).close();

    assertThat(bean("a.b").getCapacity()).isEqualTo(1);
  }

  @Test
  void aClientWithNoneOfOurClassesCanReadEveryValueAndEveryFailure() throws Exception {
    LruJCache<Integer, Integer> cache = caches.create("books", managed());
    cache.get(1);
    CacheEntryRemovedListener<Integer, Integer> failing =
        events -> {
          throw new UnsupportedOperationException("not today");
        };
    cache.registerCacheEntryListener(
        new MutableCacheEntryListenerConfiguration<>(() -> failing, null, false, true));

    assertThat(SERVER.getMBeanInfo(name("books")).getAttributes()).hasSize(12);
    for (MBeanAttributeInfo attribute : SERVER.getMBeanInfo(name("books")).getAttributes()) {
      var type = (OpenType<?>) attribute.getDescriptor().getFieldValue(JMX.OPEN_TYPE_FIELD);
      assertThat(SERVER.getAttribute(name("books"), attribute.getName())).matches(type::isValue);
    }
    assertThat(SERVER.getMBeanInfo(name("books")).getOperations())
        .flatExtracting(operation -> List.of(operation.getSignature()))
        .extracting(MBeanParameterInfo::getName)
        .containsExactly("capacity");
    assertThatIllegalStateException()
        .isThrownBy(() -> bean("books").setCapacity(0))
        .withMessageContaining("CacheEntryListenerException")
        .withNoCause();
  }

  @Test
  void aWrongCallFailsAsJmxPrescribesAndChangesNothing() throws Exception {
    caches.create("books", managed());
    ObjectName name = name("books");
    Attribute size = new Attribute("Size", 1L);
    Attribute capacity = new Attribute("Capacity", 7L);

    assertThatThrownBy(() -> SERVER.getAttribute(name, "Class"))
        .isInstanceOf(AttributeNotFoundException.class);
    assertThatThrownBy(() -> SERVER.setAttribute(name, size))
        .isInstanceOf(AttributeNotFoundException.class);
    assertThatThrownBy(() -> SERVER.setAttribute(name, new Attribute("Capacity", "ten")))
        .isInstanceOf(InvalidAttributeValueException.class);
    assertThatThrownBy(() -> SERVER.invoke(name, "estimatedHitRate", null, null))
        .isInstanceOf(ReflectionException.class);
    assertThat(SERVER.getAttributes(name, new String[] {"Colour", "Capacity"}))
        .containsExactly(new Attribute("Capacity", 10L));
    assertThat(SERVER.setAttributes(name, new AttributeList(List.of(size, capacity))))
        .containsExactly(capacity);
  }

  @Test
  void theBeanWorksOnTheModulePathWhereItsPackageIsHidden() throws Exception {
    ModuleFinder modules = ModuleFinder.of(home(LruCachingProvider.class), home(Cache.class));
    Configuration resolved =
        ModuleLayer.boot()
            .configuration()
            .resolve(modules, ModuleFinder.of(), Set.of("dev.recency"));
    ClassLoader loader =
        ModuleLayer.boot()
            .defineModulesWithOneLoader(resolved, ClassLoader.getPlatformClassLoader())
            .findLoader("dev.recency");
    Class<?> provider = loader.loadClass(LruCachingProvider.class.getName());
    assertThat(provider.getModule().isExported(CacheControlMXBean.class.getPackageName()))
        .isFalse();
    Properties settings = new Properties();
    settings.setProperty("recency.cache.books.management", "true");
    settings.setProperty("recency.cache.books.hit-rate-curve", "true");

    try (AutoCloseable manager =
        (AutoCloseable)
            provider
                .getMethod("getCacheManager", URI.class, ClassLoader.class, Properties.class)
                .invoke(
                    provider.getConstructor().newInstance(),
                    caches.manager().getURI(),
                    loader,
                    settings)) {
      loader
          .loadClass("javax.cache.CacheManager")
          .getMethod("getCache", String.class)
          .invoke(manager, "books");
      CacheControlMXBean bean = bean("books");
      bean.setCapacity(5);

      assertThat(bean.getHitRateCurve()).containsKey(40L);
      assertThat(bean.report()).contains("today: 5 entries");
    }
  }

  private static Path home(Class<?> type) throws Exception {
    return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
  }

  private LruConfiguration<Integer, Integer> managed() {
    return new LruConfiguration<Integer, Integer>()
        .setCapacity(10)
        .setClock(clock)
        .setHitRateCurve(true)
        .setManagementEnabled(true)
        .setReadThrough(true)
        .setCacheLoaderFactory(CurveOnBothFacesTest.Echo::new);
  }

  private ObjectName name(String cache) throws Exception {
    return new ObjectName(
        "dev.recency:type=CacheControl,CacheManager=%s,Cache=%s"
            .formatted(caches.manager().getURI(), cache));
  }

  private CacheControlMXBean bean(String cache) throws Exception {
    return JMX.newMXBeanProxy(SERVER, name(cache), CacheControlMXBean.class);
  }
}
