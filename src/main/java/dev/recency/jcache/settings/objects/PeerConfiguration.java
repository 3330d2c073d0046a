package dev.recency.jcache.settings.objects;

import dev.recency.jcache.settings.Assigned;
import dev.recency.jcache.settings.Assigned.Stance;
import dev.recency.jcache.settings.Layer;
import dev.recency.jcache.settings.Problems;
import dev.recency.jcache.settings.Setting;
import dev.recency.jcache.settings.Values;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import javax.cache.configuration.Configuration;
import org.jspecify.annotations.Nullable;

/** What the configuration given to {@code createCache} says beyond JSR-107, if it is a peer's. */
public final class PeerConfiguration {
  private static final List<String> PROVIDERS =
      List.of(
          "org.ehcache.",
          "org.cache2k.",
          "com.hazelcast.",
          "org.redisson.",
          "org.infinispan.",
          "org.apache.ignite.");

  /** What could be carried over. */
  public final Layer layer = new Layer();

  final String origin;

  private final String cache;
  private @Nullable Object weigher;

  /** Reads a configuration, and warns of what is lost. */
  public PeerConfiguration(String cache, Configuration<?, ?> given) {
    this.cache = cache;
    String type = given.getClass().getName();
    origin = "the " + type + " in code";
    var peer = new Peer(given);
    try {
      if (peer.is("org.ehcache.jsr107.Eh107Configuration$Eh107ConfigurationWrapper")) {
        new EhcacheObject(this).read(peer.get("getCacheConfiguration"));
      } else if (peer.is(
          "com.github.benmanes.caffeine.jcache.configuration.CaffeineConfiguration")) {
        readCaffeine(peer);
      } else if (peer.is("org.cache2k.jcache.ExtendedConfiguration")) {
        Optional<Peer> inner = peer.find("getCache2kConfiguration");
        if (inner.isPresent()) {
          readCache2k(inner.get());
        }
      } else if (PROVIDERS.stream().anyMatch(type::startsWith)) {
        lost(
            "all that JSR-107 does not define", "setCapacity(count).setExpireAfterWrite(duration)");
      }
    } catch (ReflectiveOperationException | RuntimeException | LinkageError failure) {
      lost(
          "what cannot be read (" + failure + ")",
          "setCapacity(count).setExpireAfterWrite(duration)");
    }
  }

  /** Returns the instance of Caffeine's {@code Weigher} that goes with the bound on weight. */
  public Optional<Object> weigher() {
    return Optional.ofNullable(weigher);
  }

  /** Warns of a part that is not carried over, with the calls that stand in for it. */
  void lost(String part, String calls) {
    Problems.warn(
        "Cache " + Problems.quote(cache) + " (" + origin + ")",
        "this is not carried over: "
            + part
            + ". Pass new LruConfiguration<>()."
            + calls
            + " in its place");
  }

  private void readCaffeine(Peer caffeine) throws ReflectiveOperationException {
    caffeine
        .find("getMaximumSize")
        .ifPresent(size -> layer.put(Setting.CAPACITY, size.number(), origin));
    Optional<Peer> weight = caffeine.find("getMaximumWeight");
    if (weight.isPresent()) {
      weigher = caffeine.get("getWeigherFactory").get("create").target();
      layer.put(Setting.MAX_WEIGHT, weight.get().number(), origin);
    }
    readNanos(caffeine.find("getExpireAfterWrite"), Setting.EXPIRE_AFTER_WRITE);
    readNanos(caffeine.find("getExpireAfterAccess"), Setting.EXPIRE_AFTER_ACCESS);
    readNanos(caffeine.find("getRefreshAfterWrite"), Setting.REFRESH_AFTER);
    if (caffeine.find("getExpiryFactory").isPresent()) {
      lost(
          "its Expiry, so that no entry ends by it",
          "setExpireAfterWrite(duration), or call LruJCache.put(key, value, duration),");
    }
    // The defaults are lambdas of Caffeine's own.
    if (isUsers(caffeine.get("getTickerFactory"))) {
      lost("its ticker", "setClock(ticker::read)");
    }
    if (isUsers(caffeine.get("getExecutorFactory"))) {
      lost("its executor", "setExecutor(executor)");
    }
  }

  private static boolean isUsers(Peer factory) {
    return !factory.target().getClass().getName().startsWith("com.github.benmanes.");
  }

  private void readNanos(Optional<Peer> nanos, Setting<Duration> setting) {
    nanos.ifPresent(
        it ->
            layer.put(
                setting,
                new Assigned<>(
                    Values.duration(it.number(), ChronoUnit.NANOS),
                    origin,
                    Stance.AS_IN_CAFFEINE)));
  }

  private void readCache2k(Peer cache2k) throws ReflectiveOperationException {
    long capacity = cache2k.get("getEntryCapacity").number();
    if (capacity >= 0) {
      layer.put(Setting.CAPACITY, capacity, origin);
    }
    cache2k
        .find("getExpireAfterWrite")
        .ifPresent(
            time ->
                layer.put(
                    Setting.EXPIRE_AFTER_WRITE, Values.saturate((Duration) time.target()), origin));
    if (cache2k.get("getMaximumWeight").number() >= 0) {
      lost("its bound on weight", "setMaxWeight(weight).setWeigher(weigher)");
    }
    if (cache2k.find("getIdleScanTime").isPresent()) {
      lost("its idle scan", "setExpireAfterAccess(duration)");
    }
    if (cache2k.find("getExpiryPolicy").isPresent()) {
      lost("its expiry policy", "setExpiryPolicyFactory(factory)");
    }
    if (cache2k.get("isRefreshAhead").isTrue()) {
      lost("refresh ahead", "setRefreshAfter(duration)");
    }
    for (String part : List.of("Loader", "AdvancedLoader", "AsyncLoader", "Writer")) {
      if (cache2k.find("get" + part).isPresent()) {
        lost("its " + part, "setCacheLoaderFactory(factory).setCacheWriterFactory(factory)");
      }
    }
    if (cache2k.get("hasListeners").isTrue() || cache2k.get("hasAsyncListeners").isTrue()) {
      lost("its listeners", "addCacheEntryListenerConfiguration(listener)");
    }
  }
}
