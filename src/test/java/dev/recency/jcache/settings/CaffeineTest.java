package dev.recency.jcache.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.recency.jcache.LruCachingProvider;
import java.io.IOException;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.time.Duration;
import java.util.Properties;
import javax.cache.Cache;
import javax.cache.CacheException;
import javax.cache.CacheManager;
import javax.cache.expiry.CreatedExpiryPolicy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a comparison with Caffeine itself, in integrations/peer-files, cannot show. */
class CaffeineTest extends Sandbox {
  private CacheManager caffeine(String body, String... properties) {
    String text = "caffeine.jcache {\n" + body.replace("PARTS", Parts.class.getName()) + "\n}";
    return manager(write("test.conf", text), properties);
  }

  @Test
  void dottedNamesWorkQuotedOrNotAlsoAsPrefixesOfOneAnother() {
    CacheManager manager =
        caffeine(
            """
            a.User { policy.maximum.size = 1 }
            a.User.roles { policy.maximum.size = 2 }
            "a.Group" { policy.maximum.size = 3 }
            "a.Group.roles".policy.maximum.size = 4
            a.Empty { # takes the defaults
            }
            a.Empty.items {}
            a.policy.Rule { policy { maximum { size = 5 } } }
            a.monitoring.Alert { policy {} }
            """);

    assertThat(manager.getCacheNames())
        .containsExactlyInAnyOrder(
            "a.User",
            "a.User.roles",
            "a.Group",
            "a.Group.roles",
            "a.Empty",
            "a.Empty.items",
            "a.policy.Rule",
            "a.monitoring.Alert");
    assertThat(new String[] {"a.User", "a.User.roles", "a.Group", "a.Group.roles", "a.policy.Rule"})
        .extracting(name -> limits(declared(manager, name)).capacity())
        .containsExactly(1L, 2L, 3L, 4L, 5L);
    assertThat(warnings()).isEmpty();
  }

  @Test
  void listenersLoadersAndWritersRun() {
    Cache<Object, Object> cache =
        caffeine(
                """
                a {
                  listeners = [caffeine.jcache.audit]
                  read-through { enabled = on, loader = "PARTS$Loader" }
                  write-through { enabled = yes, writer = "PARTS$Writer" }
                }
                audit = ${caffeine.jcache.listeners.example} {
                  class = "PARTS$Arrivals", filter = "PARTS$NotSecret", synchronous = true
                }
                """)
            .getCache("a");

    cache.put("k", "v");
    cache.put("secret", "v");

    assertThat(Parts.CALLS).containsExactly("write k", "created k", "write secret");
    assertThat(cache.get("x")).isEqualTo("loaded x");
    assertThat(cache.getCacheManager().getCacheNames()).containsExactly("a");
    assertThat(warnings()).isEmpty();
  }

  @Test
  void lazyExpiryIsAPolicyWhereNullKeepsTheDeadline() {
    Cache<Object, Object> cache =
        caffeine("a.policy.lazy-expiration { creation = 1m, update = null, access = null }")
            .createCache("a", clocked());

    cache.put("k", "first");
    advance(Duration.ofSeconds(40));
    cache.put("k", "second");
    cache.get("k");

    assertThat(livesFor(cache, Duration.ofSeconds(20))).isTrue();
  }

  @Test
  void eagerExpiryAppliesTogetherWithAPolicyFromTheFileOrFromCode() {
    CacheManager manager =
        caffeine(
            """
            default.policy.eager-expiration.after-write = 10m
            idle.policy.lazy-expiration { creation = 4m, access = 4m }
            read.policy.lazy-expiration { creation = 4m, access = 1h }
            """);
    Cache<Object, Object> idle = manager.createCache("idle", clocked());
    Cache<Object, Object> read = manager.createCache("read", clocked());
    Cache<Object, Object> coded =
        manager.createCache(
            "coded",
            clocked()
                .setExpiryPolicyFactory(
                    CreatedExpiryPolicy.factoryOf(javax.cache.expiry.Duration.ONE_MINUTE)));

    idle.put("k", "v");
    assertThat(livesFor(idle, Duration.ofMinutes(4))).isTrue();
    read.put("k", "v");
    read.get("k");
    assertThat(livesFor(read, Duration.ofMinutes(10))).isTrue();
    coded.put("k", "v");
    assertThat(livesFor(coded, Duration.ofMinutes(1))).isTrue();
  }

