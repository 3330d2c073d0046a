package dev.recency.jcache.settings.caffeine;

import static dev.recency.jcache.settings.caffeine.CaffeineValues.LAZY;
import static dev.recency.jcache.settings.caffeine.CaffeineValues.className;
import static dev.recency.jcache.settings.caffeine.CaffeineValues.duration;
import static dev.recency.jcache.settings.caffeine.CaffeineValues.flag;
import static dev.recency.jcache.settings.caffeine.CaffeineValues.lazyExpiry;
import static dev.recency.jcache.settings.caffeine.CaffeineValues.warnIfNoUnit;

import dev.recency.jcache.settings.Assigned;
import dev.recency.jcache.settings.Assigned.Stance;
import dev.recency.jcache.settings.Layer;
import dev.recency.jcache.settings.ListenerSpec;
import dev.recency.jcache.settings.Problems;
import dev.recency.jcache.settings.Setting;
import dev.recency.jcache.settings.SettingsFile;
import dev.recency.jcache.settings.Source;
import dev.recency.jcache.settings.Spelling;
import dev.recency.jcache.settings.Unsupported;
import dev.recency.jcache.settings.Values;
import dev.recency.jcache.settings.caffeine.HoconEntry.Kind;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.function.Function;

/** Translates the {@code caffeine.jcache} section of a HOCON file into settings. */
public final class CaffeineReader {
  private static final List<String> CATALOG = List.of("caffeine", "jcache", "listeners");
  private static final List<String> DEFAULTS = List.of("caffeine", "jcache", "default");
  private static final List<String> LISTENER_KEYS =
      List.of("class", "filter", "synchronous", "old-value-required");
  static final String JAVA_COPIER =
      "com.github.benmanes.caffeine.jcache.copy.JavaSerializationCopier";

  private static final String NO_EXPIRY_CLASS =
      "an Expiry class of Caffeine's is not supported. Use after-write or after-access; or set"
          + " expire-after-write, which may be never, and give each entry its lifetime with"
          + " LruJCache.put(key, value, duration)";

  /** All that Caffeine's default section gives to a cache that code creates. */
  private static final Set<Setting<?>> FOR_CREATED_CACHES =
      Set.of(
          Setting.CAPACITY,
          Setting.MAX_WEIGHT,
          Setting.WEIGHER,
          Setting.EXPIRE_AFTER_WRITE,
          Setting.EXPIRE_AFTER_ACCESS,
          Setting.REFRESH_AFTER,
          Unsupported.EXPIRY_CLASS.setting);

  private final Hocon hocon;
  private final Map<String, ListenerSpec> listeners = new HashMap<>();

  private CaffeineReader(Hocon hocon) {
    this.hocon = hocon;
  }

  /** Returns whether Typesafe Config can be used. */
  public static boolean isAvailable() {
    try {
      ClassLoader ours = CaffeineReader.class.getClassLoader();
      Class<?> config = Class.forName("com.typesafe.config.Config", false, ours);
      // This module may be on the module path while that jar is on the class path.
      CaffeineReader.class.getModule().addReads(config.getModule());
      return true;
    } catch (ClassNotFoundException e) {
      return false;
    }
  }

  /**
   * Throws {@link javax.cache.CacheException} unless the files parse. Needs {@link #isAvailable}.
   */
  public static void checkSyntax(
      String name, List<SettingsFile> files, ClassLoader loader, Properties system) {
    Hocon.parse(name, files, loader, system);
  }

  /**
   * Reads files as one, strongest first, with the system properties above them and each {@code
   * reference.conf} below. The result is empty if none of these says anything in such a section.
   *
   * @param name what messages call the whole
   */
  public static Optional<Source> read(
      String name, List<SettingsFile> files, ClassLoader loader, Properties system) {
    if (!isAvailable()) {
      throw Problems.error(
          name,
          "reading Caffeine's format needs Typesafe Config. Add the dependency com.typesafe:config"
              + " (on the module path, also --add-modules typesafe.config)");
    }
    Hocon hocon = Hocon.parse(name, files, loader, system);
    List<HoconEntry> entries =
        hocon.below(CaffeineSections.ROOT).stream()
            .filter(entry -> !isInside(entry, CATALOG))
            .filter(entry -> entry.kind() != Kind.BUILT_IN || !isInside(entry, DEFAULTS))
            .toList();
    return entries.isEmpty()
        ? Optional.empty()
        : Optional.of(new CaffeineReader(hocon).read(entries, "Caffeine's default, for " + name));
  }

