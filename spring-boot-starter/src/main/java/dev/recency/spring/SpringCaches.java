package dev.recency.spring;

import dev.recency.jcache.LruConfiguration;
import dev.recency.jcache.provider.Host;
import java.util.ArrayList;
import java.util.List;
import javax.cache.configuration.CompleteConfiguration;
import javax.cache.configuration.Configuration;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.Environment;

/** Decides which caches Spring may have, and what they are like unless the settings say. */
final class SpringCaches {
  private final Host host;
  private final List<String> listed;
  private final LruConfiguration<Object, Object> defaults;

  /** The template is the application's own JCache configuration bean, if it has one. */
  SpringCaches(Host host, Environment environment, @Nullable Configuration<?, ?> template) {
    Binder binder = Binder.get(environment);
    this.host = host;
    this.listed =
        binder.bind("spring.cache.cache-names", Bindable.listOf(String.class)).orElse(List.of());
    this.defaults =
        template == null
            ? new LruConfiguration<Object, Object>()
                .setStoreByValue(false)
                .setStatisticsEnabled(true)
            : copyOf(template);
    binder.bind(CaffeineSpec.KEY, String.class).ifBound(spec -> CaffeineSpec.apply(spec, defaults));
  }

  void createListed() {
    listed.forEach(name -> host.obtain(name, defaults));
  }

  /** Returns the names of the caches that exist or are declared. */
  List<String> names() {
    List<String> names = new ArrayList<>();
    host.manager().getCacheNames().forEach(names::add);
    return names;
  }

  /** Returns a cache, which is created if need be; or null if a list of names leaves it out. */
  Host.@Nullable Hosted obtain(String name) {
    return listed.isEmpty() || names().contains(name) ? host.obtain(name, defaults) : null;
  }

  @SuppressWarnings("unchecked") // the cache checks each key and value against its types
  private static LruConfiguration<Object, Object> copyOf(Configuration<?, ?> template) {
    var given = (Configuration<Object, Object>) template;
    return given instanceof CompleteConfiguration<Object, Object> complete
        ? new LruConfiguration<>(complete)
        : new LruConfiguration<Object, Object>().setStoreByValue(given.isStoreByValue());
  }
}
