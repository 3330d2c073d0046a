package dev.recency.jcache.settings.caffeine;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigIncludeContext;
import com.typesafe.config.ConfigIncluder;
import com.typesafe.config.ConfigIncluderClasspath;
import com.typesafe.config.ConfigIncluderFile;
import com.typesafe.config.ConfigIncluderURL;
import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigOrigin;
import com.typesafe.config.ConfigParseOptions;
import com.typesafe.config.ConfigResolveOptions;
import com.typesafe.config.ConfigSyntax;
import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueFactory;
import com.typesafe.config.ConfigValueType;
import dev.recency.jcache.settings.Budget;
import dev.recency.jcache.settings.Problems;
import dev.recency.jcache.settings.SettingsFile;
import dev.recency.jcache.settings.caffeine.HoconEntry.Kind;
import java.io.File;
import java.net.URL;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * HOCON files as a flat list of entries. Only this class and {@link Growth} touch Typesafe Config.
 */
final class Hocon {
  /**
   * The tree of {@code a.User {}} and {@code a.User.roles {}} is that of the second alone, so each
   * empty block is given a member before parsing.
   */
  private static final Pattern EMPTY_BLOCK = Pattern.compile("\\{(?=(?:\\s++|#.*+|//.*+)*+})");

  private static final String EMPTY = "recency-empty-block";

  /** The origin of the defaults that left with Caffeine's jar, and that files still extend. */
  private static final String BUILT_IN = "Caffeine's defaults";

  private static final int DEEPEST_INCLUDE = 20;

  private final ConfigObject root;

  private Hocon(ConfigObject root) {
    this.root = root;
  }

  /** Merges system properties, the files and libraries' reference.conf, strongest first. */
  static Hocon parse(String name, List<SettingsFile> files, ClassLoader loader, Properties system) {
    var budget = new Budget(name);
    try {
      Config config =
          ConfigFactory.parseProperties(
              system, ConfigParseOptions.defaults().setOriginDescription("system properties"));
      if (Boolean.parseBoolean(system.getProperty("config.override_with_env_vars"))) {
        config = ConfigFactory.systemEnvironmentOverrides().withFallback(config);
      }
      for (SettingsFile file : files) {
        config = config.withFallback(parse(file, loader, 0, budget));
      }
      Config builtIn = builtIn();
      for (SettingsFile reference : SettingsFile.allOnClassPath("reference.conf", loader)) {
        config = config.withFallback(beyond(builtIn, parse(reference, loader, 0, budget)));
      }
      config = config.withFallback(builtIn);
      budget.spend(Growth.bytesOnceResolved(config.root()));
      // What cannot be resolved is an error only where it is read: the rest is someone else's.
      return new Hocon(
          config.resolve(ConfigResolveOptions.defaults().setAllowUnresolved(true)).root());
    } catch (ConfigException e) {
      throw Problems.error(
          name, "not valid HOCON: " + Problems.abridge("" + e.getMessage(), 1_000), e);
    } catch (StackOverflowError e) {
      throw Problems.error(name, "the blocks are nested too deeply to read");
    }
  }

  private static Config builtIn() {
    Map<String, @Nullable Object> values = new HashMap<>();
    for (String key : CaffeineSections.KEYS) {
      values.put("caffeine.jcache.default." + key, builtIn(key));
    }
    values.put("caffeine.jcache.listeners.example.class", null);
    values.put("caffeine.jcache.listeners.example.filter", null);
    values.put("caffeine.jcache.listeners.example.synchronous", false);
    values.put("caffeine.jcache.listeners.example.old-value-required", false);
    return ConfigFactory.parseMap(values, BUILT_IN);
  }

  private static @Nullable Object builtIn(String key) {
    if (key.endsWith("-type")) {
      return Object.class.getName();
    } else if (key.endsWith(".enabled") || key.startsWith("monitoring.")) {
      return false;
    } else if (key.startsWith(CaffeineValues.LAZY)) {
      return "eternal";
    } else if (key.endsWith(".strategy")) {
      return CaffeineReader.JAVA_COPIER;
    }
    return key.equals("listeners") ? List.of() : null;
  }

  /**
   * Drops what only repeats Caffeine's defaults, as its own file does if its jar is still there.
   */
  private static Config beyond(Config builtIn, Config reference) {
    Config rest = reference;
    for (String key : CaffeineSections.KEYS) {
      String path = "caffeine.jcache.default." + key;
      try {
        if (rest.hasPathOrNull(path)
            && (rest.getIsNull(path)
                ? builtIn.getIsNull(path)
                : builtIn.hasPath(path) && rest.getValue(path).equals(builtIn.getValue(path)))) {
          rest = rest.withoutPath(path);
        }
      } catch (ConfigException.NotResolved substitution) {
        // It is the application's own, and stays.
      }
    }
    return rest;
  }

  private static Config parse(SettingsFile file, ClassLoader loader, int depth, Budget budget) {
    budget.spend(Growth.bytesOnceParsed(file.text()));
    if (depth > DEEPEST_INCLUDE) {
      throw Problems.error(file.name(), "the files include one another. Remove one include");
    }
    var options =
        ConfigParseOptions.defaults()
            .setOriginDescription(file.name())
            .setIncluder(new Includer(file, loader, depth, budget));
    if (file.suffix().equals("properties")) {
      return ConfigFactory.parseString(file.text(), options.setSyntax(ConfigSyntax.PROPERTIES));
    }
    String text = EMPTY_BLOCK.matcher(file.text()).replaceAll("{ " + EMPTY + " = true ");
    return ConfigFactory.parseString(text, options.setSyntax(ConfigSyntax.CONF));
  }

