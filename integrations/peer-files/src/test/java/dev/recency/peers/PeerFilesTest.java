package dev.recency.peers;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.benmanes.caffeine.jcache.spi.CaffeineCachingProvider;
import dev.recency.jcache.LruCachingProvider;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.expiry.CreatedExpiryPolicy;
import javax.cache.expiry.Duration;
import javax.cache.spi.CachingProvider;
import org.ehcache.jsr107.EhcacheCachingProvider;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The providers take turns with each file, since they would register MBeans of the same names. */
class PeerFilesTest {
  private static final Path FIXTURES = Path.of("src/test/resources/files");

  private static final Pattern EHCACHE_2 = Pattern.compile("<ehcache[\\s>]");

  private final CachingProvider recency = new LruCachingProvider();

  @BeforeAll
  static void setThePlaceholder() {
    System.setProperty("peers.size", "12");
  }

  @AfterEach
  void close() {
    recency.close();
  }

  static List<Path> files() throws IOException {
    return files(false);
  }

  static List<Path> ehcache2Files() throws IOException {
    return files(true);
  }

  private static List<Path> files(boolean ofEhcache2) throws IOException {
    List<Path> chosen = new ArrayList<>();
    try (var files =
        Files.newDirectoryStream(Path.of(System.getProperty("peer.files", FIXTURES.toString())))) {
      for (Path file : files) {
        if (EHCACHE_2.matcher(Files.readString(file, ISO_8859_1)).find() == ofEhcache2) {
          chosen.add(file);
        }
      }
    }
    return chosen.stream().sorted().toList();
  }

  @ParameterizedTest(allowZeroInvocations = true)
  @MethodSource("ehcache2Files")
  void cachesAreTheSameAsInEhcache2(Path file) {
    var peer = new net.sf.ehcache.CacheManager(file.toString());
    try (CacheManager ours = open(recency, file)) {
      assertThat(ours.getCacheNames()).containsExactlyInAnyOrder(peer.getCacheNames());
      if (peer.getConfiguration().getDefaultCacheConfiguration() != null) {
        peer.addCache("created");
        ours.createCache("created", new MutableConfiguration<>().setStoreByValue(false));
      }
      for (String name : peer.getCacheNames()) {
        Traits traits = Traits.ofRecency(ours.getCache(name));
        var theirs = peer.getEhcache(name).getCacheConfiguration();
        assertThat(traits.limits()).as(name).isEqualTo(Traits.ofEhcache2(peer.getEhcache(name)));
        assertThat(traits.jsr107().byValue())
            .as(name)
            .isEqualTo(theirs.isCopyOnRead() || theirs.isCopyOnWrite());
      }
    } finally {
      peer.shutdown();
    }
  }

  @ParameterizedTest(allowZeroInvocations = true)
  @MethodSource("files")
  void declaredCachesAreTheSameAsInThePeer(Path file) {
    Map<String, Traits> ours = new TreeMap<>();
    try (CacheManager manager = open(recency, file)) {
      manager
          .getCacheNames()
          .forEach(name -> ours.put(name, Traits.ofRecency(manager.getCache(name))));
    }

    assertThat(ours).isNotEmpty();
    try (CacheManager peer = open(peerOf(file), file)) {
      // Caffeine lists only the caches that have been asked for.
      assertThat(ours.keySet()).containsAll(peer.getCacheNames());
      ours.forEach(
          (name, traits) ->
              assertThat(traits).as(name).isEqualTo(traitsIn(file).apply(peer.getCache(name))));
    }
  }

  @ParameterizedTest(allowZeroInvocations = true)
  @MethodSource("files")
  void cachesThatCodeCreatesAreTheSameAsInThePeer(Path file) {
    Map<String, MutableConfiguration<Object, Object>> configurations =
        Map.of(
            "created",
            new MutableConfiguration<>(),
            "created-with-mapping",
            new MutableConfiguration<>().setStatisticsEnabled(true),
            "created-with-policy",
            new MutableConfiguration<>()
                .setStoreByValue(false)
                .setManagementEnabled(true)
                .setExpiryPolicyFactory(CreatedExpiryPolicy.factoryOf(Duration.FIVE_MINUTES)));

    configurations.forEach(
        (name, configuration) -> {
          Traits ours;
          try (CacheManager manager = open(recency, file)) {
            ours = Traits.ofRecency(manager.createCache(name, configuration));
          }
          try (CacheManager peer = open(peerOf(file), file)) {
            assertThat(ours)
                .as(name)
                .isEqualTo(traitsIn(file).apply(peer.createCache(name, configuration)));
          }
        });
  }

  @Test
  void aWeigherOfCaffeinesBoundsTheCache() {
    Cache<Object, Object> cache =
        open(recency, FIXTURES.resolve("features.conf")).getCache("weighted");

    for (String key : List.of("a", "b", "c")) {
      cache.put(key, "four");
    }

    assertThat(cache).extracting(Cache.Entry::getKey).containsExactlyInAnyOrder("b", "c");
  }

  @Test
  void aWeigherOfCaffeinesWithoutCaffeineIsRefusedWithTheRemedy() throws IOException {
    URL[] application = {Parts.class.getProtectionDomain().getCodeSource().getLocation()};
    try (var withoutCaffeine =
        new URLClassLoader(application, ClassLoader.getPlatformClassLoader())) {
      CacheManager manager =
          recency.getCacheManager(FIXTURES.resolve("features.conf").toUri(), withoutCaffeine);

      assertThatThrownBy(() -> manager.getCache("weighted"))
          .hasMessageContainingAll(
              "'weighted'", "features.conf line", "Implement dev.recency.Weigher");
    }
  }

  private static CacheManager open(CachingProvider provider, Path file) {
    return provider.getCacheManager(file.toUri(), PeerFilesTest.class.getClassLoader());
  }

  private static CachingProvider peerOf(Path file) {
    return isEhcache(file) ? new EhcacheCachingProvider() : new CaffeineCachingProvider();
  }

  private static Function<Cache<Object, Object>, Traits> traitsIn(Path file) {
    return isEhcache(file) ? Traits::ofEhcache : Traits::ofCaffeine;
  }

  private static boolean isEhcache(Path file) {
    return file.toString().endsWith(".xml");
  }
}
