package dev.recency.jcache.provider;

import dev.recency.jcache.LruConfiguration;
import dev.recency.jcache.operations.Types;
import dev.recency.jcache.settings.Assigned;
import dev.recency.jcache.settings.Assigned.Stance;
import dev.recency.jcache.settings.CacheSettings;
import dev.recency.jcache.settings.Classes;
import dev.recency.jcache.settings.Layer;
import dev.recency.jcache.settings.Setting;
import dev.recency.jcache.settings.Settings;
import dev.recency.jcache.settings.Tiers;
import dev.recency.jcache.settings.objects.PeerConfiguration;
import java.net.URI;
import java.nio.file.Path;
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

  /**
   * All that a cache is built from.
   *
   * @param copying what a cache that stores by value copies
   * @param tiers Ehcache's, if the bound in bytes stands for those
   */
  record Blueprint<K, V>(
      LruConfiguration<K, V> configuration, Types types, Stance copying, Optional<Tiers> tiers) {
    Blueprint(LruConfiguration<K, V> configuration, Types types, CacheSettings chosen) {
      this(
          configuration,
          types,
          chosen.get(Setting.STORE_BY_VALUE).map(Assigned::stance).orElse(Stance.ORDINARY),
          chosen.get(Setting.TIERS).map(Assigned::value));
    }
  }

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
        .forCache(name, Set.of(), new Layer())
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

  /** Returns where warm starts keep their files. */
  Optional<Path> directory() {
    return settings.directory();
  }

  /** Returns a private copy of what {@code createCache} was given, with the settings applied. */
  <K, V> Blueprint<K, V> forCreated(String name, Configuration<K, V> given) {
    LruConfiguration<K, V> copy =
        given instanceof CompleteConfiguration<K, V> complete
            ? new LruConfiguration<>(complete)
            : new LruConfiguration<K, V>()
                .setTypes(given.getKeyType(), given.getValueType())
                .setStoreByValue(given.isStoreByValue());
    var peer = new PeerConfiguration(name, given);
    peer.weigher()
        .ifPresent(
            weigher -> copy.setWeigher(new Classes(name, loader).<K, V>adapt(weigher, "code")));
    CacheSettings chosen = configure(name, copy, SettingValues.setIn(copy), peer.layer);
    unasked.remove(name);
    return new Blueprint<>(copy, new Types(name, copy.getKeyType(), copy.getValueType()), chosen);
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
    CacheSettings chosen = configure(name, configuration, Set.of(), new Layer());
    return new Blueprint<>(
        configuration,
        new Types(
            name,
            chosen.get(Setting.KEY_TYPE).isEmpty() ? null : configuration.getKeyType(),
            chosen.get(Setting.VALUE_TYPE).isEmpty() ? null : configuration.getValueType()),
        chosen);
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
      String name,
      LruConfiguration<K, V> configuration,
      Set<Setting<?>> setByCode,
      Layer fromCode) {
    CacheSettings chosen = settings.forCache(name, setByCode, fromCode);
    chosen.checkSupported();
    new SettingsApplier<>(chosen, new Classes(name, loader), configuration).apply();
    if (!ConfigurationField.isSet(Setting.SHARED, configuration)
        && CacheSettings.isTimestampsRegion(name)
        && sharedProvider().isPresent()) {
      configuration.setShared(true); // or no node would learn that its query results are stale
    }
    if (configuration.isWarmStart()) {
      configuration.setWarmStart(canStartWarm(name, configuration, chosen));
    }
    chosen.logEffective(setting -> SettingValues.text(setting, configuration));
    return chosen;
  }

  private boolean canStartWarm(
      String name, LruConfiguration<?, ?> configuration, CacheSettings chosen) {
    Optional<Stance> stance = chosen.get(Setting.WARM_START).map(Assigned::stance);
    if (configuration.isShared() || CacheSettings.isTimestampsRegion(name)) {
      if (stance.isEmpty() || chosen.isByName(Setting.WARM_START)) {
        chosen.warn(
            Setting.WARM_START,
            "warm-start has no effect: "
                + (configuration.isShared()
                    ? "a shared cache's engine keeps its entries"
                    : "Hibernate's regions start cold"));
      }
      return false;
    } else if (directory().isEmpty()) {
      String problem = "a warm start needs a place for its file. Set recency.directory";
      if (!stance.equals(Optional.of(Stance.WHERE_POSSIBLE))) {
        throw chosen.error(Setting.WARM_START, problem);
      }
      chosen.warn(Setting.WARM_START, problem + "; until then the cache starts empty");
    }
    return directory().isPresent();
  }
}
