package dev.recency.jcache.settings.discovery;

import dev.recency.jcache.settings.HostKey;
import dev.recency.jcache.settings.Problems;
import dev.recency.jcache.settings.Settings;
import dev.recency.jcache.settings.SettingsFile;
import dev.recency.jcache.settings.Source;
import dev.recency.jcache.settings.caffeine.CaffeineReader;
import dev.recency.jcache.settings.ehcache.EhcacheReader;
import dev.recency.jcache.settings.properties.PropertiesReader;
import java.lang.System.Logger.Level;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import javax.cache.CacheException;
import org.jspecify.annotations.Nullable;

/**
 * Gathers a manager's settings. It decides which file to read and with which reader, and points out
 * other providers' files that it did not read.
 */
public final class SettingsLoader {
  private static final String OURS = "recency.properties";
  private static final String EHCACHE = "ehcache.xml";
  private static final String CAFFEINE = "application.conf";

  private static final List<String> SPRINGS =
      List.of("application.properties", "application.yml", "application.yaml");

  private static final Pattern COMMENT_LINE = Pattern.compile("(?m)^\\h*+(#|//).*+");
  private static final Pattern OUR_KEY =
      Pattern.compile("(?im)^\\h*+recency(\\.|:[\\s{]*+)(default|cache|tune|shared)[.:\\[]");
  private static final Pattern CAFFEINE_SECTION =
      Pattern.compile("(?i)caffeine\"?\\s*+(\\.|[:=]?\\s*+\\{)\\s*+\"?jcache");
  private static final Pattern MAY_LEAD_TO_SECTION =
      Pattern.compile("(?i)\\b(include|caffeine)\\b");

  /** The foreign files that have been read or reported, by any manager. */
  private static final Set<String> ACCOUNTED_FOR = ConcurrentHashMap.newKeySet();

  private final ClassLoader loader;
  private final Properties given;
  private final Properties system;
  private final List<String> readByHost;
  private final List<SettingsFile> chosen = new ArrayList<>();

  private SettingsLoader(
      ClassLoader loader, Properties given, Properties system, List<String> readByHost) {
    this.readByHost = readByHost;
    this.loader = loader;
    this.given = given;
    this.system = system;
  }

  /**
   * Reads the three sources, weakest first.
   *
   * @param uri the manager's URI, or null if that is the provider's default
   * @throws CacheException with the place and the cause, if any is at fault
   */
  public static Settings load(
      @Nullable URI uri, ClassLoader loader, Properties given, Properties system) {
    var snapshot = (Properties) system.clone();
    Source source = new SettingsLoader(loader, given, snapshot, List.of()).read(uri);
    source.overlay(PropertiesReader.read(given, "the manager's properties"));
    source.overlay(PropertiesReader.read(snapshot, "system properties"));
    return new Settings(source);
  }

  /**
   * Reads the file and the manager's properties, and then a framework's keys, weakest first. Those
   * include the system properties and what Spring's own files say.
   */
  public static Settings load(
      @Nullable URI uri, ClassLoader loader, Properties given, List<HostKey> keys) {
    var system = (Properties) System.getProperties().clone();
    Source source = new SettingsLoader(loader, given, system, SPRINGS).read(uri);
    source.overlay(PropertiesReader.read(given, "the manager's properties"));
    keys.forEach(key -> source.overlay(PropertiesReader.read(key)));
    return new Settings(source);
  }

  /** Reads the file of a manager's URI, which is null for the provider's default. */
  private Source read(@Nullable URI uri) {
    Optional<Source> source =
        uri == null
            ? SettingsFile.onClassPath(OURS, loader).map(this::readFile).or(this::readApplication)
            : SettingsFile.of(uri, loader).map(this::readFile);
    List.of(EHCACHE, CAFFEINE, "application.json").forEach(this::reportIfUnread);
    SPRINGS.forEach(this::reportIfUnread);
    return source.orElseGet(Source::new);
  }

  private Source readFile(SettingsFile file) {
    chosen.add(file);
    if (file.text().isBlank()) {
      Problems.warn(file.name(), "the file is empty, so it sets nothing");
    }
    return switch (file.suffix()) {
      case "xml" -> EhcacheReader.read(file, placeholders());
      case "conf" -> readCaffeine(file);
      default -> PropertiesReader.read(file);
    };
  }

  private Source readCaffeine(SettingsFile file) {
    Optional<Source> source = CaffeineReader.read(List.of(file), loader, system);
    if (source.isEmpty() && !withoutComments(file).isBlank()) {
      throw Problems.error(
          file.name(),
          "there is no cache or default under caffeine.jcache, so nothing would be set."
              + " Keys that start with 'recency.' belong in a .properties file");
    }
    return source.orElseGet(Source::new);
  }

  private Properties placeholders() {
    var merged = new Properties(given);
    merged.putAll(system);
    return merged;
  }

  /** Finds the file that Caffeine would have used, which may well be only some other library's. */
  private Optional<Source> readApplication() {
    List<SettingsFile> files = applicationFiles();
    Optional<Source> source = Optional.empty();
    if (files.stream().anyMatch(file -> mentions(file, CAFFEINE_SECTION))) {
      source = CaffeineReader.read(files, loader, system);
    } else if (files.stream().anyMatch(file -> mentions(file, MAY_LEAD_TO_SECTION))
        && CaffeineReader.isAvailable()
        && parses(files)) {
      source = CaffeineReader.read(files, loader, system);
    }
    source.ifPresent(unused -> chosen.addAll(files));
    return source;
  }

  private boolean parses(List<SettingsFile> files) {
    try {
      CaffeineReader.checkSyntax(files, loader, system);
      return true;
    } catch (CacheException e) {
      Problems.warn(files.get(0).name(), "not searched for caffeine.jcache: " + e.getMessage());
      return false;
    }
  }

  /** These two properties are how Typesafe Config is told to take another file. */
  private List<SettingsFile> applicationFiles() {
    String path = system.getProperty("config.file");
    return path != null
        ? SettingsFile.onDisk(path).stream().toList()
        : SettingsFile.allOnClassPath(system.getProperty("config.resource", CAFFEINE), loader);
  }

  private void reportIfUnread(String name) {
    try {
      SettingsFile.onClassPath(name, loader)
          .filter(
              file ->
                  name.equals(EHCACHE)
                      || mentions(file, CAFFEINE_SECTION)
                      || mentions(file, OUR_KEY))
          .filter(file -> ACCOUNTED_FOR.add(file.name()) && !readByHost.contains(name))
          // One file has many URLs, so compare what is in it.
          .filter(file -> chosen.stream().noneMatch(read -> read.text().equals(file.text())))
          .ifPresent(
              file ->
                  Problems.warn(
                      file.name(),
                      "this file is on the class path, but its cache settings are not read. "
                          + (!mentions(file, OUR_KEY)
                                  && (name.equals(EHCACHE) || name.equals(CAFFEINE))
                              ? "To use it, give the manager the URI classpath:" + name
                              : "Move them to "
                                  + OURS
                                  + (SPRINGS.contains(name)
                                      ? ", or add recency-spring-boot-starter"
                                      : ""))));
    } catch (CacheException e) {
      Problems.LOG.log(Level.DEBUG, "Could not look into " + name + ", which is not in use", e);
    }
  }

  private static boolean mentions(SettingsFile file, Pattern pattern) {
    return pattern.matcher(withoutComments(file)).find();
  }

  private static String withoutComments(SettingsFile file) {
    return COMMENT_LINE.matcher(file.text()).replaceAll("");
  }
}
