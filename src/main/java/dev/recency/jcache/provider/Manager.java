package dev.recency.jcache.provider;

import static java.util.Objects.requireNonNull;

import dev.recency.core.Store;
import dev.recency.core.StoreSpec;
import dev.recency.core.keys.Call;
import dev.recency.core.keys.KeyClaim.Patience;
import dev.recency.core.time.Background;
import dev.recency.jcache.LruConfiguration;
import dev.recency.jcache.operations.Unwrapping;
import dev.recency.jcache.provider.Configurer.Blueprint;
import dev.recency.jcache.settings.Settings;
import dev.recency.jcache.settings.discovery.SettingsLoader;
import dev.recency.jcache.sharing.Engine;
import dev.recency.jcache.warmstart.Place;
import java.lang.System.Logger.Level;
import java.net.URI;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import javax.cache.Cache;
import javax.cache.CacheException;
import javax.cache.CacheManager;
import javax.cache.configuration.Configuration;
import javax.cache.spi.CachingProvider;
import org.jspecify.annotations.Nullable;

/** The caches of one URI and class loader. No lock is held while a user's factories run. */
public final class Manager implements CacheManager {
  private final CachingProvider provider;
  private final Consumer<Manager> onClose;
  private final URI uri;
  private final Properties properties;
  private final Configurer configurer;
  private final Environment environment;
  private final Map<String, JCache<?, ?>> caches = new ConcurrentHashMap<>();

  /**
   * The declared caches that nobody has got or created, each with what was switched on or off for
   * it meanwhile. One that was built for those switches still gives way to {@link #createCache}.
   */
  private final Map<String, Consumer<JCache<?, ?>>> untaken = new ConcurrentHashMap<>();

  /** Holds nothing. A thread claims a name here while it builds that cache. */
  private final Store<String, Object> building = new Store<>(new StoreSpec<>());

  /** Each hears the name of every cache that is built. */
  final List<Consumer<String>> watchers = new CopyOnWriteArrayList<>();

  private volatile boolean closed;

  /**
   * Reads the settings, and builds no cache. Each {@link #close} ends by calling {@code onClose}.
   */
  public Manager(
      CachingProvider provider,
      URI uri,
      ClassLoader loader,
      Properties properties,
      Consumer<Manager> onClose) {
    this(
        provider,
        uri,
        loader,
        properties,
        onClose,
        SettingsLoader.load(
            uri.equals(provider.getDefaultURI()) ? null : uri,
            loader,
            properties,
            System.getProperties()));
  }

  Manager(
      CachingProvider provider,
      URI uri,
      ClassLoader loader,
      Properties properties,
      Consumer<Manager> onClose,
      Settings settings) {
    this.provider = provider;
    this.onClose = onClose;
    this.uri = uri;
    this.properties = properties;
    this.configurer = new Configurer(settings, loader);
    var background = new Background(loader);
    var engine =
        new Engine(
            configurer.sharedProvider().orElse(null),
            configurer.sharedUri().orElse(null),
            loader,
            background);
    this.environment = new Environment(loader, background, engine, configurer.directory());
    configurer.declaredNames().forEach(name -> untaken.put(name, cache -> {}));
  }

  @Override
  public CachingProvider getCachingProvider() {
    return provider;
  }

  @Override
  public URI getURI() {
    return uri;
  }

  @Override
  public ClassLoader getClassLoader() {
    return environment.loader();
  }

  @Override
  public Properties getProperties() {
    return properties;
  }

  @Override
  public <K, V, C extends Configuration<K, V>> Cache<K, V> createCache(
      String name, C configuration) {
    checkOpen(name);
    requireNonNull(configuration, "configuration");
    return take(
        name,
        () -> configurer.<K, V>forCreated(name, configuration),
        existing -> {
          throw new CacheException(
              "Cache '" + name + "' already exists. Get it with getCache, or destroy it first.");
        });
  }

  @Override
  public <K, V> @Nullable Cache<K, V> getCache(String name, Class<K> keyType, Class<V> valueType) {
    checkOpen(name);
    requireNonNull(keyType, "keyType");
    requireNonNull(valueType, "valueType");
    JCache<K, V> cache = find(name);
    if (cache != null) {
      cache.checkTypes(keyType, valueType);
    }
    return cache;
  }

  @Override
  public <K, V> @Nullable Cache<K, V> getCache(String name) {
    checkOpen(name);
    return this.<K, V>find(name);
  }

  @Override
  public Iterable<String> getCacheNames() {
    checkOpen();
    // In this order, a declared cache that is being built is in one or both.
    Set<String> names = new TreeSet<>(untaken.keySet());
    names.addAll(caches.keySet());
    return Collections.unmodifiableSet(names);
  }

  @Override
  public void destroyCache(String name) {
    checkOpen(name);
    if (untaken.containsKey(name) && configurer.declaresShared(name)) {
      alone(name, () -> declared(name)); // other nodes may have filled it
    }
    untaken.remove(name);
    JCache<?, ?> cache = open(name);
    if (cache != null) {
      cache.destroy();
    }
    environment.placeOf(name).ifPresent(Place::forget);
  }

