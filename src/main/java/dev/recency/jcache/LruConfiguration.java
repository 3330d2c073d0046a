package dev.recency.jcache;

import static java.util.Objects.requireNonNull;

import dev.recency.Eviction;
import dev.recency.LruOperations;
import dev.recency.RemovalListener;
import dev.recency.Weigher;
import dev.recency.core.StoreSpec;
import dev.recency.core.time.Lifetimes;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.function.LongSupplier;
import javax.cache.configuration.CacheEntryListenerConfiguration;
import javax.cache.configuration.CompleteConfiguration;
import javax.cache.configuration.Factory;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.expiry.ExpiryPolicy;
import javax.cache.integration.CacheLoader;
import javax.cache.integration.CacheWriter;
import org.jspecify.annotations.Nullable;

/**
 * A {@link MutableConfiguration} with Recency's own settings. A null or negative argument fails at
 * once. Settings given for a cache's name in a file or in properties override what is set here.
 *
 * <p>It is always serializable: a weigher, removal listener, clock or executor that is not is left
 * out, with a logged warning.
 */
public final class LruConfiguration<K, V> extends MutableConfiguration<K, V> {
  private static final long serialVersionUID = 1;

  /** What JCache listeners get when an entry is evicted. */
  public enum EvictionEvent {
    /** A REMOVED event, which is the default. */
    REMOVED,
    /** An EXPIRED event. */
    EXPIRED,
    /** No event. */
    NONE
  }

  // Null stands for "not set", which settings from elsewhere must tell from a default. The
  // provider's ConfigurationField reaches these by name, as does the serialized form.
  private @Nullable Long capacity;
  private @Nullable Eviction eviction;
  private @Nullable Long maxWeight;
  private @Nullable Long maxMemory;
  private @Nullable Duration expireAfterWrite;
  private @Nullable Duration expireAfterAccess;
  private @Nullable Duration refreshAfter;
  private @Nullable EvictionEvent evictionEvent;
  private @Nullable Boolean hitRateCurve;
  private @Nullable Boolean warmStart;
  private @Nullable Boolean shared;
  private @Nullable Duration maxStaleness;

  /** Whether the expiry policy applies beside the lifetimes. Only Caffeine's files ask for it. */
  private boolean keepsPolicy;

  private transient @Nullable Weigher<? super K, ? super V> weigher;
  private transient @Nullable RemovalListener<? super K, ? super V> removalListener;
  private transient @Nullable LongSupplier clock;
  private transient @Nullable Executor executor;

  /** Starts from the defaults of JSR-107, and a capacity of 10,000. */
  public LruConfiguration() {}

  /** Copies a configuration, with Recency's settings if it has them. */
  public LruConfiguration(CompleteConfiguration<K, V> configuration) {
    super(requireNonNull(configuration, "configuration"));
    if (configuration instanceof LruConfiguration<K, V> other) {
      capacity = other.capacity;
      eviction = other.eviction;
      maxWeight = other.maxWeight;
      maxMemory = other.maxMemory;
      expireAfterWrite = other.expireAfterWrite;
      expireAfterAccess = other.expireAfterAccess;
      refreshAfter = other.refreshAfter;
      evictionEvent = other.evictionEvent;
      hitRateCurve = other.hitRateCurve;
      warmStart = other.warmStart;
      shared = other.shared;
      maxStaleness = other.maxStaleness;
      keepsPolicy = other.keepsPolicy;
      weigher = other.weigher;
      removalListener = other.removalListener;
      clock = other.clock;
      executor = other.executor;
    }
  }

  /**
   * Returns the most entries: by default 10,000, or no bound if there is one on weight or memory.
   */
  public long getCapacity() {
    return Objects.requireNonNullElse(
        capacity,
        maxWeight == null && getMaxMemory() == LruOperations.UNBOUNDED
            ? StoreSpec.DEFAULT_CAPACITY
            : LruOperations.UNBOUNDED);
  }

  /** Sets the most entries, from 0 to {@link LruOperations#UNBOUNDED}. */
  public LruConfiguration<K, V> setCapacity(long capacity) {
    this.capacity = StoreSpec.checkCount(capacity, "capacity");
    return this;
  }

  /** Returns how a full cache chooses the entry that goes, by default {@link Eviction#LRU}. */
  public Eviction getEviction() {
    return Objects.requireNonNullElse(eviction, Eviction.LRU);
  }

  /** Sets how a full cache chooses the entry that goes. */
  public LruConfiguration<K, V> setEviction(Eviction eviction) {
    this.eviction = requireNonNull(eviction, "eviction");
    return this;
  }

  /** Returns the greatest sum of weights, by default {@link LruOperations#UNBOUNDED}. */
  public long getMaxWeight() {
    return Objects.requireNonNullElse(maxWeight, LruOperations.UNBOUNDED);
  }

