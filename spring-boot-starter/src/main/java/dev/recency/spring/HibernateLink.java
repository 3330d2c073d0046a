package dev.recency.spring;

import java.util.Map;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.orm.jpa.AbstractEntityManagerFactoryBean;

/** Has Hibernate keep its regions in the context's manager, unless it has been given another. */
final class HibernateLink implements BeanPostProcessor {
  private static final String PREFIX = "hibernate.javax.cache.";

  private final ConfigurableApplicationContext context;

  HibernateLink(ConfigurableApplicationContext context) {
    this.context = context;
  }

  @Override
  public Object postProcessBeforeInitialization(Object bean, String name) {
    if (bean instanceof AbstractEntityManagerFactoryBean factory
        && isFree(factory.getJpaPropertyMap())) {
      String manager = RecencyAutoConfiguration.JCACHE_MANAGER;
      factory.getJpaPropertyMap().put(PREFIX + "cache_manager", context.getBean(manager));
      context.getBeanFactory().registerDependentBean(manager, name);
    }
    return bean;
  }

  private boolean isFree(Map<String, Object> settings) {
    String provider = RecencyAutoConfiguration.PROVIDER;
    Object file = settings.get(PREFIX + "uri");
    return !settings.containsKey(PREFIX + "cache_manager")
        && provider.equals(settings.getOrDefault(PREFIX + "provider", provider))
        && (file == null
            || path(file).equals(path(context.getEnvironment().getProperty(Hosts.FILE, ""))));
  }

  private static String path(Object location) {
    return location.toString().replaceFirst("^(classpath:)?/*", "");
  }
}
