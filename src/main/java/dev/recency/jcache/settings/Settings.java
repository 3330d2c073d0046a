package dev.recency.jcache.settings;

import java.net.URI;
import java.util.Collections;
import java.util.Optional;
import java.util.Set;

/** All that one manager's file, properties and system properties say. It is read once. */
public final class Settings {
  private final Source source;

  /** Takes over a source, which must not change afterwards. */
  public Settings(Source source) {
    this.source = source;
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
