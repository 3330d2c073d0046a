package dev.recency.spring;

import dev.recency.jcache.provider.Host;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.io.IOException;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.cache.CacheManager;
import org.springframework.cache.interceptor.CacheAspectSupport;
import org.springframework.cache.jcache.JCacheCacheManager;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;
import org.springframework.orm.jpa.AbstractEntityManagerFactoryBean;

/**
 * Gives each application context a JCache manager of its own, and Spring's annotations a cache
 * manager on it. It steps back for another provider, another cache type, and the application's own
 * beans.
 */
@AutoConfiguration(
    beforeName = {Boot.CACHE_3 + "CacheAutoConfiguration", Boot.CACHE_4 + "CacheAutoConfiguration"})
@ConditionalOnMissingBean(javax.cache.CacheManager.class)
@ConditionalOnProperty(
    name = "spring.cache.jcache.provider",
    havingValue = RecencyAutoConfiguration.PROVIDER,
    matchIfMissing = true)
public final class RecencyAutoConfiguration {
  static final String PROVIDER = "dev.recency.jcache.LruCachingProvider";
  static final String JCACHE_MANAGER = "jCacheCacheManager";

  RecencyAutoConfiguration() {}

  @Bean
  Host recencyHost(ConfigurableApplicationContext context) throws IOException {
    return Hosts.open(context);
  }

  /** As in Boot, the listed caches are there before the customizers run. */
  @Bean(name = JCACHE_MANAGER, destroyMethod = "")
  javax.cache.CacheManager jCacheCacheManager(
      Host host, ObjectProvider<SpringCaches> forSpring, ApplicationContext context) {
    forSpring.ifAvailable(SpringCaches::createListed);
    Boot.customize(
        context, "JCacheManagerCustomizer", javax.cache.CacheManager.class, host.manager());
    return host.manager();
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnBean(CacheAspectSupport.class)
  @ConditionalOnMissingBean(value = CacheManager.class, name = "cacheResolver")
  @ConditionalOnProperty(name = "spring.cache.type", havingValue = "jcache", matchIfMissing = true)
  static class Annotations {
    @Bean
    SpringCaches recencySpringCaches(
        Host host,
        Environment environment,
        ObjectProvider<javax.cache.configuration.Configuration<?, ?>> template) {
      return new SpringCaches(host, environment, template.getIfAvailable());
    }

    @Bean
    JCacheCacheManager cacheManager(
        javax.cache.CacheManager manager, SpringCaches caches, ApplicationContext context) {
      var cacheManager = new RecencyCacheManager(manager, caches);
      Boot.customizeCacheManager(context, cacheManager);
      return cacheManager;
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(MeterBinder.class)
    static class Meters {
      @Bean
      MeterBinder recencyMeters(Host host) {
        return registry -> host.watch(name -> new CacheMeters(host, name).bindOrWarn(registry));
      }
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(
      value = AbstractEntityManagerFactoryBean.class,
      name = "org.hibernate.cache.jcache.ConfigSettings")
  static class Hibernate {
    @Bean
    static BeanPostProcessor recencyHibernateLink(ConfigurableApplicationContext context) {
      return new HibernateLink(context);
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass({Endpoint.class, ConditionalOnAvailableEndpoint.class})
  static class Actuator {
    @Bean
    @ConditionalOnAvailableEndpoint
    ReportEndpoint recencyEndpoint(Host host) {
      return new ReportEndpoint(host);
    }
  }
}
