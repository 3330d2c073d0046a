package dev.recency.jcache.provider;

import dev.recency.Eviction;
import dev.recency.Weigher;
import dev.recency.core.Counters;
import dev.recency.core.Store;
import dev.recency.core.StoreSpec;
import dev.recency.core.time.Lifetimes;
import dev.recency.jcache.LruConfiguration;
import dev.recency.jcache.copying.Copier;
import dev.recency.jcache.copying.KeyCheck;
import dev.recency.jcache.events.Dispatcher;
import dev.recency.jcache.events.Resources;
import dev.recency.jcache.operations.Codec;
import dev.recency.jcache.operations.Loader;
import dev.recency.jcache.operations.Operations;
import dev.recency.jcache.operations.Pipeline;
import dev.recency.jcache.operations.PolicyLifetimes;
import dev.recency.jcache.operations.Types;
import dev.recency.jcache.operations.Writer;
import dev.recency.jcache.settings.CacheSettings;
import dev.recency.jcache.settings.Setting;
import dev.recency.jcache.sharing.SharedPipeline;
import dev.recency.jcache.sharing.WireFormat;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.Executor;
import javax.cache.Cache;
import javax.cache.event.EventType;
import org.jspecify.annotations.Nullable;

/** Builds the parts of one cache from its configuration. If that fails, nothing stays open. */
final class Assembly<K, V> {
  final String label;
  final Executor bulkLoads;
  final Codec<K, V> codec;
  final Dispatcher<K, V> dispatcher;
  final Store<K, Object> store;
  final Counters counters;
  final Operations<K, V> pipeline;

  private final Resources resources;

  Assembly(
      Environment environment,
      String name,
      Cache<K, V> source,
      LruConfiguration<K, V> settings,
      Types types) {
    label = "Cache '" + name + "'";
    resources = new Resources(label);
    Executor executor =
        Objects.requireNonNullElse(settings.getExecutor(), environment.background());
    Copier copier =
        settings.isStoreByValue()
            ? Copier.byValue(
                name, Setting.STORE_BY_VALUE.keyFor(name) + " = false", environment.loader())
            : Copier.byReference();
    if (settings.isShared()) {
      copier =
          new WireFormat(
              label, Setting.SHARED.keyFor(name) + " = false", copier, environment.loader());
    }
    codec = new Codec<>(types, copier);
    dispatcher =
        new Dispatcher<>(
            label, source, copier, evictionType(settings), settings.getRemovalListener(), executor);
    try {
      StoreSpec<K, Object> spec = spec(environment, name, settings);
      bulkLoads = spec.newLoadQueue();
      settings.getCacheEntryListenerConfigurations().forEach(dispatcher::register);
      if (copier instanceof WireFormat wire) {
        // A copy of a timestamp that is a moment old would revive stale query results.
        long maxStaleness =
            CacheSettings.isTimestampsRegion(name) ? 0 : nanos(settings.getMaxStaleness());
        var place = new SharedPipeline.Place(environment.engine(), name, wire, maxStaleness);
        var shared =
            new SharedPipeline<K, V>(place, spec, codec, loader(settings), writer(settings));
        shared.open();
        store = shared.copies();
        counters = shared.counters();
        pipeline = shared;
      } else {
        store = new Store<>(spec);
        counters = store.counters();
        pipeline = new Pipeline<>(store, codec, loader(settings), writer(settings));
      }
    } catch (RuntimeException | Error failure) {
      dispatcher.close();
      resources.close();
      throw failure;
    }
  }

  void close() {
    try {
      if (pipeline instanceof SharedPipeline<K, V> shared) {
        shared.close();
      }
      store.close();
    } finally {
      dispatcher.close();
      resources.close();
    }
  }

  private StoreSpec<K, Object> spec(
      Environment environment, String name, LruConfiguration<K, V> settings) {
    StoreSpec<K, Object> spec = new StoreSpec<>();
    spec.label = label;
    spec.capacity = settings.getCapacity();
    if (!ConfigurationField.CAPACITY.isSet(settings)
        && !ConfigurationField.MAX_WEIGHT.isSet(settings)) {
      spec.useDefaultCapacity(
          "Set "
              + Setting.CAPACITY.keyFor(name)
              + " or recency.default.capacity in"
              + " recency.properties, or call LruConfiguration.setCapacity.");
    }
    spec.isAdaptive = settings.getEviction() == Eviction.ADAPTIVE;
    spec.maxWeight = settings.getMaxWeight();
    Weigher<? super K, ? super V> weigher = settings.getWeigher();
    if (weigher != null) {
      spec.weigher = (key, stored) -> weigher.weigh(key, codec.thaw(stored));
    } else if (spec.maxWeight != Long.MAX_VALUE) {
      throw new IllegalArgumentException(
          label + " has a max-weight but no weigher. Set a weigher, or bound it by capacity.");
    }
    spec.lifetimes = lifetimes(settings);
    if (settings.getCacheLoaderFactory() != null) {
      spec.refreshAfter = nanos(settings.getRefreshAfter());
    }
    spec.clock = settings.getClock();
    spec.hitRateCurve = settings.isHitRateCurve();
    KeyCheck check = new KeyCheck(label);
    spec.keyCopier =
        key -> {
          K copy = codec.copyKey(key);
          boolean unused = settings.isShared() || check.matches(key, copy);
          return copy;
        };
    spec.observer = dispatcher;
    spec.background = environment.background();
    spec.executor = settings.getExecutor();
    spec.deadlock = Host.Deadlock::new;
    return spec;
  }

  private Lifetimes lifetimes(LruConfiguration<K, V> settings) {
    Duration write = settings.getExpireAfterWrite();
    Duration access = settings.getExpireAfterAccess();
    boolean isFixed = write != null || access != null;
    if (isFixed && !ConfigurationField.keepsPolicy(settings)) {
      return Lifetimes.after(nanos(write), nanos(access));
    }
    Lifetimes policy =
        PolicyLifetimes.of(
            label, resources.create(settings.getExpiryPolicyFactory(), "expiry policy"));
    return isFixed ? new EarlierLifetimes(policy, nanos(write), nanos(access)) : policy;
  }

  private @Nullable Loader<K, V> loader(LruConfiguration<K, V> settings) {
    var factory = settings.getCacheLoaderFactory();
    return factory == null
        ? null
        : new Loader<>(label, resources.create(factory, "loader"), settings.isReadThrough(), codec);
  }

  private @Nullable Writer<K, V> writer(LruConfiguration<K, V> settings) {
    var factory = settings.getCacheWriterFactory();
    return factory == null || !settings.isWriteThrough()
        ? null
        : new Writer<K, V>(label, resources.create(factory, "writer"));
  }

  private static @Nullable EventType evictionType(LruConfiguration<?, ?> settings) {
    return switch (settings.getEvictionEvent()) {
      case REMOVED -> EventType.REMOVED;
      case EXPIRED -> EventType.EXPIRED;
      case NONE -> null;
    };
  }

  private static long nanos(@Nullable Duration duration) {
    return duration == null ? Lifetimes.FOREVER : Lifetimes.nanos(duration, "duration");
  }
}
