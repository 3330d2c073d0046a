package dev.recency.jcache.provider;

import dev.recency.jcache.LruConfiguration;
import dev.recency.jcache.settings.Assigned;
import dev.recency.jcache.settings.Assigned.Stance;
import dev.recency.jcache.settings.CacheSettings;
import dev.recency.jcache.settings.Classes;
import dev.recency.jcache.settings.ListenerSpec;
import dev.recency.jcache.settings.Setting;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import javax.cache.configuration.CacheEntryListenerConfiguration;
import javax.cache.configuration.Factory;
import javax.cache.configuration.FactoryBuilder;
import javax.cache.configuration.MutableCacheEntryListenerConfiguration;
import javax.cache.event.CacheEntryEventFilter;
import javax.cache.event.CacheEntryListener;
import javax.cache.expiry.EternalExpiryPolicy;
import javax.cache.integration.CacheLoader;
import javax.cache.integration.CacheWriter;
import org.jspecify.annotations.Nullable;

/** Writes one cache's settings into its configuration. */
final class SettingsApplier<K, V> {
  private final CacheSettings settings;
  private final Classes classes;
  private final LruConfiguration<K, V> target;

  SettingsApplier(CacheSettings settings, Classes classes, LruConfiguration<K, V> target) {
    this.settings = settings;
    this.classes = classes;
    this.target = target;
  }

  /** Applies every setting. */
  @SuppressWarnings("unchecked") // the cache checks each key and value against these classes
  void apply() {
    target.setTypes(
        (Class<K>) type(Setting.KEY_TYPE, target.getKeyType()),
        (Class<V>) type(Setting.VALUE_TYPE, target.getValueType()));
    SettingValues.copy(settings, target);
    applyBounds();
    applyExpiry();
    applyLoaderAndWriter();
    settings.get(Setting.LISTENERS).ifPresent(this::replaceListeners);
  }

  private <T> void copy(Setting<T> setting, Consumer<T> setter) {
    settings.get(setting).ifPresent(assigned -> setter.accept(assigned.value()));
  }

  private Class<?> type(Setting<String> setting, Class<?> inCode) {
    Assigned<String> name = settings.get(setting).orElse(null);
    if (name == null) {
      return inCode;
    }
    Class<?> type = classes.type(name.value(), name.origin());
    if (!type.isAssignableFrom(inCode) && !inCode.isAssignableFrom(type)) {
      throw settings.error(
          setting,
          "the %s is %s here, but %s in code. Change one"
              .formatted(setting, type.getTypeName(), inCode.getTypeName()));
    }
    return type;
  }

  private void applyBounds() {

    // A lifted weight counts as unset, which brings the default capacity back.
    copy(
        Setting.MAX_WEIGHT,
        weight ->
            ConfigurationField.set(
                Setting.MAX_WEIGHT, target, weight == Setting.UNBOUNDED ? null : weight));
    boolean isWeighted = target.getMaxWeight() != Setting.UNBOUNDED;
    settings
        .get(Setting.WEIGHER)
        .filter(name -> isWeighted && !name.value().equals(Setting.NONE))
        .ifPresent(name -> target.setWeigher(classes.<K, V>weigher(name.value(), name.origin())));
    if (isWeighted
        && target.getMaxMemory() != Setting.UNBOUNDED
        && settings.get(Setting.MAX_MEMORY).isPresent()) {
      throw settings.error(
          Setting.MAX_MEMORY, "a cache has max-memory or max-weight, and not both. Remove one");
    }
    if (isWeighted && target.getWeigher() == null && settings.get(Setting.MAX_WEIGHT).isPresent()) {
      throw settings.error(
          Setting.MAX_WEIGHT, "a bound on weight needs a weigher. Name one, or bound the count");
    }
  }

