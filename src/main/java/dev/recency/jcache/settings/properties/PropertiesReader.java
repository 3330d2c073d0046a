package dev.recency.jcache.settings.properties;

import dev.recency.jcache.settings.Budget;
import dev.recency.jcache.settings.HostKey;
import dev.recency.jcache.settings.Layer;
import dev.recency.jcache.settings.Problems;
import dev.recency.jcache.settings.Setting;
import dev.recency.jcache.settings.SettingsFile;
import dev.recency.jcache.settings.Source;
import dev.recency.jcache.settings.Spelling;
import dev.recency.jcache.settings.Text;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import javax.cache.CacheException;

/** Reads {@code recency.} keys, from a file or from {@link Properties}. */
public final class PropertiesReader {
  private static final String ROOT = "recency.";
  private static final String DEFAULT = ROOT + "default.";
  private static final String CACHE = ROOT + "cache.";
  private static final String TUNE = ROOT + "tune.";

  /** What a key takes in the model, with the cache that it may declare. */
  private static final int BYTES_PER_KEY = 800;

  /** What other providers call a setting, where no spelling is near enough to find it. */
  private static final Map<String, Setting<?>> SYNONYMS =
      Map.of(
          "size", Setting.CAPACITY,
          "max-size", Setting.CAPACITY,
          "maximum-size", Setting.CAPACITY,
          "max-entries", Setting.CAPACITY,
          "heap", Setting.CAPACITY,
          "ttl", Setting.EXPIRE_AFTER_WRITE,
          "time-to-live", Setting.EXPIRE_AFTER_WRITE,
          "tti", Setting.EXPIRE_AFTER_ACCESS,
          "time-to-idle", Setting.EXPIRE_AFTER_ACCESS,
          "stats", Setting.STATISTICS);

  private final Source source = new Source();
  private final Budget budget;
  private boolean sawOurKey;

  private PropertiesReader(String name) {
    budget = new Budget(name);
  }

  /** Reads properties; {@code place} says in messages which they are. */
  public static Source read(Properties properties, String place) {
    Map<String, String> entries = new TreeMap<>();
    for (String key : properties.stringPropertyNames()) {
      entries.put(key, properties.getProperty(key, ""));
    }
    // Frameworks put numbers and classes into Properties, and the method above skips those.
    properties.forEach(
        (key, value) -> {
          if (key instanceof String name && isOurs(name)) {
            entries.put(name, value instanceof Class<?> type ? type.getTypeName() : "" + value);
          }
        });
    var reader = new PropertiesReader(place);
    entries.forEach((key, value) -> reader.accept(key, value, place));
    return reader.source;
  }

  /** Reads one key. */
  public static Source read(HostKey given) {
    var reader = new PropertiesReader(given.place());
    reader.accept(given.key(), given.value(), given.place());
    if (given.isLoose()) {
      reader.source.loosen();
    }
    return reader.source;
  }

  /** Hands the JDK's parser one entry at a time, since it reports neither lines nor repeats. */
  public static Source read(SettingsFile file) {
    var reader = new PropertiesReader(file.name());
    boolean sawEntry = false;
    int number = 0;
    for (Iterator<String> lines = file.text().lines().iterator(); lines.hasNext(); ) {
      String line = lines.next().replace('\u00A0', ' ');
      String place = file.at(++number);
      String start = Text.trim(line);
      if (start.isEmpty() || start.startsWith("#") || start.startsWith("!")) {
        continue;
      }
      // A stray space after a backslash is forgiven only in our own entries.
      UnaryOperator<String> tidy = isOurs(start) ? Text::trim : String::stripLeading;
      var entry = new StringBuilder(tidy.apply(line));
      while (continues(entry) && lines.hasNext()) {
        entry.append('\n').append(tidy.apply(lines.next()));
        number++;
      }
      reader.acceptEntry(entry.toString(), place);
      sawEntry = true;
    }
    if (sawEntry && !reader.sawOurKey) {
      throw Problems.error(
          file.name(),
          "no key starts with 'recency.', so nothing would be set."
              + " Write keys such as recency.default.capacity or recency.cache.NAME.capacity");
    }
    return reader.source;
  }

  private static boolean continues(CharSequence entry) {
    int index = entry.length();
    while (index > 0 && entry.charAt(index - 1) == '\\') {
      index--;
    }
    return (entry.length() - index) % 2 == 1;
  }

  private void acceptEntry(String entry, String place) {
    var parsed = new Properties();
    try {
      parsed.load(new StringReader(entry));
    } catch (IOException | IllegalArgumentException e) {
      if (isOurs(entry)) {
        throw Problems.error(
            place, Problems.quote(entry) + " has a broken escape. Double each backslash", e);
      }
    }
    parsed.forEach((key, value) -> accept((String) key, (String) value, place));
  }

