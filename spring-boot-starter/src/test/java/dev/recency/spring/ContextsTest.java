package dev.recency.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.recency.jcache.LruCachingProvider;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Id;
import java.util.Properties;
import java.util.function.Consumer;
import javax.cache.configuration.MutableConfiguration;
import org.hibernate.SessionFactory;
import org.hibernate.annotations.CacheConcurrencyStrategy;
import org.junit.jupiter.api.Test;
import org.springframework.cache.Cache;
import org.springframework.cache.CacheManager;
import org.springframework.cache.concurrent.ConcurrentMapCacheManager;
import org.springframework.cache.jcache.JCacheCacheManager;
import org.springframework.cache.support.NoOpCacheManager;
import org.springframework.context.ApplicationContext;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.orm.jpa.persistenceunit.PersistenceManagedTypes;

/** Each context has its own manager, and the application's own beans win. */
class ContextsTest extends Applications {
  @Entity
  @org.hibernate.annotations.Cache(usage = CacheConcurrencyStrategy.READ_WRITE, region = "owners")
  static class Owner {
    @Id long id = 1;
  }

  @Test
  void aCustomizerCreatesItsCacheInEachContextAndClosingOneSparesTheOther() {
    Consumer<GenericApplicationContext> clinic =
        beans ->
            addCustomizer(
                beans,
                "JCacheManagerCustomizer",
                javax.cache.CacheManager.class,
                manager ->
                    manager.createCache(
                        "vets", new MutableConfiguration<>().setStatisticsEnabled(true)));
    var first = start(clinic);
    var second = start(clinic, "--recency.cache.vets.capacity=3");
    Cache vets = second.getBean(CacheManager.class).getCache("vets");
    var closed = first.getBean(javax.cache.CacheManager.class);

    first.getBean(CacheManager.class).getCache("vets").put(1, "first");
    assertThat(vets.get(1)).isNull();
    first.close();
    vets.put(1, "second");

    assertThat(closed.isClosed()).isTrue();
    assertThat(vets.get(1, String.class)).isEqualTo("second");
    assertThat(settingsOf(second, "vets").getCapacity()).isEqualTo(3);
    assertThat(warnings).isEmpty();
  }

  @Test
  void hibernateSharesItsContextsManager() {
    Consumer<GenericApplicationContext> entities =
        beans ->
            beans.registerBean(
                PersistenceManagedTypes.class,
                () -> PersistenceManagedTypes.of(Owner.class.getName()));
    String[] arguments = {
      "--spring.autoconfigure.exclude=",
      "--spring.data.jpa.repositories.enabled=false",
      "--recency.cache.owners.capacity=4"
    };
    var first = start(entities, arguments);
    var second = start(entities, arguments);

    first
        .getBean(EntityManagerFactory.class)
        .unwrap(SessionFactory.class)
        .inTransaction(session -> session.persist(new Owner()));

    assertThat(size(first)).isEqualTo(1);
    first.close();
    assertThat(size(second)).isZero();
    assertThat(settingsOf(second, "owners").getCapacity()).isEqualTo(4);
    assertThat(settingsOf(second, "owners").isStoreByValue()).isTrue();
    assertThat(warnings).isEmpty();
  }

  @Test
  void bootsOtherCustomizersAndItsTemplateBeanApply() {
    var context =
        start(
            beans -> {
              beans.registerBean(
                  MutableConfiguration.class,
                  () -> new MutableConfiguration<>().setManagementEnabled(true));
              addCustomizer(
                  beans,
                  "JCachePropertiesCustomizer",
                  Properties.class,
                  properties -> properties.setProperty("recency.default.capacity", "7"));
              addCustomizer(
                  beans,
                  "CacheManagerCustomizer",
                  JCacheCacheManager.class,
                  manager -> manager.setAllowNullValues(false));
            });

    assertThat(settingsOf(context, "a").getCapacity()).isEqualTo(7);
    assertThat(settingsOf(context, "a").isManagementEnabled()).isTrue();
    assertThatThrownBy(() -> context.getBean(CacheManager.class).getCache("a").put(1, null))
        .isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void anotherManagerOrTypeWins() {
    assertThat(
            start(beans -> beans.registerBean(ConcurrentMapCacheManager.class))
                .getBean(CacheManager.class))
        .isInstanceOf(ConcurrentMapCacheManager.class);
    assertThat(start("--spring.cache.type=none").getBean(CacheManager.class))
        .isInstanceOf(NoOpCacheManager.class);

    javax.cache.CacheManager own = new LruCachingProvider().getCacheManager();
    var context =
        start(beans -> beans.registerBean("own", javax.cache.CacheManager.class, () -> own));
    assertThat(context.getBean(JCacheCacheManager.class).getCacheManager()).isSameAs(own);
  }

  private static double size(ApplicationContext context) {
    return context
        .getBean(MeterRegistry.class)
        .get("cache.size")
        .tag("cache", "owners")
        .gauge()
        .value();
  }
}