  private void applyExpiry() {
    copy(
        Setting.EXPIRY_POLICY,
        policy ->
            target.setExpiryPolicyFactory(
                policy.isEternal()
                    ? EternalExpiryPolicy.factoryOf()
                    : FactoryBuilder.factoryOf(policy)));
    copy(
        Setting.EXPIRE_AFTER_WRITE,
        time -> ConfigurationField.set(Setting.EXPIRE_AFTER_WRITE, target, unlessNever(time)));
    copy(
        Setting.EXPIRE_AFTER_ACCESS,
        time -> ConfigurationField.set(Setting.EXPIRE_AFTER_ACCESS, target, unlessNever(time)));
    if (settings.keepsPolicyBesideLifetimes()) {
      ConfigurationField.keepPolicy(target);
    }
  }

  private void applyLoaderAndWriter() {
    settings
        .get(Setting.LOADER)
        .ifPresent(
            name ->
                target.setCacheLoaderFactory(
                    this.<CacheLoader<K, V>>factory(name, CacheLoader.class)));
    settings
        .get(Setting.WRITER)
        .ifPresent(
            name ->
                target.setCacheWriterFactory(
                    this.<CacheWriter<K, V>>factory(name, CacheWriter.class)));
    boolean hasLoader = target.getCacheLoaderFactory() != null;
    boolean hasWriter = target.getCacheWriterFactory() != null;
    copy(
        Setting.READ_THROUGH,
        on -> target.setReadThrough(on && works(Setting.READ_THROUGH, hasLoader, "a loader")));
    copy(
        Setting.WRITE_THROUGH,
        on -> target.setWriteThrough(on && works(Setting.WRITE_THROUGH, hasWriter, "a writer")));
    settings.get(Setting.REFRESH_AFTER).ifPresent(age -> applyRefresh(age, hasLoader));
  }

  private void applyRefresh(Assigned<Duration> age, boolean hasLoader) {
    boolean mayLoad = age.stance() != Stance.AS_IN_CAFFEINE || target.isReadThrough();
    boolean refreshes =
        !age.value().equals(Setting.NEVER)
            && works(Setting.REFRESH_AFTER, hasLoader, "a loader")
            && works(Setting.REFRESH_AFTER, mayLoad, "read-through, as in Caffeine");
    ConfigurationField.set(Setting.REFRESH_AFTER, target, refreshes ? age.value() : null);
  }

  /** A default or a pattern is expected to pass over some caches; a name is not. */
  private boolean works(Setting<?> setting, boolean isMet, String need) {
    if (!isMet && settings.isByName(setting)) {
      settings.warn(setting, "this has no effect without " + need);
    }
    return isMet;
  }

  private void replaceListeners(Assigned<List<ListenerSpec>> listeners) {
    List<CacheEntryListenerConfiguration<K, V>> inCode = new ArrayList<>();
    target.getCacheEntryListenerConfigurations().forEach(inCode::add);
    if (!inCode.isEmpty()) {
      settings.warn(
          Setting.LISTENERS,
          "this replaces the listeners in the cache's configuration. To have both, add those with"
              + " registerCacheEntryListener");
    }
    inCode.forEach(target::removeCacheEntryListenerConfiguration);
    for (ListenerSpec spec : listeners.value()) {
      String filter = spec.filter();
      target.addCacheEntryListenerConfiguration(
          new MutableCacheEntryListenerConfiguration<K, V>(
              classes.<CacheEntryListener<K, V>>factory(
                  spec.listener(), CacheEntryListener.class, listeners.origin()),
              filter == null
                  ? null
                  : classes.<CacheEntryEventFilter<K, V>>factory(
                      filter, CacheEntryEventFilter.class, listeners.origin()),
              spec.oldValueRequired(),
              spec.synchronous()));
    }
  }

  private <T> @Nullable Factory<T> factory(Assigned<String> name, Class<? super T> role) {
    return name.value().equals(Setting.NONE)
        ? null
        : classes.<T>factory(name.value(), role, name.origin());
  }

  private static @Nullable Duration unlessNever(Duration time) {
    return time.equals(Setting.NEVER) ? null : time;
  }
}
