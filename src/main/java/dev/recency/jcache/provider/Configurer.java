package dev.recency.jcache.provider;

import dev.recency.jcache.LruConfiguration;
import dev.recency.jcache.operations.Types;
import dev.recency.jcache.settings.Assigned;
import dev.recency.jcache.settings.CacheSettings;
import dev.recency.jcache.settings.Classes;
import dev.recency.jcache.settings.Setting;
import dev.recency.jcache.settings.Settings;
import java.net.URI;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import javax.cache.configuration.CompleteConfiguration;
import javax.cache.configuration.Configuration;

/** Works out the configuration that each of a manager's caches really gets. */
final class Configurer {
  private final Settings settings;
  private final ClassLoader loader;

  /** The caches made from the settings alone, for which the application has not yet asked. */
  private final Set<String> unasked = ConcurrentHashMap.newKeySet();

  /** All that a cache is built from. */
  record Blueprint<K, V>(LruConfiguration<K, V> configuration, Types types) {}

  Configurer(Settings settings, ClassLoader loader) {
    this.settings = settings;
    this.loader = loader;
  }

  /** Returns the names of the caches that the settings declare. */
  Set<String> declaredNames() {
    return settings.declaredNames();
  }

  /** Returns whether the settings alone make a cache shared. */
  boolean declaresShared(String name) {
    return settings
        .forCache(name, Set.of())
        .get(Setting.SHARED)
        .filter(Assigned::value)
        .isPresent();
  }

  /** Returns the class name of the provider that holds shared caches. */
  Optional<String> sharedProvider() {
    return settings.sharedProvider();
  }

  /** Returns the URI of that provider's own configuration. */
  Optional<URI> sharedUri() {
    return settings.sharedUri();
  }

  /** Returns a private copy of what {@code createCache} was given, with the settings applied. */
  <K, V> Blueprint<K, V> forCreated(String name, Configuration<K, V> given) {
    LruConfiguration<K, V> copy =
        given instanceof CompleteConfiguration<K, V> complete
            ? new LruConfiguration<>(complete)
            : new LruConfiguration<K, V>()
                .setTypes(given.getKeyType(), given.getValueType())
                .setStoreByValue(given.isStoreByValue());
    configure(name, copy, SettingValues.setIn(copy));
    unasked.remove(name);
    return new Blueprint<>(copy, new Types(name, copy.getKeyType(), copy.getValueType()));
  }

  /** Returns a declared cache's configuration. The types that the settings do not name are open. */
  <K, V> Blueprint<K, V> forDeclared(String name) {
    unasked.add(name);
    return fromSettings(name, new LruConfiguration<K, V>());
  }

  /** Like {@link #forDeclared}, on a framework's defaults, which any setting overrides. */
  <K, V> Blueprint<K, V> forHost(String name, LruConfiguration<K, V> defaults) {
    unasked.remove(name);
    return fromSettings(name, new LruConfiguration<>(defaults));
  }

  private <K, V> Blueprint<K, V> fromSettings(String name, LruConfiguration<K, V> configuration) {
    CacheSettings chosen = configure(name, configuration, Set.of());
    return new Blueprint<>(
        configuration,
        new Types(
            name,
            chosen.get(Setting.KEY_TYPE).isEmpty() ? null : configuration.getKeyType(),
            chosen.get(Setting.VALUE_TYPE).isEmpty() ? null : configuration.getValueType()));
  }

  /**
   * Warns, once, if {@code getCache} hands out a declared cache that its caller may have meant to
   * create. Spring and Hibernate have no configuration of their own to lose.
   */
  void checkHandOver(String name) {
    if (unasked.contains(name) && !isCalledByFramework() && unasked.remove(name)) {
      settings.warnIfDeclaredByAccident(name);
    }
  }

  private static boolean isCalledByFramework() {
    return StackWalker.getInstance()
        .walk(
            frames ->
                frames
                    .map(StackWalker.StackFrame::getClassName)
                    .dropWhile(name -> name.startsWith(Configurer.class.getPackageName()))
                    .limit(1)
                    .anyMatch(
                        name ->
                            name.startsWith("org.springframework.")
                                || name.startsWith("org.hibernate.")));
  }

  private <K, V> CacheSettings configure(
      String name, LruConfiguration<K, V> configuration, Set<Setting<?>> setByCode) {
    CacheSettings chosen = settings.forCache(name, setByCode);
    new SettingsApplier<>(chosen, new Classes(name, loader), configuration).apply();
    if (!ConfigurationField.SHARED.isSet(configuration)
        && CacheSettings.isTimestampsRegion(name)
        && sharedProvider().isPresent()) {
      configuration.setShared(true); // or no node would learn that its query results are stale
    }
    chosen.logEffective(setting -> SettingValues.text(setting, configuration));
    return chosen;
  }
}
