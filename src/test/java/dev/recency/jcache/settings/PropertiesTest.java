package dev.recency.jcache.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.recency.jcache.settings.discovery.SettingsLoader;
import java.time.Duration;
import java.util.Properties;
import javax.cache.CacheException;
import javax.cache.CacheManager;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The grammar of keys and values: what is accepted here is accepted for good. */
class PropertiesTest extends Sandbox {
  @ParameterizedTest
  @CsvSource({"0,0", "7,7", "010,10", "10_000,10000", "1_000_000_000,1000000000"})
  void aCountIsDigitsWithUnderscoresBetween(String text, long count) {
    assertThat(limits(declared(properties("recency.cache.a.capacity=" + text), "a")))
        .isEqualTo(limits(count, "never", "never"));
  }

  @ParameterizedTest
  @CsvSource({
    "500ms,PT0.5S",
    "30s,PT30S",
    "10m,PT10M",
    "10M,PT10M",
    "2h,PT2H",
    "1d,P1D",
    "PT10M,PT10M",
    "p1dt2h,PT26H",
    "10 minutes,PT10M",
    "1 Hour,PT1H",
    "1_500 millis,PT1.5S",
    "0s,PT0S",
    "NEVER,never",
    "9223372036854775807d,never"
  })
  void aDurationIsACountWithAUnitOrIso8601(String text, String duration) {
    CacheManager manager = properties("recency.cache.a.expire-after-write=" + text);

    assertThat(limits(declared(manager, "a"))).isEqualTo(limits(10_000, duration, "never"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          capacity           | 1,000                | ambiguous
          capacity           | 1.000                | ambiguous
          capacity           | 1 000                | ambiguous
          capacity           | -1                   | not a count
          capacity           | 10k                  | not a count
          capacity           | 1e3                  | not a count
          capacity           | 1__0                 | not a count
          capacity           | "5"                  | not a count
          capacity           | 99999999999999999999 | too large
          capacity           | ''                   | empty
          capacity           | '5 # five'           | comment
          expire-after-write | 600                  | no unit
          expire-after-write | 0                    | no unit
          expire-after-write | 1.500s               | ambiguous
          expire-after-write | -5m                  | not a duration
          expire-after-write | PT-5M                | not a duration
          expire-after-write | P1M                  | not a duration
          expire-after-write | 1 month              | not a duration
          expire-after-write | 1h30m                | not a duration
          statistics         | yes                  | not one of true, false
          eviction           | lfu                  | not one of lru, adaptive
          eviction-event     | evicted              | not one of removed, expired, none
          loader             | a.B;c.D              | not a class name
          listeners          | a.B,,c.D             | not a list of class names
          key-type           | List<String>         | not a type
          """)
  void aBadValueIsRefusedWithFileLineKeyAndCause(String setting, String value, String cause) {
    assertThatThrownBy(() -> properties("# first", "recency.default." + setting + "=" + value))
        .isInstanceOf(CacheException.class)
        .hasMessageContainingAll("test.properties line 2", "recency.default." + setting, cause);
  }

  @ParameterizedTest
  @CsvSource({
    "recency.default.capcity,recency.default.capacity",
    "recency.defaults.capacity,recency.default.capacity",
    "recency.capacity,recency.default.capacity",
    "recency.cache.a.b.expireAfterWrite,recency.cache.a.b.expire-after-write",
    "recency.caches.users.capacity,recency.cache.users.capacity",
    "recency.users.capacity,recency.cache.users.capacity",
    "recency.cache.users.ttl,recency.cache.users.expire-after-write",
    "recency.cache.capacity,recency.cache.NAME.capacity",
    "recency.cache..capacity,recency.cache.NAME.capacity",
    "recency.shared.url,recency.shared.uri"
  })
  void anUnknownKeySuggestsTheNearest(String key, String nearest) {
    assertThatThrownBy(() -> properties(key + "=5"))
        .hasMessageContainingAll("line 1", key, "Did you mean " + nearest + "?");
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.b.C", "a.B$C", "Book##NaturalId", "default", "a.capacity", "Größe"})
  void aNameIsOpaque(String name) {
    CacheManager manager = properties("recency.cache." + name + ".capacity=5");

    assertThat(manager.getCacheNames()).containsExactly(name);
    assertThat(limits(declared(manager, name)).capacity()).isEqualTo(5);
  }

  @Test
  void letterCaseCountsOnlyInNames() {
    CacheManager manager =
        properties("Recency.CACHE.Users.Capacity=UNBOUNDED", "recency.cache.users.STATISTICS=True");

    assertThat(limits(declared(manager, "Users")).capacity()).isEqualTo(Long.MAX_VALUE);
    assertThat(declared(manager, "Users").isStatisticsEnabled()).isFalse();
    assertThat(declared(manager, "users").isStatisticsEnabled()).isTrue();
  }

  @Test
  void escapesAndContinuedLinesFollowThePropertiesFormat() {
    CacheManager manager =
        properties("# a comment \\", "recency.cache.a\\:b\\ \\u00e9.capacity : 1\\", "   2");

    assertThat(limits(declared(manager, "a:b é")).capacity()).isEqualTo(12);
  }

  @ParameterizedTest
  @ValueSource(strings = {"a:b", "my cache"})
  void aNameThatEndsTheKeyEarlyIsToldToEscape(String name) {
    assertThatThrownBy(() -> properties("recency.cache." + name + ".capacity=5"))
        .hasMessageContaining("put a backslash");
  }

  @Test
  void aStarInsideANameIsJustAStarAndSaysSo() {
    CacheManager manager = properties("recency.cache.*.users.capacity=5");

    assertThat(manager.getCacheNames()).containsExactly("*.users");
    assertThat(warnings()).singleElement().asString().contains("only a star at the end");
  }

  @Test
  void aKeySetTwiceDifferentlyNamesBothLines() {
    assertThatThrownBy(() -> properties("recency.default.capacity=1", "RECENCY.default.capacity=2"))
        .hasMessageContainingAll("line 1", "line 2", "set twice");
  }

  @Test
  void aKeySetTwiceAlikeIsAccepted() {
    CacheManager manager =
        properties(
            "recency.default.expire-after-write=1m", "recency.default.expire-after-write=60s");

    assertThat(limits(created(manager, "a"))).isEqualTo(limits(10_000, "PT1M", "never"));
  }

  @Test
  void otherKeysAreSomeoneElsesHoweverBroken() {
    CacheManager manager =
        properties(
            "home=C:\\users",
            "x=1",
            "x=2",
            "recencyx.y=z",
            "dir=C:\\ ",
            "recency.default.capacity=3");

    assertThat(limits(created(manager, "a")).capacity()).isEqualTo(3);
  }

  @Test
  void aFileWithKeysButNoneOfOursIsRefused() {
    assertThatThrownBy(() -> properties("default.capacity=5"))
        .hasMessageContainingAll("test.properties", "no key starts with 'recency.'");
  }

  @Test
  void aFileOfCommentsSetsNothing() {
    CacheManager manager = properties("", "# recency.default.capacity=5");

    assertThat(limits(created(manager, "a")).capacity()).isEqualTo(10_000);
  }

  @Test
  void propertiesMayHaveDefaultsAndValuesThatAreNotStrings() {
    var defaults = new Properties();
    defaults.setProperty("recency.default.expire-after-access", "1h");
    var properties = new Properties(defaults);
    properties.put("recency.default.capacity", 42);
    properties.put("recency.default.expire-after-write", Duration.ofMinutes(5));
    properties.put("recency.default.value-type", byte[].class);

    var configuration = created(provider.getCacheManager(null, loader, properties), "a");

    assertThat(limits(configuration)).isEqualTo(limits(42, "PT5M", "PT1H"));
    assertThat(configuration.getValueType()).isEqualTo(byte[].class);
  }

  @Test
  void anErrorOutsideTheFileNamesItsSource() {
    assertThatThrownBy(() -> manager(null, "recency.default.capacity=x"))
        .hasMessageContaining("the manager's properties, recency.default.capacity");
    system("recency.default.capcity", "5");
    assertThatThrownBy(this::defaultManager)
        .hasMessageContaining("system properties, recency.default.capcity");
  }

  @Test
  void theSharedEngineIsNamedOncePerManager() {
    var given = new Properties();
    given.setProperty("recency.shared.provider", "com.example.Provider");
    given.setProperty("recency.shared.uri", "file:/my grid/engine.xml");

    Settings settings = SettingsLoader.load(null, loader, given, new Properties());

    assertThat(settings.sharedProvider()).contains("com.example.Provider");
    assertThat(settings.sharedUri().orElseThrow()).hasPath("/my grid/engine.xml");
  }
}
