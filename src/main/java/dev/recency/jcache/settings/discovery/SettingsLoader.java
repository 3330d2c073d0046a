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

  private static final Pattern OUR_KEY =
      Pattern.compile(
          "(?im)^\\h*+recency(\\.|:[\\s{]*+)((default|cache|tune|shared)[.:\\[]|directory\\b)");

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
      case "conf", "json" -> readCaffeine(file);
      default ->
          CaffeineSources.hasSection(file) && !mentions(file, OUR_KEY)
              ? readCaffeine(file)
              : PropertiesReader.read(file);
    };
  }

  private Source readCaffeine(SettingsFile file) {
    Optional<Source> source = CaffeineReader.read(file.name(), List.of(file), loader, system);
    if (source.isEmpty() && !CaffeineSources.withoutComments(file).isBlank()) {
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

  private Optional<Source> readApplication() {
    var sources = new CaffeineSources(loader, system);
    Optional<Source> source = sources.read();
    source.ifPresent(unused -> chosen.addAll(sources.files));
    return source;
  }

  private void reportIfUnread(String name) {
    try {
      SettingsFile.onClassPath(name, loader)
          .filter(
              file ->
                  name.equals(EHCACHE)
                      || CaffeineSources.hasSection(file)
                      || mentions(file, OUR_KEY))
          .filter(file -> ACCOUNTED_FOR.add(file.name()) && !readByHost.contains(name))
          // One file has many URLs, so compare what is in it.
          .filter(
              file ->
                  isForStarter(name, file)
                      || chosen.stream().noneMatch(read -> read.text().equals(file.text())))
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

  /** Caffeine's keys in such a file may have been read, but ours were not. */
  private boolean isForStarter(String name, SettingsFile file) {
    return SPRINGS.contains(name) && CaffeineSources.hasSection(file) && mentions(file, OUR_KEY);
  }

  private static boolean mentions(SettingsFile file, Pattern pattern) {
    return pattern.matcher(CaffeineSources.withoutComments(file)).find();
  }
}
