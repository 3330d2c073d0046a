package dev.recency.jcache.settings;

import java.net.URI;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** All that one manager's file, properties and system properties say. It is read once. */
public final class Settings {
  /** Whoever writes one of these describes a cache, where the others may merely tune it. */
  private static final List<Setting<?>> DESCRIPTIVE =
      List.of(
          Setting.EXPIRE_AFTER_WRITE,
          Setting.EXPIRE_AFTER_ACCESS,
          Setting.REFRESH_AFTER,
          Setting.KEY_TYPE,
          Setting.VALUE_TYPE,
          Setting.LOADER,
          Setting.WRITER,
          Setting.READ_THROUGH,
          Setting.WRITE_THROUGH,
          Setting.LISTENERS);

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
    return ofManager(Setting.SHARED_PROVIDER);
  }

  /** Returns the URI of that provider's own configuration. */
  public Optional<URI> sharedUri() {
    return ofManager(Setting.SHARED_URI);
  }

  /** Returns where warm starts keep their files. */
  public Optional<Path> directory() {
    return ofManager(Setting.DIRECTORY).map(Path::of);
  }

  /**
   * Returns what applies to one cache.
   *
   * @param setByCode the settings that its configuration has an opinion on
   * @param fromCode what another provider's configuration object says beyond those
   */
  public CacheSettings forCache(String name, Set<Setting<?>> setByCode, Layer fromCode) {
    return new CacheSettings(name, source, setByCode, fromCode);
  }

  /** Warns if a key that may only have been meant to tune a cache has declared it. */
  public void warnIfDeclaredByAccident(String name) {
    String key = source.declaringKeys.get(name);
    Stream<Layer> layers =
        Stream.concat(
            Stream.ofNullable(source.named.get(name)),
            source.patterns.entrySet().stream()
                .filter(pattern -> name.startsWith(pattern.getKey()))
                .map(Map.Entry::getValue));
    if (key != null
        && !CacheSettings.isTimestampsRegion(name)
        && layers.allMatch(layer -> Collections.disjoint(layer.settings(), DESCRIPTIVE))) {
      Problems.warn(
          CacheSettings.place(name, key),
          "this key declares the cache, so it was built from the settings alone. If code"
              + " creates it when getCache returns null, that code's expiry, loader and listeners"
              + " are lost: write recency.tune in place of recency.cache. If not, give it an"
              + " expire-after-write, which may be never, to end this warning");
    }
  }

  private <T> Optional<T> ofManager(Setting<T> setting) {
    Assigned<T> assigned = source.manager.get(setting);
    return assigned == null ? Optional.empty() : Optional.of(assigned.value());
  }
}
