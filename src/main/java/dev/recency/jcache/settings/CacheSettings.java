package dev.recency.jcache.settings;

import static java.util.Objects.requireNonNull;

import dev.recency.jcache.settings.Assigned.Stance;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.cache.CacheException;

/**
 * The values that settings give to one cache, after precedence. A setting with no value here is
 * left as the cache's configuration has it.
 */
public final class CacheSettings {
  private static final List<String> TIMESTAMP_REGIONS =
      List.of(
          "default-update-timestamps-region",
          "org.hibernate.cache.spi.TimestampsRegion",
          "org.hibernate.cache.spi.UpdateTimestampsCache");

  private static final List<Setting<Duration>> LIFETIMES =
      List.of(Setting.EXPIRE_AFTER_WRITE, Setting.EXPIRE_AFTER_ACCESS);

  /** The settings through which a cache can lose an entry. */
  private static final List<Setting<?>> LIMITS =
      List.of(
          Setting.CAPACITY,
          Setting.MAX_WEIGHT,
          Setting.MAX_MEMORY,
          Setting.TIERS,
          Setting.EXPIRE_AFTER_WRITE,
          Setting.EXPIRE_AFTER_ACCESS,
          Setting.EXPIRY_POLICY);

  /** Weakest first. */
  private enum Rank {
    DEFAULT,
    CODE,
    PATTERN,
    NAME
  }

  private final String name;
  private final Set<Setting<?>> setByCode;
  private final Layer values = new Layer();
  private final Map<Setting<?>, Rank> ranks = new HashMap<>();
  private final List<Unsupported> unsupported = new ArrayList<>();

  /** Returns whether Hibernate keeps its tables' update times in the cache of this name. */
  public static boolean isTimestampsRegion(String name) {
    return TIMESTAMP_REGIONS.stream().anyMatch(name::endsWith);
  }

  CacheSettings(String name, Source source, Set<Setting<?>> setByCode, Layer fromCode) {
    this.name = name;
    this.setByCode = setByCode;
    boolean holdsTimestamps = isTimestampsRegion(name);
    take(source.defaultsByName.getOrDefault(name, source.defaults), Rank.DEFAULT, holdsTimestamps);
    for (Setting<?> setting : setByCode) {
      if (get(setting).filter(value -> value.stance().holdsAgainstCode()).isEmpty()) {
        values.settings().remove(setting);
        ranks.put(setting, Rank.CODE);
      }
    }
    take(fromCode, Rank.CODE, holdsTimestamps);
    // Of the prefixes of one name, the longer sorts later.
    source.patterns.entrySet().stream()
        .filter(pattern -> name.startsWith(pattern.getKey()))
        .sorted(Map.Entry.comparingByKey())
        .forEachOrdered(pattern -> take(pattern.getValue(), Rank.PATTERN, holdsTimestamps));
    take(source.named.getOrDefault(name, new Layer()), Rank.NAME, false);
    take(source.looselyNamed.getOrDefault(Source.loosely(name), new Layer()), Rank.NAME, false);

    if (holdsTimestamps) {
      guardTimestamps();
    }
    weighTiersAgainstBounds();
    weighMemoryAgainstWeight();
    findUnsupported();
    weighLifetimesAgainstPolicy();
    switchOn(Setting.READ_THROUGH, Setting.LOADER);
    switchOn(Setting.WRITE_THROUGH, Setting.WRITER);
  }

  /** Returns the value, if it is for the settings to decide. */
  public <T> Optional<Assigned<T>> get(Setting<T> setting) {
    return Optional.ofNullable(values.get(setting));
  }

  /** Throws if the cache uses something that is not supported, and nothing stands in for it. */
  public void checkSupported() {
    if (!unsupported.isEmpty()) {
      Setting<String> first = unsupported.get(0).setting;
      throw error(first, get(first).orElseThrow().value());
    }
  }

  /** Returns whether the lifetimes apply together with the expiry policy, not in its place. */
  public boolean keepsPolicyBesideLifetimes() {
    return hasPolicy()
        && LIFETIMES.stream().noneMatch(this::isLeftToCode)
        && LIFETIMES.stream().anyMatch(lifetime -> get(lifetime).isPresent());
  }

  /** Logs, at debug level, the value that each setting ended up with and where that came from. */
  public void logEffective(Function<Setting<?>, String> effective) {
    Problems.LOG.log(
        Level.DEBUG,
        () ->
            Stream.concat(Setting.OF_A_CACHE.stream(), Stream.of(Setting.EXPIRY_POLICY))
                .map(it -> "\n  " + it + " = " + effective.apply(it) + " (" + origin(it) + ")")
                .collect(Collectors.joining("", "Cache '" + name + "' has these settings:", "")));
  }

  private String origin(Setting<?> setting) {
    return get(setting)
        .map(Assigned::origin)
        .orElse(ranks.get(setting) == Rank.CODE ? "code" : "built-in default");
  }

  /** Returns whether the value was given for this very name, not for many caches at once. */
  public boolean isByName(Setting<?> setting) {
    return ranks.get(setting) == Rank.NAME;
  }

  /** Returns an error that names this cache and the place of a setting. */
  public CacheException error(Setting<?> setting, String problem) {
    return Problems.error(place(name, origin(setting)), problem);
  }

  /** Logs a warning that names this cache and the place of a setting. */
  public void warn(Setting<?> setting, String problem) {
    Problems.warn(place(name, origin(setting)), problem);
  }

  static String place(String cache, String origin) {
    return "Cache " + Problems.quote(cache) + " (" + origin + ")";
  }

