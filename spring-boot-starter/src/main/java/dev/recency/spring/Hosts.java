package dev.recency.spring;

import static java.util.Objects.requireNonNull;

import dev.recency.jcache.LruCachingProvider;
import dev.recency.jcache.provider.Host;
import dev.recency.jcache.settings.HostKey;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.io.Resource;

/** Opens a context's manager, with the settings that the context has for it. */
final class Hosts {
  static final String FILE = "spring.cache.jcache.config";

  /** By URI. Contexts often have one id, and their caches' MBeans must still differ in name. */
  private static final Map<URI, WeakReference<Host>> OPENED = new HashMap<>();

  private Hosts() {}

  static Host open(ConfigurableApplicationContext context) throws IOException {
    var properties = new Properties();
    Boot.customize(context, "JCachePropertiesCustomizer", Properties.class, properties);
    URI file = file(context);
    ClassLoader loader = requireNonNull(context.getClassLoader());
    List<HostKey> keys = EnvironmentKeys.of(context.getEnvironment());
    String application =
        context.getEnvironment().getProperty("spring.application.name", "application");
    synchronized (OPENED) {
      URI name = freeName(application.replaceAll("[^\\w-]", "-"));
      Host host = new Host(new LruCachingProvider(), name, file, loader, properties, keys);
      OPENED.put(name, new WeakReference<>(host));
      return host;
    }
  }

  private static URI freeName(String application) {
    OPENED.values().removeIf(Hosts::isClosed);
    URI name = URI.create("spring/" + application);
    for (int number = 2; OPENED.containsKey(name); number++) {
      name = URI.create("spring/" + application + "/" + number);
    }
    return name;
  }

  private static boolean isClosed(WeakReference<Host> reference) {
    Host host = reference.get();
    return host == null || host.manager().isClosed();
  }

  private static @Nullable URI file(ApplicationContext context) throws IOException {
    String location = Binder.get(context.getEnvironment()).bind(FILE, String.class).orElse("");
    if (location.isBlank()) {
      return null;
    }
    Resource resource = context.getResource(location);
    if (!resource.exists()) {
      throw new IllegalArgumentException(FILE + " names '" + location + "', which does not exist");
    }
    return resource.getURI();
  }
}