  /** Bounds the sum of the entries' weights, which needs a {@link #setWeigher weigher}. */
  public LruConfiguration<K, V> setMaxWeight(long maxWeight) {
    this.maxWeight = StoreSpec.checkCount(maxWeight, "maxWeight");
    return this;
  }

  /** Returns the most bytes of heap, by default {@link LruOperations#UNBOUNDED}. */
  public long getMaxMemory() {
    return Objects.requireNonNullElse(maxMemory, LruOperations.UNBOUNDED);
  }

  /**
   * Bounds the bytes of heap that the keys, the values and the cache's own structures take. Each
   * entry is measured when it is written. A cache has this bound or one on weight, and not both.
   */
  public LruConfiguration<K, V> setMaxMemory(long bytes) {
    this.maxMemory = StoreSpec.checkCount(bytes, "maxMemory");
    return this;
  }

  /** Returns the weigher, or null. */
  public @Nullable Weigher<? super K, ? super V> getWeigher() {
    return weigher;
  }

  /** Sets what weighs each entry that is written. */
  public LruConfiguration<K, V> setWeigher(Weigher<? super K, ? super V> weigher) {
    this.weigher = requireNonNull(weigher, "weigher");
    return this;
  }

  /** Returns the lifetime after a write, or null if it is not set. */
  public @Nullable Duration getExpireAfterWrite() {
    return expireAfterWrite;
  }

  /**
   * Ends an entry so long after it was last written. Setting either lifetime replaces the {@link
   * ExpiryPolicy}; 292 years or more mean never.
   */
  public LruConfiguration<K, V> setExpireAfterWrite(Duration lifetime) {
    this.expireAfterWrite = checked(lifetime, "expireAfterWrite");
    return this;
  }

  /** Returns the lifetime after a read or write, or null if it is not set. */
  public @Nullable Duration getExpireAfterAccess() {
    return expireAfterAccess;
  }

  /** Ends an entry so long after it was last read or written; see {@link #setExpireAfterWrite}. */
  public LruConfiguration<K, V> setExpireAfterAccess(Duration lifetime) {
    this.expireAfterAccess = checked(lifetime, "expireAfterAccess");
    return this;
  }

  /** Returns the age from which a read reloads an entry, or null if it is not set. */
  public @Nullable Duration getRefreshAfter() {
    return refreshAfter;
  }

  /**
   * Has a read of an entry older than this return it at once, and reload it on the executor, if the
   * cache has a loader. A failed reload is logged and keeps the value; a null result removes it.
   */
  public LruConfiguration<K, V> setRefreshAfter(Duration age) {
    this.refreshAfter = checked(age, "refreshAfter");
    return this;
  }

  /** Returns what JCache listeners get when an entry is evicted. */
  public EvictionEvent getEvictionEvent() {
    return Objects.requireNonNullElse(evictionEvent, EvictionEvent.REMOVED);
  }

  /** Sets what JCache listeners get when an entry is evicted. */
  public LruConfiguration<K, V> setEvictionEvent(EvictionEvent event) {
    this.evictionEvent = requireNonNull(event, "evictionEvent");
    return this;
  }

  /** Returns whether the hit-rate curve is on; by default it is not. */
  public boolean isHitRateCurve() {
    return Objects.requireNonNullElse(hitRateCurve, false);
  }

  /** Switches {@link LruOperations#estimatedHitRate} on or off. */
  public LruConfiguration<K, V> setHitRateCurve(boolean enabled) {
    this.hitRateCurve = enabled;
    return this;
  }

  /** Returns whether the entries outlast a restart; by default they do not. */
  public boolean isWarmStart() {
    return Objects.requireNonNullElse(warmStart, false);
  }

  /**
   * Has closing the cache, or a normal exit of the JVM, save the entries in the manager's {@code
   * recency.directory}, and building it again restore them.
   */
  public LruConfiguration<K, V> setWarmStart(boolean enabled) {
    this.warmStart = enabled;
    return this;
  }

  /** Returns whether the cache is shared between JVMs; by default it is not. */
  public boolean isShared() {
    return Objects.requireNonNullElse(shared, false);
  }

  /** Keeps the data in the manager's distributed engine, with this cache in front of it. */
  public LruConfiguration<K, V> setShared(boolean shared) {
    this.shared = shared;
    return this;
  }

  /** Returns the greatest age of a shared cache's local copy, by default 10 seconds. */
  public Duration getMaxStaleness() {
    return Objects.requireNonNullElse(maxStaleness, Duration.ofSeconds(10));
  }

  /** Sets the greatest age of a shared cache's local copy. */
  public LruConfiguration<K, V> setMaxStaleness(Duration age) {
    this.maxStaleness = checked(age, "maxStaleness");
    return this;
  }

  /** Returns the removal listener, or null. */
  public @Nullable RemovalListener<? super K, ? super V> getRemovalListener() {
    return removalListener;
  }

  /** Sets a listener that hears of every value that leaves, except by closing the cache. */
  public LruConfiguration<K, V> setRemovalListener(RemovalListener<? super K, ? super V> listener) {
    this.removalListener = requireNonNull(listener, "removalListener");
    return this;
  }

