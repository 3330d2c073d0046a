package dev.recency.jcache.settings;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.recency.jcache.LruCachingProvider;
import dev.recency.jcache.LruConfiguration;
import dev.recency.jcache.LruJCache;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.configuration.Configuration;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.spi.CachingProvider;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a provider, a folder that is on its class path, and what was logged. */
abstract class Sandbox {
  private static final Logger LOG = Logger.getLogger("dev.recency");

  @TempDir Path folder;
  URLClassLoader loader;
  final CachingProvider provider = new LruCachingProvider();

  private final AtomicLong now = new AtomicLong();
  private final List<String> systemKeys = new ArrayList<>();
  private final List<LogRecord> records = new CopyOnWriteArrayList<>();
  private final Handler handler =
      new Handler() {
        @Override
        public void publish(LogRecord logged) {
          records.add(logged);
        }

        @Override
        public void flush() {}

        @Override
        public void close() {}
      };

  @BeforeEach
  void open() throws IOException {
    loader = new URLClassLoader(new URL[] {folder.toUri().toURL()}, getClass().getClassLoader());
    Parts.CALLS.clear();
    LOG.setLevel(Level.ALL);
    LOG.setUseParentHandlers(false);
    LOG.addHandler(handler);
  }

  @AfterEach
  void close() throws IOException {
    systemKeys.forEach(System::clearProperty);
    LOG.removeHandler(handler);
    LOG.setUseParentHandlers(true);
    LOG.setLevel(null);
    provider.close();
    loader.close();
  }

  List<String> warnings() {
    return logged(Level.WARNING);
  }

  List<String> logged(Level level) {
    return records.stream()
        .filter(logged -> logged.getLevel().equals(level))
        .map(LogRecord::getMessage)
        .toList();
  }

  void system(String key, String value) {
    systemKeys.add(key);
    System.setProperty(key, value);
  }

  URI write(String name, String text) {
    return write(name, text.getBytes(UTF_8));
  }

  URI write(String name, byte[] bytes) {
    try {
      Path file = folder.resolve(name);
      Files.createDirectories(file.getParent());
      return Files.write(file, bytes).toUri();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Opens a manager, with the given lines as its properties. */
  CacheManager manager(URI uri, String... lines) {
    var properties = new Properties();
    try {
      properties.load(new StringReader(String.join("\n", lines)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return provider.getCacheManager(uri, loader, properties);
  }

  CacheManager defaultManager() {
    return manager(provider.getDefaultURI());
  }

  CacheManager properties(String... lines) {
    return manager(write("test.properties", String.join("\n", lines)));
  }

  /** Returns a configuration that sets nothing but the clock that {@link #advance} moves. */
  LruConfiguration<Object, Object> clocked() {
    return new LruConfiguration<>().setClock(now::get);
  }

  void advance(Duration time) {
    now.addAndGet(time.toNanos());
  }

  /** Runs the clock on, and returns whether the entry "k" has just so long left. */
  boolean livesFor(Cache<Object, Object> cache, Duration time) {
    advance(time.minusMillis(1));
    boolean lived = cache.containsKey("k");
    advance(Duration.ofMillis(2));
    return lived && !cache.containsKey("k");
  }

  /** Puts so many entries of about a kilobyte, and returns how many the cache then has. */
  static long fill(Cache<Object, Object> cache, int count) {
    for (int key = 0; key < count; key++) {
      cache.put(key, new byte[1_000]);
    }
    return cache.unwrap(LruJCache.class).size();
  }

  record Limits(long capacity, Duration afterWrite, Duration afterAccess) {}

  static Limits limits(LruConfiguration<?, ?> configuration) {
    return new Limits(
        configuration.getCapacity(),
        configuration.getExpireAfterWrite(),
        configuration.getExpireAfterAccess());
  }

  static Limits limits(long capacity, String afterWrite, String afterAccess) {
    return new Limits(capacity, duration(afterWrite), duration(afterAccess));
  }

  private static Duration duration(String text) {
    return text.equals("never") ? null : Duration.parse(text);
  }

  static LruConfiguration<?, ?> declared(CacheManager manager, String name) {
    return effective(manager.getCache(name));
  }

  static LruConfiguration<?, ?> created(CacheManager manager, String name) {
    return created(manager, name, new MutableConfiguration<>());
  }

  static <K, V> LruConfiguration<K, V> created(
      CacheManager manager, String name, Configuration<K, V> configuration) {
    return effective(manager.createCache(name, configuration));
  }

  @SuppressWarnings("unchecked")
  static <K, V> LruConfiguration<K, V> effective(Cache<K, V> cache) {
    return cache.getConfiguration(LruConfiguration.class);
  }
}
