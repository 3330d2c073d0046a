package dev.recency.benchmarks;

import static dev.recency.benchmarks.CacheSpec.Feature.STATISTICS;
import static java.util.Objects.requireNonNull;

import dev.recency.Eviction;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import javax.cache.CacheManager;
import javax.cache.Caching;
import javax.cache.configuration.Configuration;
import org.jspecify.annotations.Nullable;

/**
 * The caches that are compared, in the order of their turns: Recency runs between its two fastest
 * peers. A line here adds a contender to every table that it suits.
 */
@SuppressWarnings("ImmutableEnumChecker") // The factories hold no state.
public enum Contender {
  CACHE2K(
      "cache2k", Role.PEER, "org.cache2k.jcache.provider.JCacheProvider", Configurations::cache2k),
  RECENCY("Recency", Role.OURS, Configurations.RECENCY, Configurations::recency),
  ADAPTIVE(
      "Recency, adaptive",
      Role.VARIANT,
      Configurations.RECENCY,
      spec -> Configurations.recency(spec).setEviction(Eviction.ADAPTIVE)),
  CURVE(
      "Recency, curve on",
      Role.VARIANT,
      Configurations.RECENCY,
      spec -> Configurations.recency(spec).setHitRateCurve(true)),
  MAX_MEMORY(
      "Recency, max-memory",
      Role.VARIANT,
      Configurations.RECENCY,
      spec -> Configurations.recency(spec).setMaxMemory(Runtime.getRuntime().maxMemory() / 2)),
  LRU_CACHE("LruCache", Role.OURS, Subject::lruCache),
  CAFFEINE("Caffeine", Role.PEER, Subject::caffeine),
  CAFFEINE_JCACHE(
      "Caffeine JCache",
      Role.PEER,
      "com.github.benmanes.caffeine.jcache.spi.CaffeineCachingProvider",
      Configurations::caffeine),
  EHCACHE(
      "Ehcache", Role.PEER, "org.ehcache.jsr107.EhcacheCachingProvider", Configurations::ehcache),
  MAP("ConcurrentHashMap", Role.LIMIT, spec -> Subject.map());

  /** Why a contender is there. */
  public enum Role {
    OURS,
    PEER,
    /** Recency with a setting whose cost is wanted; runs only when named. */
    VARIANT,
    /** Keeps no order and has no bound; runs only when named. */
    LIMIT
  }

  private static final AtomicInteger created = new AtomicInteger();

  public final String label;
  public final Role role;
  private final @Nullable String provider;
  private final Function<CacheSpec, Subject> factory;

  Contender(String label, Role role, Function<CacheSpec, Subject> factory) {
    this.label = label;
    this.role = role;
    this.provider = null;
    this.factory = factory;
  }

  Contender(
      String label,
      Role role,
      String provider,
      Function<CacheSpec, Configuration<Object, Object>> configuration) {
    this.label = label;
    this.role = role;
    this.provider = provider;
    this.factory = spec -> jcache(spec, configuration.apply(spec));
  }

  /** Returns the contenders that have one of these roles. */
  public static List<Contender> with(Role... roles) {
    return Arrays.stream(values()).filter(c -> List.of(roles).contains(c.role)).toList();
  }

  /** Creates an empty cache, which the caller closes. */
  public Subject create(CacheSpec spec) {
    return factory.apply(spec);
  }

  /** Returns whether its code comes from a build of Recency. */
  public boolean isRecency() {
    return role == Role.OURS || role == Role.VARIANT;
  }

  boolean isJCache() {
    return provider != null;
  }

  String provider() {
    return requireNonNull(provider, label + " is not a JCache provider");
  }

  CacheManager manager() {
    return Caching.getCachingProvider(provider()).getCacheManager();
  }

  private Subject jcache(CacheSpec spec, Configuration<Object, Object> configuration) {
    String name = "benchmark-" + created.incrementAndGet();
    var subject = Subject.jcache(manager().createCache(name, configuration));
    if (spec.has(STATISTICS)) {
      manager().enableStatistics(name, true);
    }
    return subject;
  }

  /** Returns its name on the command line. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