  /** Returns the entries below a path, whose letter case does not matter, with full paths. */
  List<HoconEntry> below(List<String> path) {
    List<HoconEntry> entries = new ArrayList<>();
    collect(root, List.of(), path, entries);
    return entries;
  }

  private static void collect(
      ConfigValue value, List<String> path, List<String> wanted, List<HoconEntry> entries) {
    String place = place(value.origin());
    try {
      if (isListByIndex(value, path, wanted)) {
        entries.add(leaf(value.atKey("value").getList("value"), path, place));
      } else if (value instanceof ConfigObject object) {
        if (object.isEmpty() && path.size() > wanted.size()) {
          // All that was in it was optional, and is unset.
          entries.add(new HoconEntry(path, Kind.EMPTY_BLOCK, List.of(), place));
        }
        new TreeMap<>(object)
            .forEach(
                (key, child) -> {
                  boolean inside = path.size() >= wanted.size();
                  if (inside && key.equals(EMPTY)) {
                    entries.add(
                        new HoconEntry(path, Kind.EMPTY_BLOCK, List.of(), place(child.origin())));
                  } else if (inside || key.equalsIgnoreCase(wanted.get(path.size()))) {
                    var longer = Stream.concat(path.stream(), Stream.of(key)).toList();
                    collect(child, longer, wanted, entries);
                  }
                });
      } else if (path.size() > wanted.size()) {
        entries.add(leaf(value, path, place));
      }
    } catch (ConfigException.NotResolved e) {
      throw Problems.error(
          place + ", " + Problems.abridge(String.join(".", path)),
          "a ${substitution} has no value. Define it, or write ${?name} to make it optional",
          e);
    } catch (ConfigException e) {
      throw Problems.error(
          place + ", " + Problems.abridge(String.join(".", path)),
          Problems.abridge("" + e.getMessage()),
          e);
    }
  }

  /** Properties have no lists, so they write {@code listeners.0} and so on. */
  private static boolean isListByIndex(ConfigValue value, List<String> path, List<String> wanted) {
    return path.size() > wanted.size() + 1
        && path.get(path.size() - 1).equals("listeners")
        && value instanceof ConfigObject object
        && object.containsKey("0");
  }

  private static HoconEntry leaf(ConfigValue value, List<String> path, String place) {
    if (place.equals(BUILT_IN)) {
      return new HoconEntry(path, Kind.BUILT_IN, List.of(), place);
    }
    // Through getString, a number keeps its spelling: 1.000 does not turn into 1.
    if (value instanceof ConfigList) {
      return new HoconEntry(path, Kind.LIST, value.atKey("value").getStringList("value"), place);
    }
    return value.valueType() == ConfigValueType.NULL
        ? new HoconEntry(path, Kind.NULL, List.of(), place)
        : new HoconEntry(
            path, Kind.SCALAR, List.of(value.atKey("value").getString("value")), place);
  }

  private static String place(ConfigOrigin origin) {
    String name = origin.withLineNumber(-1).description();
    return origin.lineNumber() < 0 ? name : name + " line " + origin.lineNumber();
  }

  static List<String> path(String expression) {
    try {
      return ConfigUtil.splitPath(expression);
    } catch (ConfigException e) {
      throw new IllegalArgumentException("is not a path, such as listeners.audit", e);
    }
  }

  /** Reads a duration by HOCON's rules, which know fractions and more units than ours. */
  static Optional<Duration> duration(String text) {
    try {
      return Optional.of(ConfigValueFactory.fromAnyRef(text).atKey("value").getDuration("value"));
    } catch (ConfigException e) {
      return Optional.empty();
    }
  }

  /** Sends includes through {@link SettingsFile}, for its encodings, limit and ban on networks. */
  private record Includer(SettingsFile from, ClassLoader loader, int depth, Budget budget)
      implements ConfigIncluder, ConfigIncluderFile, ConfigIncluderURL, ConfigIncluderClasspath {
    private static final Pattern HAS_SCHEME = Pattern.compile("[A-Za-z][A-Za-z0-9+.-]++:");
    private static final List<String> SUFFIXES = List.of(".conf", ".json", ".properties");

    @Override
    public ConfigIncluder withFallback(ConfigIncluder fallback) {
      return this;
    }

    @Override
    public ConfigObject include(ConfigIncludeContext context, String what) {
      if (HAS_SCHEME.matcher(what).lookingAt()) {
        return load(context, what, SettingsFile::atUrl);
      }
      return load(
          context,
          what,
          path ->
              (path.startsWith("/") ? SettingsFile.onDisk(path) : from.sibling(path))
                  .or(() -> SettingsFile.onClassPath(path, loader)));
    }

    @Override
    public ConfigObject includeFile(ConfigIncludeContext context, File what) {
      return load(context, what.getPath(), SettingsFile::onDisk);
    }

    @Override
    public ConfigObject includeURL(ConfigIncludeContext context, URL what) {
      return load(context, what.toString(), SettingsFile::atUrl);
    }

    @Override
    public ConfigObject includeResources(ConfigIncludeContext context, String what) {
      return load(context, what, path -> SettingsFile.onClassPath(path, loader));
    }

    private ConfigObject load(
        ConfigIncludeContext context, String what, Function<String, Optional<SettingsFile>> open) {
      List<SettingsFile> files =
          (SUFFIXES.stream().anyMatch(what::endsWith)
                  ? Stream.of(what)
                  : SUFFIXES.stream().map(suffix -> what + suffix))
              .flatMap(path -> open.apply(path).stream())
              .toList();
      if (files.isEmpty() && !context.parseOptions().getAllowMissing()) {
        throw Problems.error(from.name(), "the required include " + what + " is missing");
      }
      Config config = ConfigFactory.empty();
      for (SettingsFile file : files) {
        config = config.withFallback(parse(file, loader, depth + 1, budget));
      }
      return config.root();
    }
  }
}
