package dev.recency.jcache.settings.ehcache;

import dev.recency.jcache.settings.Problems;
import dev.recency.jcache.settings.Setting;
import dev.recency.jcache.settings.Source;
import dev.recency.jcache.settings.Values;
import java.util.HashSet;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.cache.CacheException;

/** What the readers of both versions share while they read one file. */
final class Reading {
  private static final Pattern PLACEHOLDER = Pattern.compile("\\$\\{([^{}]++)}");
  private static final int LONGEST_VALUE = 1 << 16;

  private final Properties properties;

  /** A template is read for each of its caches, but is warned about once. */
  private final Set<Map.Entry<XmlElement, String>> warned = new HashSet<>();

  Reading(Properties properties) {
    this.properties = properties;
  }

  /** Replaces each {@code ${name}} that has a value. */
  String fill(String text, String origin) {
    var filled = new StringBuilder();
    Matcher placeholder = PLACEHOLDER.matcher(text);
    while (placeholder.find()) {
      String value = properties.getProperty(placeholder.group(1), placeholder.group());
      placeholder.appendReplacement(filled, Matcher.quoteReplacement(value));
      if (filled.length() > LONGEST_VALUE) {
        throw Problems.error(origin, "the value is too long once its properties are filled in");
      }
    }
    return placeholder.appendTail(filled).toString();
  }

  <T> T value(Function<String, T> parser, String text, String origin) {
    String filled = fill(text, origin);
    Matcher unset = PLACEHOLDER.matcher(filled);
    if (unset.find()) {
      String name = Problems.abridge(unset.group(1));
      throw Problems.error(origin, "the property " + name + " is not set. Pass -D" + name + "=...");
    }
    return Values.parse(parser, filled, origin);
  }

  /** Takes a directory for warm starts. One that is of no use fails no cache. */
  void directory(String path, XmlElement element, Source source) {
    try {
      source.manager.put(
          Setting.DIRECTORY,
          Setting.DIRECTORY.parse(value(text -> text, path, element.origin), element.origin));
    } catch (CacheException unusable) {
      Problems.LOG.log(
          System.Logger.Level.WARNING,
          unusable.getMessage()
              + " Until then, or unless recency.directory is set, caches start empty");
    }
  }

  void warn(XmlElement element, String problem) {
    if (warned.add(Map.entry(element, problem))) {
      Problems.warn(element.origin, problem);
    }
  }
}