  /** Returns the clock, or null if it is {@link System#nanoTime}. */
  public @Nullable LongSupplier getClock() {
    return clock;
  }

  /** Sets the clock, which gives nanoseconds and never runs back. */
  public LruConfiguration<K, V> setClock(LongSupplier nanos) {
    this.clock = requireNonNull(nanos, "clock");
    return this;
  }

  /** Returns the executor, or null if it is the manager's on-demand daemon threads. */
  public @Nullable Executor getExecutor() {
    return executor;
  }

  /** Sets where asynchronous listeners, idle expiry events, reloads and {@code loadAll} run. */
  public LruConfiguration<K, V> setExecutor(Executor executor) {
    this.executor = requireNonNull(executor, "executor");
    return this;
  }

  @Override
  public LruConfiguration<K, V> setTypes(Class<K> keyType, Class<V> valueType) {
    super.setTypes(requireNonNull(keyType, "keyType"), requireNonNull(valueType, "valueType"));
    return this;
  }

  @Override
  public LruConfiguration<K, V> addCacheEntryListenerConfiguration(
      CacheEntryListenerConfiguration<K, V> listener) {
    super.addCacheEntryListenerConfiguration(listener);
    return this;
  }

  @Override
  public LruConfiguration<K, V> removeCacheEntryListenerConfiguration(
      CacheEntryListenerConfiguration<K, V> listener) {
    super.removeCacheEntryListenerConfiguration(listener);
    return this;
  }

  @Override
  public LruConfiguration<K, V> setCacheLoaderFactory(
      @Nullable Factory<? extends CacheLoader<K, V>> factory) {
    super.setCacheLoaderFactory(factory);
    return this;
  }

  @Override
  public LruConfiguration<K, V> setCacheWriterFactory(
      @Nullable Factory<? extends CacheWriter<? super K, ? super V>> factory) {
    super.setCacheWriterFactory(factory);
    return this;
  }

  @Override
  public LruConfiguration<K, V> setExpiryPolicyFactory(
      @Nullable Factory<? extends ExpiryPolicy> factory) {
    super.setExpiryPolicyFactory(factory);
    return this;
  }

  @Override
  public LruConfiguration<K, V> setReadThrough(boolean enabled) {
    super.setReadThrough(enabled);
    return this;
  }

  @Override
  public LruConfiguration<K, V> setWriteThrough(boolean enabled) {
    super.setWriteThrough(enabled);
    return this;
  }

  @Override
  public LruConfiguration<K, V> setStoreByValue(boolean enabled) {
    super.setStoreByValue(enabled);
    return this;
  }

  @Override
  public LruConfiguration<K, V> setStatisticsEnabled(boolean enabled) {
    super.setStatisticsEnabled(enabled);
    return this;
  }

  @Override
  public LruConfiguration<K, V> setManagementEnabled(boolean enabled) {
    super.setManagementEnabled(enabled);
    return this;
  }

  /**
   * A plain {@link MutableConfiguration} is equal to one of these with none of Recency's settings.
   */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof MutableConfiguration<?, ?> plain
        && super.equals(plain)
        && isManagementEnabled == plain.isManagementEnabled()
        && ownSettings().equals(new LruConfiguration<>(plain).ownSettings());
  }

  /** Leaves Recency's settings out, to agree with {@link MutableConfiguration#equals}. */
  @Override
  public int hashCode() {
    return super.hashCode();
  }

  private List<@Nullable Object> ownSettings() {
    return Arrays.<@Nullable Object>asList(
        capacity,
        eviction,
        maxWeight,
        maxMemory,
        expireAfterWrite,
        expireAfterAccess,
        refreshAfter,
        evictionEvent,
        hitRateCurve,
        warmStart,
        shared,
        maxStaleness,
        keepsPolicy,
        weigher,
        removalListener,
        clock,
        executor);
  }

  private static Duration checked(Duration duration, String argument) {
    Lifetimes.nanos(duration, argument);
    return duration;
  }

  private void writeObject(ObjectOutputStream out) throws IOException {
    out.defaultWriteObject();
    for (Object hook : Arrays.<@Nullable Object>asList(weigher, removalListener, clock, executor)) {
      if (hook != null && !(hook instanceof Serializable)) {
        System.getLogger("dev.recency")
            .log(
                Level.WARNING,
                "A serialized LruConfiguration leaves out "
                    + hook.getClass().getName()
                    + ", which is not Serializable");
      }
      out.writeObject(hook instanceof Serializable ? hook : null);
    }
  }

  @SuppressWarnings("unchecked") // as written above
  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    in.defaultReadObject();
    weigher = (Weigher<? super K, ? super V>) in.readObject();
    removalListener = (RemovalListener<? super K, ? super V>) in.readObject();
    clock = (LongSupplier) in.readObject();
    executor = (Executor) in.readObject();
  }
}
