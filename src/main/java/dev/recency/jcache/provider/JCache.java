package dev.recency.jcache.provider;

import static java.util.Objects.requireNonNull;

import dev.recency.Eviction;
import dev.recency.LruEntry;
import dev.recency.LruStats;
import dev.recency.Order;
import dev.recency.core.Store;
import dev.recency.jcache.LruConfiguration;
import dev.recency.jcache.management.CacheBeans;
import dev.recency.jcache.management.CacheControl;
import dev.recency.jcache.operations.Completion;
import dev.recency.jcache.operations.Operations;
import dev.recency.jcache.operations.Types;
import dev.recency.jcache.operations.Unwrapping;
import dev.recency.jcache.provider.Configurer.Blueprint;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import javax.cache.CacheManager;
import javax.cache.configuration.CacheEntryListenerConfiguration;
import javax.cache.configuration.Configuration;
import javax.cache.integration.CompletionListener;
import org.jspecify.annotations.Nullable;

/** One cache as its users see it: its life, its configuration, and the views of it as a whole. */
final class JCache<K, V> extends KeyedOperations<K, V> {
  private final CacheManager manager;
  private final Consumer<JCache<?, ?>> onClose;
  private final String name;

  /** As at creation, and never changed; {@link #configuration} adds what has changed since. */
  private final LruConfiguration<K, V> initial;

  private final Types types;
  private final Assembly<K, V> parts;
  private final CacheBeans beans;
  private final AtomicBoolean closing = new AtomicBoolean();

  /** Null once the cache is closed. */
  private volatile @Nullable Operations<K, V> pipeline;

  JCache(
      CacheManager manager,
      Environment environment,
      String name,
      Blueprint<K, V> blueprint,
      Consumer<JCache<?, ?>> onClose) {
    this.manager = manager;
    this.onClose = onClose;
    this.name = name;
    this.initial = blueprint.configuration();
    this.types = blueprint.types();
    this.parts = new Assembly<>(environment, name, this, blueprint);
    this.pipeline = parts.pipeline;
    this.beans =
        new CacheBeans(
            manager.getURI(),
            name,
            this::configuration,
            parts.counters,
            parts.pipeline.timings(),
            new CacheControl(
                this,
                initial.getEviction(),
                this::clear,
                () -> Reports.curve(this),
                () -> Reports.of(manager)));
    enableStatistics(initial.isStatisticsEnabled());
    enableManagement(initial.isManagementEnabled());
  }

  @Override
  Operations<K, V> pipeline() {
    Operations<K, V> open = pipeline;
    if (open == null) {
      throw new IllegalStateException(parts.label + " is closed. Its manager can create it again.");
    }
    return open;
  }

  @Override
  public void loadAll(
      Set<? extends K> keys, boolean replaceExisting, @Nullable CompletionListener listener) {
    Operations<K, V> open = pipeline();
    List<K> wanted = KeyedOperations.<K>checked(keys);
    Completion completion = new Completion(parts.label, listener);
    if (open.hasLoader()) {
      wanted.replaceAll(parts.codec::copyKey); // the caller is free to change them meanwhile
      completion.runOn(parts.bulkLoads, () -> pipeline().loadAll(wanted, replaceExisting));
    } else {
      completion.runOn(Runnable::run, () -> {});
    }
  }

  @Override
  public void removeAll() {
    pipeline();
    parts.clearing(super::removeAll);
    if (initial.isHitRateCurve()) {
      parts.store.curve().clear(); // a larger cache would have lost the evicted entries too
    }
  }

  @Override
  public void clear() {
    pipeline();
    parts.clearing(super::clear);
  }

  @Override
  public Optional<LruEntry<K, V>> eldest() {
    return store().contents().eldest(false).map(this::toEntry);
  }

  @Override
  public Optional<LruEntry<K, V>> pollEldest() {
    return store().contents().eldest(true).map(this::toEntry);
  }

  @Override
  public List<LruEntry<K, V>> entries(Order order) {
    return store().contents().snapshot(isNewestFirst(order), this::toEntry);
  }

  @Override
  public List<K> keys(Order order) {
    return store()
        .contents()
        .snapshot(isNewestFirst(order), stored -> parts.codec.copyKey(stored.getKey()));
  }

