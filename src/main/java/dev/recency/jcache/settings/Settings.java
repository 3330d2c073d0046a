package dev.recency.jcache.settings;

import java.net.URI;
import java.util.Collections;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** All that one manager's file, properties and system properties say. It is read once. */
public final class Settings {
  private final Source source;

  private Settings(Source source) {
    this.source = source;
  }

  /**
   * Reads the three sources, weakest first.
   *
   * @param uri the manager's URI, or null if that is the provider's default
   * @throws javax.cache.CacheException with the place and the cause, if any is at fault
   */
  public static Settings load(
      @Nullable URI uri, ClassLoader loader, Properties given, Properties system) {
    var snapshot = (Properties) system.clone();
    Source source = new FileChooser(loader, given, snapshot).read(uri);
    source.overlay(PropertiesReader.read(given, "the manager's properties"));
    source.overlay(PropertiesReader.read(snapshot, "system properties"));
    return new Settings(source);
  }

  /** Returns the names of the caches that the settings declare. */
  public Set<String> declaredNames() {
    return Collections.unmodifiableSet(source.declared);
  }

  /** Returns the class name of the provider that holds shared caches. */
  public Optional<String> sharedProvider() {
    return ofEngine(Setting.SHARED_PROVIDER);
  }

  /** Returns the URI of that provider's own configuration. */
  public Optional<URI> sharedUri() {
    return ofEngine(Setting.SHARED_URI);
  }

  /** Returns what applies to one cache, given the settings that code has an opinion on. */
  public CacheSettings forCache(String name, Set<Setting<?>> setByCode) {
    return new CacheSettings(name, source, setByCode);
  }

  private <T> Optional<T> ofEngine(Setting<T> setting) {
    Assigned<T> assigned = source.engine.get(setting);
    return assigned == null ? Optional.empty() : Optional.of(assigned.value());
  }
}
