package dev.recency.jcache.settings.discovery;

import dev.recency.jcache.settings.Problems;
import dev.recency.jcache.settings.SettingsFile;
import dev.recency.jcache.settings.Source;
import dev.recency.jcache.settings.caffeine.CaffeineReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.cache.CacheException;

/**
 * Finds what Caffeine would read for its default manager. Those files may well be only some other
 * library's, so a fault in them is an error only if they are seen to be about caches.
 */
final class CaffeineSources {
  private static final List<String> APPLICATION =
      List.of("application.conf", "application.json", "application.properties");
  private static final String PREFIX = "caffeine.jcache.";

  private static final Pattern COMMENT_LINE = Pattern.compile("(?m)^\\h*+(#|//).*+");
  private static final Pattern SECTION =
      Pattern.compile("(?i)caffeine\"?\\s*+(\\.|[:=]?\\s*+\\{)\\s*+\"?jcache");
  private static final Pattern MAY_LEAD_TO_SECTION =
      Pattern.compile("(?i)\\b(include|caffeine)\\b");

  /** The application's own, strongest first. */
  final List<SettingsFile> files = new ArrayList<>();

  private final ClassLoader loader;
  private final Properties system;

  CaffeineSources(ClassLoader loader, Properties system) {
    this.loader = loader;
    this.system = system;
  }

  static boolean hasSection(SettingsFile file) {
    return SECTION.matcher(withoutComments(file)).find();
  }

  static String withoutComments(SettingsFile file) {
    return COMMENT_LINE.matcher(file.text()).replaceAll("");
  }

  Optional<Source> read() {
    findFiles();
    Optional<SettingsFile> own = files.stream().filter(CaffeineSources::hasSection).findFirst();
    Optional<String> name = own.map(SettingsFile::name).or(this::otherSource);
    if (name.isEmpty()) {
      return readIfTheyParse();
    } else if (CaffeineReader.isAvailable()
        || own.filter(file -> file.suffix().equals("conf")).isPresent()) {
      return CaffeineReader.read(name.get(), files, loader, system);
    }
    Problems.warn(
        name.get(),
        "caffeine.jcache is not read, since that needs Typesafe Config. Add the dependency com.typesafe:config");
    return Optional.empty();
  }

  /** Three properties tell Typesafe Config to take another file. Without it they mean nothing. */
  private void findFiles() {
    String path = system.getProperty("config.file");
    String resource = system.getProperty("config.resource");
    String url = system.getProperty("config.url");
    if (path != null) {
      require(SettingsFile.onDisk(path).stream().toList(), "config.file", path);
    } else if (resource != null) {
      require(SettingsFile.allOnClassPath(resource, loader), "config.resource", resource);
    } else if (url != null && url.matches("(?i)(jar:)?file:.*")) {
      require(SettingsFile.atUrl(url).stream().toList(), "config.url", url);
    } else {
      if (url != null && CaffeineReader.isAvailable()) {
        Problems.warn(
            "system properties, config.url",
            "not searched for caffeine.jcache: settings are never fetched over a network");
      }
      files.addAll(SettingsFile.allOnClassPath(APPLICATION.get(0), loader));
      APPLICATION.stream().skip(1).flatMap(this::withSection).forEach(files::add);
    }
  }

  private void require(List<SettingsFile> found, String property, String name) {
    if (found.isEmpty() && CaffeineReader.isAvailable()) {
      throw Problems.error(
          "system properties, " + property,
          "there is no file " + Problems.quote(name) + ". Check the path, or remove the property");
    }
    files.addAll(found);
  }

  private Optional<String> otherSource() {
    return system.stringPropertyNames().stream().anyMatch(key -> key.startsWith(PREFIX))
        ? Optional.of("system properties")
        : withSection("reference.conf").map(SettingsFile::name).findFirst();
  }

  private Stream<SettingsFile> withSection(String resource) {
    try {
      return SettingsFile.allOnClassPath(resource, loader).stream()
          .filter(CaffeineSources::hasSection);
    } catch (CacheException e) {
      Problems.LOG.log(System.Logger.Level.DEBUG, "Could not look into " + resource, e);
      return Stream.empty();
    }
  }

  private Optional<Source> readIfTheyParse() {
    if (files.stream().noneMatch(file -> MAY_LEAD_TO_SECTION.matcher(withoutComments(file)).find())
        || !CaffeineReader.isAvailable()) {
      return Optional.empty();
    }
    String name = files.get(0).name();
    try {
      CaffeineReader.checkSyntax(name, files, loader, system);
    } catch (CacheException e) {
      Problems.warn(name, "not searched for caffeine.jcache: " + e.getMessage());
      return Optional.empty();
    }
    return CaffeineReader.read(name, files, loader, system);
  }
}
