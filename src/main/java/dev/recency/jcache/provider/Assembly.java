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
import dev.recency.jcache.memory.Allowance;
import dev.recency.jcache.memory.Meter;
import dev.recency.jcache.operations.Codec;
import dev.recency.jcache.operations.Loader;
import dev.recency.jcache.operations.Operations;
import dev.recency.jcache.operations.Pipeline;
import dev.recency.jcache.operations.PolicyLifetimes;
import dev.recency.jcache.operations.Writer;
import dev.recency.jcache.provider.Configurer.Blueprint;
import dev.recency.jcache.settings.CacheSettings;
import dev.recency.jcache.settings.Setting;
import dev.recency.jcache.settings.Tiers;
import dev.recency.jcache.sharing.SharedPipeline;
import dev.recency.jcache.sharing.WireFormat;
import dev.recency.jcache.warmstart.Place;
import dev.recency.jcache.warmstart.WarmStart;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Executor;
import javax.cache.Cache;
import javax.cache.configuration.CacheEntryListenerConfiguration;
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
  private final @Nullable WarmStart<K, V> warmStart;
  private final @Nullable Allowance allowance;

  Assembly(Environment environment, String name, Cache<K, V> source, Blueprint<K, V> blueprint) {
    LruConfiguration<K, V> settings = blueprint.configuration();
    label = "Cache '" + name + "'";
    resources = new Resources(label);
    Executor executor =
        Objects.requireNonNullElse(settings.getExecutor(), environment.background());
    Copier copier = copier(name, blueprint, environment.loader());
    if (settings.isShared()) {
      copier =
          new WireFormat(
              label,
              Setting.SHARED.keyFor(name) + " = false",
              copier,
              environment.loader(),
              blueprint.types()::isValue);
    }
    codec = new Codec<>(blueprint.types(), copier);
    Optional<Place> place = environment.placeOf(name);
    warmStart =
        settings.isWarmStart()
            ? new WarmStart<>(place.orElseThrow(), codec, environment.loader())
            : null;
    dispatcher =
        new Dispatcher<>(
            label, source, copier, evictionType(settings), settings.getRemovalListener(), executor);
    try {
      StoreSpec<K, Object> spec = spec(environment, name, settings);
      allowance = boundMemory(name, blueprint, spec);
      bulkLoads = spec.newLoadQueue();
      settings.getCacheEntryListenerConfigurations().forEach(dispatcher::register);
      if (copier instanceof WireFormat wire) {
        // A copy of a timestamp that is a moment old would revive stale query results.
        long maxStaleness =
            CacheSettings.isTimestampsRegion(name) ? 0 : nanos(settings.getMaxStaleness());
        var shares = new SharedPipeline.Place(environment.engine(), name, wire, maxStaleness);
        var shared =
            new SharedPipeline<K, V>(shares, spec, codec, loader(settings), writer(settings));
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
    if (allowance != null) {
      allowance.open();
    }
    if (warmStart != null) {
      warmStart.start(store.transfer());
    } else {
      place.ifPresent(Place::forget); // this run's changes would be missing from it
    }
  }

  /** Returns the bound in bytes that is in force, if there is one. */
  Optional<Long> memory() {
    return Optional.ofNullable(allowance).map(Allowance::share);
  }

  void register(CacheEntryListenerConfiguration<K, V> listener) {
    dispatcher.register(listener);
    if (pipeline instanceof SharedPipeline<K, V> shared) {
      shared.announceListeners();
    }
  }

  /** Runs a call that removes every entry, which no saved file may outlast. */
  void clearing(Runnable call) {
    Runnable notice = warmStart == null ? () -> {} : warmStart::cleared;
    notice.run();
    try {
      call.run();
    } finally {
      notice.run();
    }
  }

  void close(boolean saves) {
    try {
      if (warmStart != null) {
        warmStart.close(saves);
      }
      if (pipeline instanceof SharedPipeline<K, V> shared) {
        shared.close();
      }
      store.close();
    } finally {
      if (allowance != null) {
        allowance.close();
      }
      dispatcher.close();
      resources.close();
    }
  }

  private StoreSpec<K, Object> spec(
      Environment environment, String name, LruConfiguration<K, V> settings) {
    StoreSpec<K, Object> spec = new StoreSpec<>();
    spec.label = label;
    spec.capacity = settings.getCapacity();
    if (spec.capacity == StoreSpec.DEFAULT_CAPACITY
        && !ConfigurationField.isSet(Setting.CAPACITY, settings)) {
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
    if (warmStart != null) {
      spec.onKeyWritten = warmStart::changed;
    }
    spec.observer = dispatcher;
    spec.background = environment.background();
    spec.executor = settings.getExecutor();
    spec.deadlock = Host.Deadlock::new;
    return spec;
  }

  private Copier copier(String name, Blueprint<K, V> blueprint, ClassLoader loader) {
    if (!blueprint.configuration().isStoreByValue()) {
      return Copier.byReference();
    }
    Copier byValue = Copier.byValue(name, Setting.STORE_BY_VALUE.keyFor(name) + " = false", loader);
    return switch (blueprint.copying()) {
      case KEYS_ONLY -> Copier.mixed(byValue, Copier.byReference());
      case VALUES_ONLY -> Copier.mixed(Copier.byReference(), byValue);
      case WHERE_POSSIBLE -> byValue.orByReference(label);
      case ORDINARY, OVER_CODE, AS_IN_CAFFEINE -> byValue;
    };
  }

  /** Has a bound in bytes, if there is one, take the place of the bound on weight. */
  private @Nullable Allowance boundMemory(
      String name, Blueprint<K, V> blueprint, StoreSpec<K, Object> spec) {
    long bytes = blueprint.configuration().getMaxMemory();
    if (bytes == Long.MAX_VALUE) {
      return null;
    } else if (spec.maxWeight != Long.MAX_VALUE) {
      throw new IllegalArgumentException(
          label + " has both a max-memory and a max-weight. Remove one.");
    }
    long ofHeap = blueprint.tiers().map(Tiers::heapBytes).orElse(bytes);
    var own =
        new Allowance(
            label,
            Setting.MAX_MEMORY.keyFor(name),
            ofHeap,
            bytes,
            share -> store.contents().setMaxWeight(share));
    spec.maxWeight = own.share();
    spec.leastEntries = blueprint.tiers().map(Tiers::heapEntries).orElse(0L);
    spec.weigher = new Meter(label, spec.maxWeight, spec.leastEntries == 0)::weigh;
    return own;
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
