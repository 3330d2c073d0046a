package dev.recency.cluster;

import java.net.URI;
import java.time.DayOfWeek;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.cache.annotation.CacheEvict;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;

/** A Spring Boot application whose answers tell which node computed them. */
@EnableCaching
@EnableAutoConfiguration
public class Shop {
  static Shop start(URI settings) {
    return new SpringApplicationBuilder(Shop.class)
        .properties(
            "spring.cache.jcache.provider=dev.recency.jcache.LruCachingProvider",
            "spring.cache.jcache.config=" + settings,
            "spring.cache.cache-names=quotes",
            "spring.main.banner-mode=off",
            "spring.main.log-startup-info=false",
            "spring.main.register-shutdown-hook=false")
        .run()
        .getBean(Shop.class);
  }

  @Cacheable(cacheNames = "quotes", sync = true)
  public String quote(String from, String to, DayOfWeek day) {
    return from.equals("nowhere") ? null : "by " + ProcessHandle.current().pid();
  }

  @CacheEvict(cacheNames = "quotes", allEntries = true)
  public void reprice() {}
}