  @Test
  void systemPropertiesOverrideInEitherSpelling() {
    system("caffeine.jcache.a.policy.maximum.size", "2");
    system("recency.cache.b.capacity", "3");

    CacheManager manager = caffeine("a.policy.maximum.size = 1, b.policy.maximum.size = 1");

    assertThat(limits(declared(manager, "a")).capacity()).isEqualTo(2);
    assertThat(limits(declared(manager, "b")).capacity()).isEqualTo(3);
  }

  @Test
  void theDefaultSectionDoesNotLimitTheTimestampsRegion() {
    CacheManager manager =
        caffeine("default.policy.maximum.size = 1, default-update-timestamps-region {}");

    assertThat(limits(declared(manager, "default-update-timestamps-region")).capacity())
        .isEqualTo(Long.MAX_VALUE);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a.policy.maximum.sise = 5                     | Did you mean policy.maximum.size?
          a { maximum.size = 5 }                        | Did you mean policy.maximum.size?
          a { "policy.maximum.size" = 5 }               | Did you mean policy.maximum.size?
          a.store-by-value = true                       | Did you mean store-by-value.enabled?
          a {}, policy.maximum.sise = 5                 | inside default or a cache
          a {}, a.policy.monitoring.statistics = true   | move the key out of policy
          a.Policy.Maximum.Size = 5                     | read as policy.maximum.size
          a.policy.eager-expiration.after-write = 600   | is milliseconds
          a.policy.lazy-expiration.creation = 600       | is milliseconds
          a.executor = com.example.Pool                 | setExecutor
          a.scheduler = com.example.Timer               | expire without one
          a.store-by-value.strategy = com.example.Kryo  | Java serialization
          a.monitoring.native-statistics = true         | stats()
          a.policy.maximum.size = 1.000                 | 1
          """)
  void whatIsIgnoredOrDoubtfulIsWarnedOf(String line, String wayOut) {
    assertThat(caffeine(line).getCacheNames()).contains("a");
    assertThat(warnings()).singleElement().asString().contains("test.conf line 2", wayOut);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a.policy.maximum.size = -1                     | not a whole number
          a.policy.maximum.size = [1]                    | needs a single value
          a.policy.maximum.size = ${unset.anywhere}      | has no value
          a.policy.eager-expiration.after-write = -1s    | not a duration
          a.policy.eager-expiration.after-write = 1 week | not a duration
          a.monitoring.statistics = maybe                | not one of true
          a.listeners = [nowhere]                        | add nowhere.class
          a.b.key-type = x.Y, "a.b".key-type = x.Z       | set twice
          """)
  void whatWouldChangeResultsIsRefusedWithTheLineAndTheRemedy(String line, String remedy) {
    assertThatThrownBy(() -> caffeine(line))
        .isInstanceOf(CacheException.class)
        .hasMessageContainingAll("test.conf line 2", remedy);
  }

  @Test
  void anExpiryOfCaffeinesFailsOnlyItsCacheAndOnlyUntilALifetimeIsGiven() {
    CacheManager manager =
        caffeine(
            "a.policy.eager-expiration.variable = a.B\nb {}\nc = ${caffeine.jcache.a}",
            "recency.cache.c.expire-after-write=1m");

    assertThatThrownBy(() -> manager.getCache("a"))
        .hasMessageContainingAll("test.conf line 2", "after-write");
    assertThat(manager.getCache("b")).isEmpty();
    assertThat(declared(manager, "c").getExpireAfterWrite()).hasMinutes(1);
  }

  @Test
  void theApplicationsReferenceConfLiesBeneathItsOtherFiles() {
    write(
        "reference.conf",
        "caffeine.jcache { a.policy.maximum.size = 1, b.policy.maximum.size = 2 }");
    assertThat(declared(defaultManager(), "a").getCapacity()).isEqualTo(1);

    CacheManager named = caffeine("a.policy.maximum.size = 3");
    assertThat(declared(named, "a").getCapacity()).isEqualTo(3);
    assertThat(declared(named, "b").getCapacity()).isEqualTo(2);
  }

