package dev.recency.spring;

import dev.recency.jcache.settings.HostKey;
import dev.recency.jcache.settings.Setting;
import dev.recency.jcache.settings.Source;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.cache.CacheException;
import org.springframework.boot.origin.Origin;
import org.springframework.boot.origin.OriginLookup;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.Environment;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/**
 * Finds the {@code recency.} keys in Spring's environment. It reads the property sources itself,
 * since Boot's binder would drop the capitals and signs in a cache's name, and pass over a typo.
 */
final class EnvironmentKeys {
  private static final Pattern OURS = Pattern.compile("(?i)recency\\..*");

  /** Other variables that start with the name are left alone: a platform may well set some. */
  private static final Pattern VARIABLE =
      Pattern.compile("(?i)recency_(?:(default|cache|tune|shared)_(.+)|directory)");

  private static final Pattern LIST_INDEX = Pattern.compile("\\[\\d+]$");
  private static final Pattern BRACKETED_NAME =
      Pattern.compile("(?i)^(recency\\.(?:cache|tune))\\.?\\[(.*)](?=\\.[^.]*$)");

  private EnvironmentKeys() {}

  /** Returns the keys that count, the weakest first, with their placeholders resolved. */
  static List<HostKey> of(ConfigurableEnvironment environment) {
    Map<String, HostKey> strongest = new LinkedHashMap<>();
    for (PropertySource<?> source : environment.getPropertySources()) {
      if (source instanceof EnumerablePropertySource<?> listed) {
        read(listed).forEach(strongest::putIfAbsent);
      }
    }
    List<HostKey> keys = new ArrayList<>();
    strongest.values().forEach(key -> keys.add(resolved(key, environment)));
    Collections.reverse(keys);
    return keys;
  }

  private static Map<String, HostKey> read(EnumerablePropertySource<?> source) {
    Map<String, HostKey> found = new LinkedHashMap<>();
    for (String name : source.getPropertyNames()) {
      Matcher variable = VARIABLE.matcher(name);
      boolean isVariable = source instanceof SystemEnvironmentPropertySource && variable.matches();
      if (isVariable || OURS.matcher(name).matches()) {
        String key = isVariable ? fromVariable(variable) : fromProperty(name);
        Origin origin = OriginLookup.getOrigin(source, name);
        String place = origin == null ? source.getName() : origin.toString();
        var given =
            new HostKey(key, Objects.toString(source.getProperty(name), ""), place, isVariable);
        boolean isItem = LIST_INDEX.matcher(name).find();
        found.merge(
            key,
            given,
            (first, next) -> isItem ? with(first, first.value() + "," + next.value()) : first);
      }
    }
    return found;
  }

  private static String fromProperty(String name) {
    String key =
        BRACKETED_NAME.matcher(LIST_INDEX.matcher(name).replaceFirst("")).replaceFirst("$1.$2");
    int word = key.lastIndexOf('.') + 1;
    return key.substring(0, word) + setting(key.substring(word)).orElse(key.substring(word));
  }

  /** Takes the longest ending that is a setting, and what is before it for the cache's name. */
  private static String fromVariable(Matcher variable) {
    if (variable.group(1) == null) {
      return "recency." + Setting.DIRECTORY;
    }
    String scope = "recency." + variable.group(1).toLowerCase(Locale.ROOT) + ".";
    String rest = variable.group(2).toLowerCase(Locale.ROOT);
    if (scope.endsWith("default.") || scope.endsWith("shared.")) {
      return scope + setting(rest).orElse(rest.replace('_', '-'));
    }
    for (int end = rest.indexOf('_'); end >= 0; end = rest.indexOf('_', end + 1)) {
      Optional<String> setting = setting(rest.substring(end + 1));
      if (setting.isPresent()) {
        return scope + rest.substring(0, end) + "." + setting.get();
      }
    }
    return scope + rest.replace('_', '.');
  }

  /** Returns the setting that is spelled so in any of Boot's styles. */
  private static Optional<String> setting(String word) {
    return Setting.OF_A_CACHE.stream()
        .map(Setting::toString)
        .filter(setting -> Source.loosely(setting).equals(Source.loosely(word)))
        .findFirst();
  }

  private static HostKey resolved(HostKey key, Environment environment) {
    try {
      return with(key, environment.resolveRequiredPlaceholders(key.value()));
    } catch (IllegalArgumentException unresolved) {
      throw new CacheException(
          key.place() + ", " + key.key() + ": " + unresolved.getMessage(), unresolved);
    }
  }

  private static HostKey with(HostKey key, String value) {
    return new HostKey(key.key(), value, key.place(), key.isLoose());
  }
}