  private Source read(List<HoconEntry> entries, String byDefault) {
    Map<String, Map<String, HoconEntry>> sections = CaffeineSections.of(withoutListeners(entries));
    Map<String, HoconEntry> inherited = sections.getOrDefault(CaffeineSections.DEFAULT, Map.of());
    var defaults = new Layer();
    defaults.put(Setting.CAPACITY, Setting.UNBOUNDED, byDefault);
    defaults.put(Setting.STORE_BY_VALUE, false, byDefault);
    defaults.putAll(translate(inherited, Map.of()));

    var source = new Source();
    source.defaults.putAll(defaults);
    source.defaults.settings().retainAll(FOR_CREATED_CACHES);
    sections.forEach(
        (name, section) -> {
          if (!name.equals(CaffeineSections.DEFAULT)) {
            source.declare(name).putAll(translate(section, inherited));
            source.defaultsByName.put(name, defaults);
          }
        });
    return source;
  }

  /** A listener may be defined anywhere, so also where it would pass for a cache. */
  private static List<HoconEntry> withoutListeners(List<HoconEntry> entries) {
    List<List<String>> definitions =
        entries.stream()
            .filter(entry -> entry.kind() == Kind.LIST && lastWord(entry).equals("listeners"))
            .flatMap(
                entry ->
                    entry.list().stream().map(p -> Values.parse(Hocon::path, p, entry.origin())))
            .distinct()
            .toList();
    return entries.stream()
        .filter(entry -> definitions.stream().noneMatch(path -> isInside(entry, path)))
        .toList();
  }

  private Layer translate(Map<String, HoconEntry> section, Map<String, HoconEntry> inherited) {
    var layer = new Layer();
    section.forEach((key, entry) -> translate(key, entry, layer));
    Map<String, HoconEntry> merged = new HashMap<>(inherited);
    merged.putAll(section);
    section.keySet().stream()
        .filter(key -> key.startsWith(LAZY))
        .sorted()
        .findFirst()
        .map(section::get)
        .ifPresent(
            entry ->
                layer.put(
                    Setting.EXPIRY_POLICY,
                    new Assigned<>(lazyExpiry(merged), entry.origin(), Stance.AS_IN_CAFFEINE)));
    // Naming a loader or a writer switches nothing on in Caffeine, as it does in our settings.
    HoconEntry loader = section.get("read-through.loader");
    if (loader != null && !merged.containsKey("read-through.enabled")) {
      layer.put(Setting.READ_THROUGH, false, loader.origin());
    }
    HoconEntry writer = section.get("write-through.writer");
    if (writer != null && !merged.containsKey("write-through.enabled")) {
      layer.put(Setting.WRITE_THROUGH, false, writer.origin());
    }
    return layer;
  }

  private void translate(String key, HoconEntry entry, Layer layer) {
    var target = new Target(entry, layer);
    switch (key) {
      case "key-type" -> target.set(Setting.KEY_TYPE, Values::typeName, "java.lang.Object");
      case "value-type" -> target.set(Setting.VALUE_TYPE, Values::typeName, "java.lang.Object");
      case "store-by-value.enabled" -> target.setFlag(Setting.STORE_BY_VALUE);
      case "read-through.enabled" -> target.setFlag(Setting.READ_THROUGH);
      case "write-through.enabled" -> target.setFlag(Setting.WRITE_THROUGH);
      case "monitoring.statistics" -> target.setFlag(Setting.STATISTICS);
      case "monitoring.management" -> target.setFlag(Setting.MANAGEMENT);
      case "read-through.loader" -> target.setClass(Setting.LOADER);
      case "write-through.writer" -> target.setClass(Setting.WRITER);
      case "policy.maximum.weigher" -> target.setClass(Setting.WEIGHER);
      case "policy.maximum.size" -> target.setBound(Setting.CAPACITY);
      case "policy.maximum.weight" -> target.setBound(Setting.MAX_WEIGHT);
      case "policy.eager-expiration.after-write" -> target.setTime(Setting.EXPIRE_AFTER_WRITE);
      case "policy.eager-expiration.after-access" -> target.setTime(Setting.EXPIRE_AFTER_ACCESS);
      case "policy.refresh.after-write" -> target.setTime(Setting.REFRESH_AFTER);
      case "policy.eager-expiration.variable" ->
          target.set(Unsupported.EXPIRY_CLASS.setting, unused -> NO_EXPIRY_CLASS, "");
      case "listeners" -> readListeners(entry, layer);
      // These make one policy together, which is read afterwards.
      case LAZY + "creation", LAZY + "update", LAZY + "access" -> warnIfNoUnit(entry);
      default -> objectTo(key, entry);
    }
  }

