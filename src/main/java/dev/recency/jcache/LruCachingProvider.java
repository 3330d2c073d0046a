package dev.recency.jcache;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.recency.jcache.provider.Manager;
import dev.recency.jcache.provider.Reports;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Map.Entry;
import java.util.Properties;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import javax.cache.CacheManager;
import javax.cache.configuration.OptionalFeature;
import javax.cache.spi.CachingProvider;
import org.jspecify.annotations.Nullable;

/**
 * Recency's JSR-107 provider, which {@link javax.cache.Caching} finds on the class path and on the
 * module path. It keeps one open manager for each URI and class loader; a null argument stands for
 * the default.
 */
public final class LruCachingProvider implements CachingProvider {
  private static final URI DEFAULT_URI = URI.create("dev.recency.jcache.LruCachingProvider");

  /**
   * By URI and class loader. The key is no record, because the JDK keeps hold of the last record
   * class whose {@code equals} it linked, and with it of an undeployed application's class loader.
   */
  private final Map<Entry<URI, ClassLoader>, Manager> managers = new ConcurrentHashMap<>();

  /** Weak, because {@link javax.cache.Caching} keeps a provider as long as that loader lives. */
  private WeakReference<ClassLoader> defaultLoader = new WeakReference<>(contextLoader());

  /** Makes a provider with no managers. Most programs use {@link javax.cache.Caching} instead. */
  public LruCachingProvider() {}

  /**
   * Writes a self-contained HTML page with each cache's effective settings, counts and hit-rate
   * curve. It holds no keys or values, and writing it counts as no use of any entry.
   *
   * @param manager an open manager of this provider
   * @param file the file to create or replace, in a folder that exists
   * @throws IOException if the file cannot be written
   * @throws IllegalArgumentException if the manager is another provider's
   * @throws IllegalStateException if the manager is closed
   */
  public static void writeReport(CacheManager manager, Path file) throws IOException {
    requireNonNull(manager, "manager");
    Files.writeString(requireNonNull(file, "file"), Reports.of(manager));
  }

  @Override
  public CacheManager getCacheManager(
      @Nullable URI uri, @Nullable ClassLoader loader, @Nullable Properties properties) {
    Entry<URI, ClassLoader> identity = identify(uri, loader);
    while (true) {
      Manager manager = managers.get(identity);
      if (manager == null) {
        // Until it has a cache a manager owns nothing, so one that loses this race is just dropped.
        Properties given = requireNonNullElse(properties, getDefaultProperties());
        managers.putIfAbsent(
            identity,
            new Manager(this, identity.getKey(), identity.getValue(), given, this::forget));
      } else if (manager.isClosed()) {
        forget(manager);
      } else {
        return manager;
      }
    }
  }

  @Override
  public CacheManager getCacheManager(@Nullable URI uri, @Nullable ClassLoader loader) {
    return getCacheManager(uri, loader, null);
  }

  @Override
  public CacheManager getCacheManager() {
    return getCacheManager(null, null, null);
  }

  /**
   * Returns the context class loader of the thread that made this provider, whichever thread asks.
   * {@link javax.cache.Caching} makes one provider for each context class loader, so each web
   * application has its own. So does one that shares a provider and has opened a manager for its
   * loader: threads with that context class loader get that one.
   */
  @Override
  public ClassLoader getDefaultClassLoader() {
    ClassLoader callers = contextLoader();
    boolean hasOwnManager =
        managers.keySet().stream().anyMatch(identity -> identity.getValue().equals(callers));
    return hasOwnManager ? callers : firstLoader();
  }

  /** If that loader has been collected, the calling thread's takes its place. */
  private synchronized ClassLoader firstLoader() {
    ClassLoader loader = defaultLoader.get();
    if (loader == null) {
      loader = contextLoader();
      defaultLoader = new WeakReference<>(loader);
    }
    return loader;
  }

  /** Returns the URI of the manager that reads {@code recency.properties} from the class path. */
  @Override
  public URI getDefaultURI() {
    return DEFAULT_URI;
  }

  @Override
  public Properties getDefaultProperties() {
    return new Properties();
  }

  @Override
  public void close() {
    closeAll(identity -> true);
  }

  @Override
  public void close(@Nullable ClassLoader loader) {
    ClassLoader chosen = identify(null, loader).getValue();
    closeAll(identity -> identity.getValue().equals(chosen));
  }

  @Override
  public void close(@Nullable URI uri, @Nullable ClassLoader loader) {
    closeAll(identify(uri, loader)::equals);
  }

  @Override
  public boolean isSupported(OptionalFeature feature) {
    return requireNonNull(feature, "feature") == OptionalFeature.STORE_BY_REFERENCE;
  }

  private static ClassLoader contextLoader() {
    return requireNonNullElse(
        Thread.currentThread().getContextClassLoader(),
        requireNonNull(LruCachingProvider.class.getClassLoader()));
  }

  private void forget(Manager manager) {
    managers.remove(Map.entry(manager.getURI(), manager.getClassLoader()), manager);
  }

  private Entry<URI, ClassLoader> identify(@Nullable URI uri, @Nullable ClassLoader loader) {
    return Map.entry(
        requireNonNullElse(uri, DEFAULT_URI), loader != null ? loader : getDefaultClassLoader());
  }

  private void closeAll(Predicate<Entry<URI, ClassLoader>> chosen) {
    new HashMap<>(managers)
        .forEach(
            (identity, manager) -> {
              if (chosen.test(identity)) {
                manager.close();
              }
            });
  }
}