  @Test
  void systemPropertiesNeedNoFile() {
    system("caffeine.jcache.a.policy.maximum.size", "4");

    assertThat(declared(defaultManager(), "a").getCapacity()).isEqualTo(4);
  }

  @ParameterizedTest
  @ValueSource(strings = {"config.file", "config.resource"})
  void aFileThatAPropertyNamesMustExist(String property) {
    system(property, "absent.conf");

    assertThatThrownBy(this::defaultManager).hasMessageContainingAll(property, "absent.conf");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          application.json       | {"caffeine": {"jcache": {"a": {"policy": {"maximum": {"size": 5}}}}}}
          application.properties | caffeine.jcache.a.policy.maximum.size=5
          application.conf       | caffeine.jcache.a.policy.maximum.size = "5"
          application.conf       | caffeine.jcache.a.policy.maximum.size = 0.5e1
          """)
  void everyFileAndSpellingThatCaffeineReadsIsRead(String name, String text) {
    write(name, text);

    assertThat(declared(defaultManager(), "a").getCapacity()).isEqualTo(5);
  }

  @Test
  void aBrokenFileOrOneWithoutTheSectionIsRefused() {
    assertThatThrownBy(() -> caffeine("a.policy.maximum.size = 1,000"))
        .hasMessageContainingAll("test.conf", "not valid HOCON", "000");
    assertThatThrownBy(() -> manager(write("b.conf", "recency.default.capacity = 5")))
        .hasMessageContainingAll("b.conf", "under caffeine.jcache");
  }

  @Test
  void anUnresolvedSubstitutionOutsideTheSectionIsSomeoneElses() {
    URI file = write("a.conf", "db.url = ${unset.anywhere}\ncaffeine.jcache.a {}");

    assertThat(manager(file).getCacheNames()).containsExactly("a");
  }

  @Test
  void includesAreRelativeToTheFileAndNeverRemote() throws IOException {
    write("conf/more.conf", "a.policy.maximum.size = 5");
    URI local = write("conf/a.conf", "caffeine.jcache { include \"more.conf\"\n include \"no\" }");
    URI required = write("b.conf", "include required(\"absent.conf\")");
    URI cycle = write("c.conf", "include \"c.conf\"");

    assertThat(limits(declared(manager(local), "a")).capacity()).isEqualTo(5);
    assertThatThrownBy(() -> manager(required)).hasMessageContaining("absent.conf is missing");
    assertThatThrownBy(() -> manager(cycle)).hasMessageContaining("include one another");
    try (var server = new Tripwire()) {
      String url = "\"http://" + server.address() + "/a.conf\"";
      for (String include : new String[] {url, "url(" + url + ")"}) {
        assertThatThrownBy(() -> manager(write("d.conf", "include " + include)))
            .hasMessageContaining("never fetched over a network");
      }
      assertThat(server.requests()).isZero();
    }
  }

  @Test
  void withoutTypesafeConfigOnlyCaffeinesFilesFailAndSayWhatToAdd() throws Exception {
    URL[] jars = {location(LruCachingProvider.class), location(Cache.class)};
    try (var bare = new URLClassLoader(jars, ClassLoader.getPlatformClassLoader());
        var isolated =
            (AutoCloseable)
                bare.loadClass(LruCachingProvider.class.getName()).getConstructor().newInstance()) {
      var open =
          isolated
              .getClass()
              .getMethod("getCacheManager", URI.class, ClassLoader.class, Properties.class);
      write("application.conf", "include \"akka\"");
      assertThat(open.invoke(isolated, null, loader, null)).isNotNull();

      URI file = write("a.conf", "caffeine.jcache.a {}");
      assertThatThrownBy(() -> open.invoke(isolated, file, loader, null))
          .cause()
          .hasMessageContainingAll("a.conf", "Add the dependency com.typesafe:config");
    }
  }

  private static URL location(Class<?> type) {
    return type.getProtectionDomain().getCodeSource().getLocation();
  }
}
