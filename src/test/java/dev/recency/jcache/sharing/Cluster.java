package dev.recency.jcache.sharing;

import static org.awaitility.Awaitility.await;

import dev.recency.jcache.LruCachingProvider;
import dev.recency.jcache.LruConfiguration;
import dev.recency.jcache.LruJCache;
import dev.recency.jcache.sharing.FakeEngine.Port;
import dev.recency.testing.Caches;
import dev.recency.testing.FakeClock;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableCacheEntryListenerConfiguration;
import javax.cache.event.CacheEntryCreatedListener;
import javax.cache.event.CacheEntryEvent;
import javax.cache.event.CacheEntryExpiredListener;
import javax.cache.event.CacheEntryRemovedListener;
import javax.cache.event.CacheEntryUpdatedListener;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** A test's nodes on one {@link FakeEngine} and one clock. Register it in an instance field. */
final class Cluster implements AfterEachCallback {
  static final String NAME = "books";

  final FakeEngine.Server server = new FakeEngine.Server();
  final FakeClock clock = new FakeClock();

  private final List<CacheManager> managers = new ArrayList<>();
  private final List<Object> caches = new ArrayList<>();

  record Node(LruJCache<Object, Object> cache, Port port) {
    /** Returns the list to which this node's events are added from now on. */
    List<String> listen() {
      List<String> heard = new CopyOnWriteArrayList<>();
      listen(
          event ->
              heard.add(
                  "%s %s %s>%s"
                      .formatted(
                          event.getEventType(),
                          event.getKey(),
                          event.getOldValue(),
                          event.getValue())));
      return heard;
    }

    void listen(Consumer<CacheEntryEvent<?, ?>> action) {
      cache.registerCacheEntryListener(
          new MutableCacheEntryListenerConfiguration<>(() -> new Ear(action), null, true, true));
    }
  }

  Node node() {
    return node(settings -> {});
  }

  Node node(Consumer<LruConfiguration<Object, Object>> adjust) {
    return node(NAME, adjust);
  }

  Node node(String name, Consumer<LruConfiguration<Object, Object>> adjust) {
    Port port = new Port(server);
    var settings = new LruConfiguration<>().setShared(true).setStatisticsEnabled(true);
    adjust.accept(settings.setClock(clock).setExecutor(Runnable::run));
    var cache = (LruJCache<Object, Object>) manager(port).createCache(name, settings);
    caches.add(cache);
    return new Node(cache, port);
  }

  /** Returns a manager on a port, with further settings as names and values in turn. */
  CacheManager manager(Port port, String... settings) {
    Properties properties = new Properties();
    properties.setProperty("recency.shared.provider", FakeEngine.class.getName());
    properties.setProperty("recency.shared.uri", port.uri.toString());
    for (int i = 0; i < settings.length; i += 2) {
      properties.setProperty(settings[i], settings[i + 1]);
    }
    return manager(properties);
  }

  CacheManager manager(Properties properties) {
    URI uri = URI.create("node-" + managers.size());
    var manager = new LruCachingProvider().getCacheManager(uri, null, properties);
    managers.add(manager);
    return manager;
  }

  /** Returns a node that has made the walk with which every node starts. */
  Node restedNode() {
    Node node = node();
    clock.advance(Duration.ofSeconds(1));
    await().until(() -> node.port.walks.get() == 1);
    return node;
  }

  /** Waits for the upkeep, which goes by the clock too. */
  void afterUpkeep(ThrowingRunnable assertion) {
    await()
        .pollInSameThread()
        .pollInterval(Duration.ofMillis(20))
        .atMost(Duration.ofSeconds(30))
        .untilAsserted(
            () -> {
              clock.advance(Duration.ofSeconds(1));
              assertion.run();
            });
  }

  @Override
  public void afterEach(ExtensionContext context) {
    try (server) {
      caches.forEach(Caches::checkOnceQuiet);
      managers.forEach(CacheManager::close);
    }
  }

  private record Ear(Consumer<CacheEntryEvent<?, ?>> action)
      implements CacheEntryCreatedListener<Object, Object>,
          CacheEntryUpdatedListener<Object, Object>,
          CacheEntryRemovedListener<Object, Object>,
          CacheEntryExpiredListener<Object, Object> {
    @Override
    public void onCreated(Iterable<CacheEntryEvent<?, ?>> events) {
      events.forEach(action);
    }

    @Override
    public void onUpdated(Iterable<CacheEntryEvent<?, ?>> events) {
      events.forEach(action);
    }

    @Override
    public void onRemoved(Iterable<CacheEntryEvent<?, ?>> events) {
      events.forEach(action);
    }

    @Override
    public void onExpired(Iterable<CacheEntryEvent<?, ?>> events) {
      events.forEach(action);
    }
  }
}