  private void take(Layer layer, Rank rank, boolean withoutLimits) {
    Layer taken = layer.copy();
    if (withoutLimits) {
      taken.settings().removeAll(LIMITS);
    }
    values.putAll(taken);
    taken.settings().forEach(setting -> ranks.put(setting, rank));
  }

  private void guardTimestamps() {
    LIMITS.stream()
        .filter(limit -> get(limit).filter(value -> !isOff(value.value())).isPresent())
        .findFirst()
        .ifPresent(
            limit ->
                warn(
                    limit,
                    "this is Hibernate's timestamps region, and an entry that it loses revives"
                        + " stale query results. The limit applies, but the region is safe only"
                        + " with no bound and no expiry; it holds one entry for each table"));
    if (!ranks.containsKey(Setting.CAPACITY)) {
      values.put(Setting.CAPACITY, Setting.UNBOUNDED, "the guard on Hibernate's timestamps");
    }
  }

  private static boolean isOff(Object limit) {
    return limit.equals(Setting.UNBOUNDED)
        || limit.equals(Setting.NEVER)
        || (limit instanceof FixedExpiry policy && policy.isEternal());
  }

  private boolean isLeftToCode(Setting<?> setting) {
    return ranks.get(setting) == Rank.CODE && get(setting).isEmpty();
  }

  private boolean isOn(Setting<?> limit) {
    return isLeftToCode(limit) || get(limit).filter(value -> !isOff(value.value())).isPresent();
  }

  private int compareRanks(Setting<?> one, Setting<?> other) {
    return requireNonNull(ranks.get(one)).compareTo(requireNonNull(ranks.get(other)));
  }

  /** The lower tiers extend the heap tier's bound, unless one of our own has replaced that. */
  private void weighTiersAgainstBounds() {
    Assigned<Tiers> tiers = values.get(Setting.TIERS);
    if (tiers == null) {
      return;
    }
    boolean hasOwnCount = !origin(Setting.CAPACITY).equals(tiers.origin());
    if (isOn(Setting.MAX_WEIGHT) || (hasOwnCount && tiers.value().heapEntries() > 0)) {
      values.settings().remove(Setting.TIERS);
      return;
    } else if (!hasOwnCount) {
      long entries = Math.max(tiers.value().heapEntries(), tiers.value().entries());
      values.put(Setting.CAPACITY, entries, tiers.origin());
    }
    if (ranks.containsKey(Setting.MAX_MEMORY)
        && compareRanks(Setting.MAX_MEMORY, Setting.TIERS) >= 0) {
      values.settings().remove(Setting.TIERS);
    } else {
      long bytes = Math.max(tiers.value().heapBytes(), tiers.value().bytes());
      values.put(Setting.MAX_MEMORY, Math.min(bytes, Setting.UNBOUNDED - 1), tiers.origin());
    }
  }

  /** An entry has one weight, so the stronger of the two bounds puts the other aside. */
  private void weighMemoryAgainstWeight() {
    if (isOn(Setting.MAX_MEMORY) && isOn(Setting.MAX_WEIGHT)) {
      int order = compareRanks(Setting.MAX_MEMORY, Setting.MAX_WEIGHT);
      if (order != 0) {
        Setting<Long> weaker = order < 0 ? Setting.MAX_MEMORY : Setting.MAX_WEIGHT;
        Setting<Long> stronger = order < 0 ? Setting.MAX_WEIGHT : Setting.MAX_MEMORY;
        if (ranks.get(weaker) != Rank.DEFAULT) {
          warn(weaker, weaker + " is put aside by " + stronger + " (" + origin(stronger) + ")");
        }
        values.put(weaker, Setting.UNBOUNDED, origin(stronger));
      }
    }
  }

  /** A mere default does not stand in for what a file asks of one cache by name. */
  private void findUnsupported() {
    for (Unsupported feature : Unsupported.values()) {
      boolean isDefault = ranks.get(feature.setting) == Rank.DEFAULT;
      Predicate<Setting<?>> isGiven =
          setting ->
              setByCode.contains(setting)
                  || (get(setting).filter(value -> value.stance() == Stance.ORDINARY).isPresent()
                      && (isDefault || ranks.get(setting) != Rank.DEFAULT));
      if (get(feature.setting).filter(advice -> !advice.value().isEmpty()).isPresent()
          && !feature.isReplaced(isGiven)) {
        unsupported.add(feature);
      }
    }
  }

  /** The lifetimes and the policy answer one question, so the stronger puts the other aside. */
  private void weighLifetimesAgainstPolicy() {
    if (!hasPolicy()) {
      return;
    }
    Rank policy = ranks.getOrDefault(Setting.EXPIRY_POLICY, Rank.DEFAULT);
    for (Setting<Duration> lifetime : LIFETIMES) {
      Assigned<Duration> value = values.get(lifetime);
      if (value == null || value.stance() == Stance.AS_IN_CAFFEINE) {
        continue;
      }
      if (policy.compareTo(ranks.getOrDefault(lifetime, Rank.DEFAULT)) > 0) {
        values.settings().remove(lifetime);
      } else {
        values.put(Setting.EXPIRY_POLICY, FixedExpiry.ETERNAL, value.origin());
      }
    }
  }

  private boolean hasPolicy() {
    return ranks.containsKey(Setting.EXPIRY_POLICY)
        && get(Setting.EXPIRY_POLICY).filter(policy -> policy.value().isEternal()).isEmpty();
  }

  private void switchOn(Setting<Boolean> through, Setting<String> className) {
    Assigned<String> named = values.get(className);
    if (named != null && !named.value().equals(Setting.NONE) && values.get(through) == null) {
      values.put(through, true, named.origin());
    }
  }
}