  @Override
  public long size() {
    return store().contents().size();
  }

  @Override
  public long weight() {
    return store().contents().weight();
  }

  @Override
  public long capacity() {
    return store().contents().capacity();
  }

  @Override
  public long resize(long capacity) {
    return store().contents().resize(capacity);
  }

  @Override
  public LruStats stats() {
    pipeline();
    return parts.counters.snapshot(LruStats::new);
  }

  @Override
  public double estimatedHitRate(long capacity) {
    return store().estimatedHitRate(capacity);
  }

  @Override
  public double estimatedHitRate(Eviction eviction) {
    return store().curve().estimateToday(requireNonNull(eviction, "eviction") == Eviction.ADAPTIVE);
  }

  @Override
  public void resetHitRateCurve() {
    store().curve().reset();
  }

  @Override
  public <C extends Configuration<K, V>> C getConfiguration(Class<C> type) {
    return Unwrapping.unwrap(configuration(), type);
  }

  @Override
  public void registerCacheEntryListener(CacheEntryListenerConfiguration<K, V> listener) {
    pipeline();
    parts.register(requireNonNull(listener, "cacheEntryListenerConfiguration"));
  }

  @Override
  public void deregisterCacheEntryListener(CacheEntryListenerConfiguration<K, V> listener) {
    pipeline();
    parts.dispatcher.deregister(requireNonNull(listener, "cacheEntryListenerConfiguration"));
  }

  @Override
  public String getName() {
    return name;
  }

  @Override
  public CacheManager getCacheManager() {
    return manager;
  }

  @Override
  public void close() {
    close(true);
  }

  private void close(boolean saves) {
    // The beans go first, so that their names are free by the time that the cache's name is.
    beans.close();
    pipeline = null;
    onClose.accept(this);
    if (!closing.getAndSet(true)) {
      parts.close(saves);
    } else {
      parts.dispatcher.close(); // the first caller may not have silenced the listeners yet
    }
  }

  @Override
  public boolean isClosed() {
    return pipeline == null;
  }

  @Override
  public <T> T unwrap(Class<T> type) {
    return Unwrapping.unwrap(this, type);
  }

  /** Shows no keys or values, since frameworks log it. */
  @Override
  public String toString() {
    return parts.label + " of " + manager.getURI();
  }

  /** Closes the cache. A shared one's entries would outlive that, so it is cleared first. */
  void destroy() {
    if (initial.isShared()) {
      parts.pipeline.clear();
    }
    close(false);
  }

  void enableStatistics(boolean enabled) {
    beans.enableStatistics(enabled);
  }

  void enableManagement(boolean enabled) {
    beans.enableManagement(enabled);
  }

  void checkTypes(Class<?> keyType, Class<?> valueType) {
    types.require(keyType, valueType);
  }

  /** Returns a copy of the configuration in force. */
  @SuppressWarnings("unchecked") // the cache checks each key and value against these classes
  LruConfiguration<K, V> configuration() {
    LruConfiguration<K, V> current = new LruConfiguration<>(initial);
    current.setTypes((Class<K>) types.key(), (Class<V>) types.value());
    current.setExpiryPolicyFactory(ShownExpiry.of(initial));
    initial
        .getCacheEntryListenerConfigurations()
        .forEach(current::removeCacheEntryListenerConfiguration);
    parts.dispatcher.configurations().forEach(current::addCacheEntryListenerConfiguration);
    long capacity = parts.store.contents().capacity();
    if (capacity != current.getCapacity()) {
      current.setCapacity(capacity);
    }
    parts.memory().ifPresent(current::setMaxMemory);
    return current
        .setStatisticsEnabled(parts.counters.isEnabled())
        .setManagementEnabled(beans.isManagementEnabled());
  }

  private Store<K, Object> store() {
    pipeline();
    return parts.store;
  }

  private LruEntry<K, V> toEntry(Map.Entry<K, Object> stored) {
    return new LruEntry<>(
        parts.codec.copyKey(stored.getKey()), parts.codec.thaw(stored.getValue()));
  }

  private static boolean isNewestFirst(Order order) {
    return requireNonNull(order, "order") == Order.NEWEST_FIRST;
  }
}
