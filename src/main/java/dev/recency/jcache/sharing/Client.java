package dev.recency.jcache.sharing;

import java.io.File;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.net.MalformedURLException;
import java.net.URI;
import java.net.URL;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.UUID;
import java.util.stream.StreamSupport;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.configuration.Configuration;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.spi.CachingProvider;
import org.jspecify.annotations.Nullable;

/**
 * A connection to the engine, and all that Recency does differently for one engine or another.
 *
 * @param template what the engine's caches are created with
 * @param chargesForOldValues whether events are smaller, and lack nothing else, if no listener asks
 *     for old values
 * @param owned what must be closed after the manager
 */
record Client(
    CacheManager manager,
    Configuration<String, String> template,
    boolean chargesForOldValues,
    AutoCloseable owned) {
  private static final List<String> TOPOLOGIES_WITH_REPLICAS =
      List.of(
          "useClusterServers",
          "useSentinelServers",
          "useReplicatedServers",
          "useMasterSlaveServers");

  /** Connects with the engine's own configuration file, or with its default one. */
  static Client connect(CachingProvider provider, @Nullable URI file) throws Exception {
    String name = provider.getClass().getName();
    Properties properties = new Properties();
    URI uri = Objects.requireNonNullElseGet(file, provider::getDefaultURI);
    boolean isRedisson = name.startsWith("org.redisson.");
    if (file != null && name.startsWith("com.hazelcast.")) {
      // Hazelcast makes a manager's URI part of each cache's name, so nodes with the file in
      // different places would share nothing. Told this way, it also stops what it has started.
      properties.setProperty("hazelcast.config.location", file.toString());
      properties.setProperty("hazelcast.instance.name", "recency-" + UUID.randomUUID());
      uri = provider.getDefaultURI();
    } else if (isRedisson) {
      try {
        Object config = readingFromMasters(provider, file);
        if (config != null) {
          return ofRedisson(provider, config);
        }
      } catch (InvocationTargetException e) {
        throw e.getCause() instanceof Exception cause ? cause : e;
      } catch (ReflectiveOperationException e) {
        Log.warn(
            "This Redisson cannot be told to read from the master. If Redis has replicas, set readMode: MASTER, or nodes will read old values",
            e);
      }
    }
    // The engine sees only strings, and some put any other loader's identity into the names too.
    CacheManager manager =
        provider.getCacheManager(uri, provider.getDefaultClassLoader(), properties);
    return new Client(manager, new MutableConfiguration<>(), isRedisson, () -> {});
  }

  /**
   * Walks over a cache. Hazelcast's own iterator makes a call for each value, which no walk can
   * afford.
   */
  static Iterator<Cache.Entry<String, String>> entries(Cache<String, String> cache) {
    try {
      return cache.getClass().getName().startsWith("com.hazelcast.")
          ? byPartition(cache)
          : cache.iterator();
    } catch (ReflectiveOperationException e) {
      Log.debug("This Hazelcast cannot be asked for values in bulk", e);
      return cache.iterator();
    }
  }

  void close() throws Exception {
    try {
      manager.close();
      manager.getCachingProvider().close();
    } finally {
      owned.close();
    }
  }

  /**
   * Returns Redisson's configuration with reads sent to the master, or null if it has no replicas.
   * By default Redisson reads from those, which lag behind even this node's own writes.
   */
  private static @Nullable Object readingFromMasters(CachingProvider provider, @Nullable URI file)
      throws ReflectiveOperationException, MalformedURLException {
    URL url =
        file != null ? file.toURL() : provider.getClass().getResource("/redisson-jcache.yaml");
    if (url == null) {
      return null;
    }
    Class<?> mode = type(provider, "config.ReadMode");
    Object config =
        type(provider, "config.Config").getMethod("fromYAML", URL.class).invoke(null, url);
    for (String topology : TOPOLOGIES_WITH_REPLICAS) {
      try {
        Object servers = config.getClass().getMethod(topology).invoke(config);
        servers
            .getClass()
            .getMethod("setReadMode", mode)
            .invoke(servers, mode.getField("MASTER").get(null));
        return config;
      } catch (InvocationTargetException theFileHasAnother) {
        // Redisson has no other way to ask.
      }
    }
    return null;
  }

  @SuppressWarnings("unchecked") // the configuration names no types
  private static Client ofRedisson(CachingProvider provider, Object config)
      throws ReflectiveOperationException {
    Class<?> client = type(provider, "api.RedissonClient");
    Method shutdown = client.getMethod("shutdown");
    Method template =
        type(provider, "jcache.configuration.RedissonConfiguration")
            .getMethod("fromInstance", client);
    // Where it finds no file, a manager makes no connection of its own.
    CacheManager manager =
        provider.getCacheManager(new File("absent-" + UUID.randomUUID()).toURI(), null);
    Object redisson =
        type(provider, "Redisson").getMethod("create", config.getClass()).invoke(null, config);
    return new Client(
        manager,
        (Configuration<String, String>) template.invoke(null, redisson),
        true,
        () -> shutdown.invoke(redisson));
  }

  private static Iterator<Cache.Entry<String, String>> byPartition(Cache<String, String> cache)
      throws ReflectiveOperationException {
    Object service =
        get(get(cache.getCacheManager(), "getHazelcastInstance"), "getPartitionService");
    int count = ((Set<?>) get(service, "getPartitions")).size();
    Method iterable = cache.getClass().getMethod("iterable", int.class, int.class, boolean.class);
    List<Iterable<Cache.Entry<String, String>>> partitions = new ArrayList<>();
    for (int partition = 0; partition < count; partition++) {
      @SuppressWarnings("unchecked")
      var entries =
          (Iterable<Cache.Entry<String, String>>) iterable.invoke(cache, 100, partition, true);
      partitions.add(entries);
    }
    return partitions.stream()
        .flatMap(entries -> StreamSupport.stream(entries.spliterator(), false))
        .iterator();
  }

  private static Object get(Object target, String getter) throws ReflectiveOperationException {
    return target.getClass().getMethod(getter).invoke(target);
  }

  private static Class<?> type(CachingProvider provider, String name)
      throws ClassNotFoundException {
    return Class.forName("org.redisson." + name, true, provider.getClass().getClassLoader());
  }
}
