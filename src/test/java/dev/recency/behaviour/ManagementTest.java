package dev.recency.behaviour;

import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.jcache.LruCachingProvider;
import java.lang.management.ManagementFactory;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import javax.cache.Cache;
import javax.cache.management.CacheStatisticsMXBean;
import javax.management.JMException;
import javax.management.JMX;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The two standard MXBeans and their names. */
class ManagementTest extends Scenario {
  private final MBeanServer server = ManagementFactory.getPlatformMBeanServer();

  static Stream<List<String>> names() {
    return Stream.of(
        List.of("default", "default"),
        List.of("Book##NaturalId", "Book##NaturalId"),
        List.of("a.B$C d\\é", "a.B$C d\\é"),
        List.of("a:b", "a.b"),
        List.of("a=b,c\nd", "a.b.c.d"),
        List.of("a*", "a."),
        List.of("\"a?\"", ".a.."),
        List.of("", ""));
  }

  @ParameterizedTest
  @MethodSource("names")
  void anyCacheNameGetsBeansWithAnUnquotedNameUntilItCloses(List<String> givenAndShown)
      throws JMException {
    var cache = caches.create(givenAndShown.get(0), plain().setManagementEnabled(true));
    ObjectName statistics = nameOf("CacheStatistics", givenAndShown.get(1));
    cache.get("a");
    assertThat(server.getAttribute(statistics, "CacheMisses")).isEqualTo(1L);
    assertThat(server.isRegistered(nameOf("CacheConfiguration", givenAndShown.get(1)))).isTrue();
    cache.close();
    assertThat(beansOfTheManager()).isEmpty();
  }

  @Test
  void ofTwoCachesWithOneBeanNameTheFirstKeepsItAndNeitherRemovesTheOthers() throws JMException {
    var first = caches.create("a:b", plain());
    var second = caches.create("a.b", plain());
    assertThat(log.warnings("Cache 'a.b' gets no MBean")).hasSize(1);
    first.put("a", "A");
    caches.manager().enableStatistics("a.b", false);
    second.close();
    assertThat(server.getAttribute(nameOf("CacheStatistics", "a.b"), "CachePuts")).isEqualTo(1L);

    caches.manager().enableStatistics("a:b", false);
    caches.create("a,b", plain());
    first.close();
    assertThat(server.getAttribute(nameOf("CacheStatistics", "a.b"), "CachePuts")).isEqualTo(0L);
  }

  @Test
  void theStatisticsBeanCountsEvictionsApartFromRemovalsAndExpiry() throws JMException {
    var cache = caches.create("counted", plain().setCapacity(2));
    fill(cache, "a", "b", "c");
    cache.remove("b");
    cache.put("d", "D", Duration.ofSeconds(1));
    clock.advance(Duration.ofSeconds(1));
    cache.get("c");
    cache.get("d");
    var bean =
        JMX.newMXBeanProxy(
            server, nameOf("CacheStatistics", "counted"), CacheStatisticsMXBean.class);
    assertThat(bean.getCachePuts()).isEqualTo(4);
    assertThat(bean.getCacheEvictions()).isOne();
    assertThat(bean.getCacheRemovals()).isOne();
    assertThat(bean.getCacheHitPercentage()).isEqualTo(50f);
    bean.clear();
    assertThat(bean.getCacheGets()).isZero();
    assertThat(bean.getCacheHitPercentage()).isZero();
  }

  @Test
  void switchesThatRaceCloseLeaveNoBean() throws JMException {
    for (int round = 0; round < 20; round++) {
      var cache = caches.create("raced", plain());
      threads.race(
          3,
          number -> {
            switch (number) {
              case 0 -> caches.manager().enableManagement("raced", true);
              case 1 -> caches.manager().enableStatistics("raced", true);
              default -> cache.close();
            }
          });
      assertThat(beansOfTheManager()).isEmpty();
    }
  }

  private ObjectName nameOf(String type, String cache) throws JMException {
    return new ObjectName(
        "javax.cache:type=%s,CacheManager=%s,Cache=%s"
            .formatted(type, caches.manager().getURI(), cache));
  }

  private Set<ObjectName> beansOfTheManager() throws JMException {
    return server.queryNames(
        new ObjectName("*:CacheManager=" + caches.manager().getURI() + ",*"), null);
  }

  @Test
  void aContestedNamePassesToTheNextCacheThatStillWantsIt() throws Exception {
    var name =
        new ObjectName("javax.cache:type=CacheStatistics,CacheManager=shop,Cache=redeployed");
    var server = ManagementFactory.getPlatformMBeanServer();
    List<Cache<String, String>> rivals = new ArrayList<>();
    for (int puts = 0; puts < 4; puts++) {
      var manager = new LruCachingProvider().getCacheManager(URI.create("shop"), null);
      rivals.add(manager.createCache("redeployed", plain()));
      for (int i = 0; i < puts; i++) {
        rivals.get(puts).put("a", "A");
      }
    }

    rivals.get(1).getCacheManager().close();
    rivals.get(2).getCacheManager().enableStatistics("redeployed", false);
    assertThat(server.getAttribute(name, "CachePuts")).isEqualTo(0L);
    rivals.get(0).getCacheManager().close();
    assertThat(server.getAttribute(name, "CachePuts")).isEqualTo(3L);
    rivals.forEach(cache -> cache.getCacheManager().close());
    assertThat(server.isRegistered(name)).isFalse();
  }
}