  private void accept(String rawKey, String value, String place) {
    if (!isOurs(rawKey)) {
      return;
    }
    sawOurKey = true;
    String key = Text.trim(rawKey);
    String origin = place + ", " + Problems.abridge(key);
    int lastDot = key.lastIndexOf('.');
    String scope = key.substring(0, lastDot + 1);
    String word = key.substring(lastDot + 1);
    budget.spend(
        BYTES_PER_KEY
            + origin.length()
            + (word.equalsIgnoreCase("listeners") ? 50.0 : 2) * value.length());
    Optional<Setting<?>> ofManager = named(key.substring(ROOT.length()), Setting.OF_THE_MANAGER);
    Setting<?> setting =
        ofManager
            .or(() -> named(word, Setting.OF_A_CACHE))
            .orElseThrow(() -> unknown(key, value, origin));
    if (ofManager.isPresent()) {
      put(source.manager, setting, value, origin);
    } else if (scope.equalsIgnoreCase(DEFAULT)) {
      put(source.defaults, setting, value, origin);
    } else if (startsWith(scope, CACHE) && lastDot > CACHE.length()) {
      put(layerOf(key.substring(CACHE.length(), lastDot), origin), setting, value, origin);
    } else if (startsWith(scope, TUNE) && lastDot > TUNE.length()) {
      put(tuned(key.substring(TUNE.length(), lastDot), origin), setting, value, origin);
    } else {
      throw unknown(key, value, origin);
    }
  }

  private static Optional<Setting<?>> named(String word, List<Setting<?>> settings) {
    return settings.stream()
        .filter(setting -> setting.toString().equalsIgnoreCase(word))
        .findFirst();
  }

  private Layer layerOf(String name, String origin) {
    Layer layer = tuned(name, origin);
    if (name.endsWith("*")) {
      return layer;
    }
    source.declaringKeys.putIfAbsent(name, origin);
    return source.declare(name);
  }

  private Layer tuned(String name, String origin) {
    boolean isPattern = name.endsWith("*");
    String literal = isPattern ? name.substring(0, name.length() - 1) : name;
    if (literal.contains("*")) {
      Problems.warn(origin, "only a star at the end of a name is a wildcard; this one is a star");
    }
    return isPattern ? source.pattern(literal) : source.tune(literal);
  }

  private static <T> void put(Layer layer, Setting<T> setting, String value, String origin) {
    layer.putOnce(setting, setting.parse(value, origin));
  }

  private static CacheException unknown(String key, String value, String origin) {
    if ((startsWith(key, CACHE) || startsWith(key, TUNE)) && value.contains("=")) {
      return Problems.error(
          origin,
          "unknown key. In a file, put a backslash before each space, colon or equals sign"
              + " in a cache's name");
    }
    return Problems.error(origin, "unknown key. Did you mean " + nearestKey(key) + "?");
  }

  private static String nearestKey(String key) {
    int lastDot = key.lastIndexOf('.');
    String word = key.substring(lastDot + 1).toLowerCase(Locale.ROOT);
    Setting<?> synonym = SYNONYMS.get(word);
    String setting =
        synonym != null
            ? synonym.toString()
            : Spelling.nearest(word, Setting.OF_A_CACHE.stream().map(Setting::toString).toList());
    List<String> keys = new ArrayList<>(List.of(DEFAULT + setting));
    if (lastDot > ROOT.length()) {
      // The word after the root is either a misspelt "cache" or "tune", or the start of a name.
      String middle = key.substring(ROOT.length(), lastDot);
      String name = middle.substring(middle.indexOf('.') + 1);
      boolean isMissing = name.isEmpty() || middle.matches("(?i)cache|tune");
      String scope = middle.toLowerCase(Locale.ROOT).matches("tun[^.]*\\..*|tune") ? TUNE : CACHE;
      keys.add(scope + (isMissing ? "NAME" : name) + "." + setting);
      keys.add(CACHE + middle + "." + setting);
    }
    if (synonym == null && !setting.equals(word)) {
      Setting.OF_THE_MANAGER.forEach(ofManager -> keys.add(ROOT + ofManager));
    }
    String meant = synonym == null ? key : key.substring(0, lastDot + 1) + synonym;
    return Problems.abridge(Spelling.nearest(meant, keys));
  }

  private static boolean isOurs(String key) {
    return startsWith(Text.trim(key), ROOT);
  }

  private static boolean startsWith(String text, String prefix) {
    return text.regionMatches(true, 0, prefix, 0, prefix.length());
  }
}