  /** Warns of or refuses the keys that have no counterpart. */
  private static void objectTo(String key, HoconEntry entry) {
    if (entry.isNull()) {
      return;
    }
    switch (key) {
      case "executor" ->
          Problems.warn(entry.origin(), "ignored. Use LruConfiguration.setExecutor in code");
      case "scheduler" ->
          Problems.warn(entry.origin(), "ignored: idle entries expire without one. Remove it");
      case "store-by-value.strategy" -> {
        if (!entry.text().equals(JAVA_COPIER)) {
          Problems.warn(
              entry.origin(),
              "ignored: copies follow Java serialization. Make keys and values Serializable");
        }
      }
      case "monitoring.native-statistics" -> {
        if (flag(entry)) {
          Problems.warn(
              entry.origin(), "ignored. Set monitoring.statistics, and read LruJCache.stats()");
        }
      }
      default -> throw new AssertionError(key);
    }
  }

  private record Target(HoconEntry entry, Layer layer) {
    <T> void set(Setting<T> setting, Function<String, T> parser, T ifNull) {
      T value = entry.isNull() ? ifNull : Values.parse(parser, entry.text(), entry.origin());
      layer.put(setting, value, entry.origin());
    }

    void setBound(Setting<Long> setting) {
      layer.put(
          setting,
          entry.isNull() ? Setting.UNBOUNDED : CaffeineValues.count(entry),
          entry.origin());
    }

    void setFlag(Setting<Boolean> setting) {
      layer.put(setting, flag(entry), entry.origin());
    }

    void setClass(Setting<String> setting) {
      set(setting, Values::className, Setting.NONE);
    }

    void setTime(Setting<Duration> setting) {
      Duration value = entry.isNull() ? Setting.NEVER : duration(entry);
      layer.put(setting, new Assigned<>(value, entry.origin(), Stance.AS_IN_CAFFEINE));
      warnIfNoUnit(entry);
    }
  }

  private void readListeners(HoconEntry entry, Layer layer) {
    List<String> paths = entry.isNull() ? List.of() : entry.list();
    List<ListenerSpec> specs =
        paths.stream()
            .map(path -> listeners.computeIfAbsent(path, unused -> listener(path, entry.origin())))
            .distinct()
            .toList();
    layer.put(Setting.LISTENERS, specs, entry.origin());
  }

  private ListenerSpec listener(String expression, String origin) {
    List<String> path = Values.parse(Hocon::path, expression, origin);
    Map<String, HoconEntry> parts = new HashMap<>();
    for (HoconEntry entry : hocon.below(path)) {
      if (entry.path().size() != path.size() + 1 || !LISTENER_KEYS.contains(lastWord(entry))) {
        Problems.warn(
            entry.origin(),
            "ignored, as Caffeine would ignore it. Did you mean "
                + Spelling.nearest(lastWord(entry), LISTENER_KEYS)
                + "?");
      } else if (!entry.isNull() && entry.kind() != Kind.BUILT_IN) {
        parts.put(lastWord(entry), entry);
      }
    }
    String type = className(parts.get("class"));
    if (type == null) {
      throw Problems.error(
          origin, "no listener is defined: add " + Problems.abridge(expression) + ".class");
    }
    return new ListenerSpec(
        type,
        className(parts.get("filter")),
        flag(parts.get("old-value-required")),
        flag(parts.get("synchronous")));
  }

  private static String lastWord(HoconEntry entry) {
    return entry.path().get(entry.path().size() - 1).toLowerCase(Locale.ROOT);
  }

  private static boolean isInside(HoconEntry entry, List<String> path) {
    return entry.path().size() >= path.size() && entry.path().subList(0, path.size()).equals(path);
  }
}