  @Override
  public void enableManagement(String name, boolean enabled) {
    change(name, cache -> cache.enableManagement(enabled));
  }

  @Override
  public void enableStatistics(String name, boolean enabled) {
    change(name, cache -> cache.enableStatistics(enabled));
  }

  @Override
  public void close() {
    closed = true;
    for (JCache<?, ?> cache : List.copyOf(caches.values())) {
      try {
        cache.close();
      } catch (RuntimeException | Error failure) { // JSR-107 has the manager ignore it
        System.getLogger("dev.recency")
            .log(Level.WARNING, "Cache '" + cache.getName() + "' failed to close", failure);
      }
    }
    environment.engine().close();
    environment.background().shutdown();
    onClose.accept(this);
  }

  @Override
  public boolean isClosed() {
    return closed;
  }

  @Override
  public <T> T unwrap(Class<T> type) {
    return Unwrapping.unwrap(this, type);
  }

  /** Returns the cache that somebody has got or created, or else creates it on these defaults. */
  <K, V> JCache<K, V> obtain(String name, LruConfiguration<K, V> defaults) {
    checkOpen(name);
    return take(name, () -> configurer.forHost(name, defaults), existing -> existing);
  }

  private <K, V> JCache<K, V> take(
      String name, Supplier<Blueprint<K, V>> plan, UnaryOperator<JCache<K, V>> ifTaken) {
    return requireNonNull(
        this.<K, V>alone(
            name,
            () -> {
              JCache<K, V> existing = open(name);
              if (existing != null && !untaken.containsKey(name)) {
                return ifTaken.apply(existing);
              }
              Blueprint<K, V> blueprint = plan.get();
              if (existing != null) {
                existing.close();
              }
              JCache<K, V> cache = build(name, blueprint);
              untaken.remove(name);
              return cache;
            }));
  }

  private void forget(JCache<?, ?> cache) {
    caches.remove(cache.getName(), cache);
  }

  @SuppressWarnings("unchecked") // the caller checks the types, if it was given any
  <K, V> @Nullable JCache<K, V> open(String name) {
    JCache<?, ?> cache = caches.get(name);
    return cache == null || cache.isClosed() ? null : (JCache<K, V>) cache;
  }

  private <K, V> @Nullable JCache<K, V> find(String name) {
    JCache<K, V> found =
        untaken.containsKey(name)
            ? this.<K, V>alone(
                name,
                () -> {
                  JCache<K, V> cache = declared(name);
                  untaken.remove(name);
                  return cache;
                })
            : open(name);
    if (found != null) {
      configurer.checkHandOver(name);
    }
    return found;
  }

  /** Returns the open cache, which is built first if it is declared and untaken. */
  private <K, V> @Nullable JCache<K, V> declared(String name) {
    JCache<K, V> cache = open(name);
    return cache == null && untaken.containsKey(name)
        ? build(name, configurer.<K, V>forDeclared(name))
        : cache;
  }

  private <K, V> JCache<K, V> build(String name, Blueprint<K, V> blueprint) {
    JCache<K, V> cache = new JCache<>(this, environment, name, blueprint, this::forget);
    caches.put(name, cache);
    untaken.getOrDefault(name, unused -> {}).accept(cache);
    if (closed) {
      cache.close(); // the manager's close may have missed it
    }
    checkOpen();
    watchers.forEach(watcher -> watcher.accept(name));
    return cache;
  }

  private void change(String name, Consumer<JCache<?, ?>> change) {
    checkOpen(name);
    boolean isUntaken =
        untaken.computeIfPresent(name, (unused, earlier) -> earlier.andThen(change)) != null;
    // The cache's own factory may be calling, and the build then makes the change.
    JCache<?, ?> cache =
        isUntaken && !building.isCallerCreating(name)
            ? alone(name, () -> declared(name))
            : open(name);
    if (cache != null) {
      change.accept(cache);
    }
  }

  /** Runs a step while no other thread builds a cache of this name. */
  private <K, V> @Nullable JCache<K, V> alone(String name, Supplier<@Nullable JCache<K, V>> step) {
    return Call.<@Nullable JCache<K, V>>get(
        call -> {
          if (building.claims().tryFirm(call, name, Patience.WAIT) == null) {
            throw new CacheException(
                "Cache '"
                    + name
                    + "' was asked for by a factory that is needed to create it."
                    + " Have the loader, writer or listener look the cache up when first called.");
          }
          return step.get();
        });
  }

  private void checkOpen(String name) {
    checkOpen();
    requireNonNull(name, "cacheName");
  }

  private void checkOpen() {
    if (closed) {
      throw new IllegalStateException(
          "The cache manager " + uri + " is closed. The provider will give a new one.");
    }
  }
}
