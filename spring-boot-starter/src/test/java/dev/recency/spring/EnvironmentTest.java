package dev.recency.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.recency.Eviction;
import dev.recency.jcache.settings.Setting;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.cache.event.CacheEntryListener;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.cache.CacheManager;

/** The keys come from wherever Spring takes properties, in its order. */
class EnvironmentTest extends Applications {
  @Test
  void yamlWithProfilesPlaceholdersAndAwkwardNames() throws IOException {
    write(
        "application.yml",
        """
        shop.size: 7
        recency:
          default:
            capacity: 5_000
            expireAfterWrite: 10m
          cache:
            usersById.capacity: ${shop.size}
            com.shop.Book:
              capacity: ${unset:8}
            "[Book##NaturalId]":
              expire_after_access: 1h
            report*.eviction: adaptive
        ---
        spring.config.activate.on-profile: small
        recency.default.capacity: 50
        """);

    var context = start("--spring.profiles.active=small");

    assertThat(settingsOf(context, "usersById").getCapacity()).isEqualTo(7);
    assertThat(settingsOf(context, "usersbyid").getCapacity()).isEqualTo(50);
    assertThat(settingsOf(context, "com.shop.Book").getCapacity()).isEqualTo(8);
    assertThat(settingsOf(context, "Book##NaturalId").getExpireAfterAccess()).hasHours(1);
    assertThat(settingsOf(context, "reports").getEviction()).isEqualTo(Eviction.ADAPTIVE);
    assertThat(settingsOf(context, "other").getExpireAfterWrite()).hasMinutes(10);
    assertThat(warnings).isEmpty();
  }

  @Test
  void argumentsBeatVariablesWhichBeatFilesWhichBeatRecencysOwn() throws IOException {
    write(
        "recency.properties",
        "recency.cache.aB.capacity=1\nrecency.cache.b.capacity=1\nrecency.cache.c.capacity=1\nrecency.cache.d.capacity=1");
    write(
        "application.properties",
        "recency.cache.aB.capacity=${overridden}\nrecency.cache.b.capacity=2\nrecency.cache.c.capacity=2");
    variables.putAll(Map.of("RECENCY_CACHE_AB_CAPACITY", "3", "RECENCY_CACHE_B_CAPACITY", "3"));

    var context = start("--recency.cache.aB.capacity=4");

    assertThat(Stream.of("aB", "b", "c", "d").map(name -> settingsOf(context, name).getCapacity()))
        .containsExactly(4L, 3L, 2L, 1L);
    assertThat(warnings).isEmpty();
  }

  @Test
  void aVariableNamesACacheByItsLettersAndDigits() {
    variables.put("RECENCY_CACHE_USERS_BY_ID_EXPIRE_AFTER_WRITE", "5m");
    variables.put("RECENCY_TUNE_USERSBYID_STOREBYVALUE", "true");
    variables.put("RECENCY_DEFAULT_HIT_RATE_CURVE", "true");
    variables.put("RECENCY_SERVICE_PORT", "80");

    var context = start();

    assertThat(context.getBean(CacheManager.class).getCacheNames()).isEmpty();
    for (String name : List.of("usersById", "users-by-id")) {
      assertThat(settingsOf(context, name).getExpireAfterWrite()).hasMinutes(5);
      assertThat(settingsOf(context, name).isStoreByValue()).isTrue();
      assertThat(settingsOf(context, name).isHitRateCurve()).isTrue();
    }
  }

  @Test
  void aYamlListIsAList() throws IOException {
    write(
        "application.yml",
        "recency.cache.a.listeners:\n  - %s\n  - %s"
            .formatted(First.class.getName(), Second.class.getName()));
    assertThat(settingsOf(start(), "a").getCacheEntryListenerConfigurations()).hasSize(2);
  }

  @Test
  void bootsJCacheFileLiesBeneath() throws IOException {
    write(
        "caches.xml",
        "<config xmlns='http://www.ehcache.org/v3'><cache alias='a'><expiry><ttl>9</ttl></expiry><heap>5</heap></cache></config>");

    var context =
        start("--spring.cache.jcache.config=classpath:caches.xml", "--recency.tune.a.capacity=6");

    assertThat(settingsOf(context, "a").getCapacity()).isEqualTo(6);
    assertThat(
            settingsOf(context, "a")
                .getExpiryPolicyFactory()
                .create()
                .getExpiryForCreation()
                .getAdjustedTime(0))
        .isEqualTo(9000);
  }

  @ParameterizedTest
  @CsvSource({
    "capacty: 1, Did you mean recency.default.capacity?",
    "expire-after-write: 600, has no unit",
    "capacity: '${unset}', Could not resolve placeholder"
  })
  void aFaultFailsTheStartWithItsOrigin(String line, String cause) throws IOException {
    write("application.yml", "recency:\n  default:\n    " + line);
    assertThatThrownBy(this::start).hasMessageContainingAll("application.yml", "3:", cause);
  }

  @Test
  void soDoesOneInAVariableOrAMissingFile() {
    assertThatThrownBy(() -> start("--spring.cache.jcache.config=classpath:none.xml"))
        .hasMessageContainingAll("none.xml", "does not exist");
    variables.put("RECENCY_CACHE_BOOKS_CAPACTY", "1");
    assertThatThrownBy(this::start)
        .hasMessageContainingAll("RECENCY_CACHE_BOOKS_CAPACTY", "Did you mean");
  }

  @Test
  void caffeinesSpecificationIsHonouredBeneathTheKeysOrWarnedOf() {
    var context =
        start(
            "--spring.cache.caffeine.spec=maximumSize=500, expireAfterAccess=600s,recordStats,softValues",
            "--recency.tune.b.capacity=9");

    assertThat(settingsOf(context, "a").getCapacity()).isEqualTo(500);
    assertThat(settingsOf(context, "b").getCapacity()).isEqualTo(9);
    assertThat(settingsOf(context, "b").getExpireAfterAccess()).hasMinutes(10);
    assertThat(warnings).singleElement().asString().contains("softValues");
    assertThatThrownBy(() -> start("--spring.cache.caffeine.spec=expireAfterWrite=5"))
        .hasMessageContainingAll("spring.cache.caffeine.spec", "no unit");
  }

  @Test
  void anIdeIsToldOfEveryKey() throws IOException {
    String metadata =
        Files.readString(Path.of("target/classes/META-INF/spring-configuration-metadata.json"));
    assertThat(Setting.OF_A_CACHE)
        .allMatch(setting -> metadata.contains("\"recency.default." + setting + '"'));
    assertThat(Setting.OF_THE_MANAGER)
        .allMatch(setting -> metadata.contains("\"recency." + setting + '"'));
    assertThat(metadata).contains("\"recency.cache\"", "\"recency.tune\"", "The most entries");
  }

  public static class First implements CacheEntryListener<Object, Object> {}

  public static class Second implements CacheEntryListener<Object, Object> {}
}
