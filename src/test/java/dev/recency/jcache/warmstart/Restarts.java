package dev.recency.jcache.warmstart;

import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.jcache.LruCachingProvider;
import dev.recency.jcache.LruConfiguration;
import dev.recency.jcache.LruJCache;
import dev.recency.testing.Log;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Stream;
import javax.cache.Cache;
import javax.cache.CacheManager;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a directory, and managers on it that stand for the runs of an application. */
abstract class Restarts {
  @RegisterExtension final Log log = new Log();
  @TempDir Path directory;

  private final List<CacheManager> runs = new ArrayList<>();

  @AfterEach
  void closeAll() {
    runs.forEach(CacheManager::close);
  }

  static CacheManager open(Object directory, ClassLoader loader) {
    var properties = new Properties();
    properties.setProperty("recency.directory", directory.toString());
    return new LruCachingProvider().getCacheManager(URI.create("urn:run"), loader, properties);
  }

  static LruConfiguration<Object, Object> warm() {
    return new LruConfiguration<>().setWarmStart(true);
  }

  @SuppressWarnings("unchecked")
  static LruJCache<Object, Object> create(
      CacheManager manager, String name, LruConfiguration<Object, Object> configuration) {
    return manager.createCache(name, configuration).unwrap(LruJCache.class);
  }

  CacheManager run(ClassLoader loader) {
    CacheManager manager = open(directory, loader);
    runs.add(manager);
    return manager;
  }

  LruJCache<Object, Object> start(LruConfiguration<Object, Object> configuration) {
    return create(run(null), "a", configuration);
  }

  LruJCache<Object, Object> start() {
    return start(warm());
  }

  /** Runs a cache that saves these entries, and returns its file. */
  Path save(Map<?, ?> entries) {
    try (LruJCache<Object, Object> cache = start()) {
      cache.putAll(entries);
    }
    return savedFile();
  }

  Path savedFile() {
    assertThat(files()).singleElement().asString().endsWith(".warm");
    return files().get(0);
  }

  List<Path> files() {
    try (Stream<Path> files = Files.list(directory)) {
      return files.toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static Map<Object, Object> contents(Cache<Object, Object> cache) {
    Map<Object, Object> contents = new HashMap<>();
    cache.forEach(entry -> contents.put(entry.getKey(), entry.getValue()));
    return contents;
  }
}
