package dev.recency.jcache.provider;

import dev.recency.jcache.LruConfiguration;
import dev.recency.jcache.LruJCache;
import dev.recency.jcache.settings.HostKey;
import dev.recency.jcache.settings.discovery.SettingsLoader;
import java.net.URI;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import javax.cache.CacheException;
import javax.cache.CacheManager;
import javax.cache.spi.CachingProvider;
import org.jspecify.annotations.Nullable;

/**
 * A manager that belongs to one application context, and all that the Spring Boot starter needs
 * beyond the public API. The two are released together, and this is for nobody else. Thread-safe.
 */
public final class Host implements AutoCloseable {
  private final Manager manager;

  /** Says that a wait was refused because it could never have ended. */
  public static final class Deadlock extends CacheException {
    private static final long serialVersionUID = 1;

    Deadlock(String message) {
      super(message);
    }
  }

  /** One of its caches, with loads from sources other than a {@code CacheLoader}. */
  public static final class Hosted {
    private final JCache<Object, Object> cache;

    private Hosted(JCache<Object, Object> cache) {
      this.cache = cache;
    }

    public LruJCache<Object, Object> cache() {
      return cache;
    }

    /**
     * As {@link dev.recency.LruCache#get(Object, Function)}, from a source that always has a value.
     */
    public Object get(Object key, UnaryOperator<Object> source) {
      Function<Object, @Nullable Object> loader = same -> source.apply(key);
      Object value = cache.pipeline().get(key, loader);
      // Null is from a load of the cache's own loader, which this has joined.
      return value != null ? value : get(key, source);
    }

    /** Likewise, as {@link dev.recency.LruCache#getAsync}. */
    public CompletableFuture<Object> getAsync(
        Object key, Function<Object, CompletionStage<Object>> source) {
      return cache
          .pipeline()
          .getAsync(key, source::apply)
          .thenCompose(
              value ->
                  value != null ? CompletableFuture.completedFuture(value) : getAsync(key, source));
    }
  }

  /**
   * Opens a manager that the provider does not know of.
   *
   * @param name the manager's URI, which names its MBeans
   * @param file the settings file, or null for the usual one
   * @param keys override the file and the properties, the weakest first
   */
  public Host(
      CachingProvider provider,
      URI name,
      @Nullable URI file,
      ClassLoader loader,
      Properties properties,
      List<HostKey> keys) {
    var settings = SettingsLoader.load(file, loader, properties, keys);
    manager = new Manager(provider, name, loader, properties, closed -> {}, settings);
  }

  public CacheManager manager() {
    return manager;
  }

  /** Returns a cache. If nobody has got or created it, it starts from these defaults. */
  public Hosted obtain(String name, LruConfiguration<Object, Object> defaults) {
    return new Hosted(manager.obtain(name, defaults));
  }

  /** Returns the open cache of this name, if any, and builds none. */
  public @Nullable LruJCache<?, ?> peek(String name) {
    return manager.open(name);
  }

  /** Tells a watcher the name of each cache that is or will be built, perhaps more than once. */
  public void watch(Consumer<String> watcher) {
    manager.watchers.add(watcher);
    for (String name : manager.getCacheNames()) {
      if (peek(name) != null) {
        watcher.accept(name);
      }
    }
  }

  /** Returns the HTML page on sizing. */
  public String report() {
    return Reports.of(manager);
  }

  @Override
  public void close() {
    manager.close();
  }
}
