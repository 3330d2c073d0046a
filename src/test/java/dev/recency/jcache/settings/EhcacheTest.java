package dev.recency.jcache.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.recency.jcache.LruConfiguration;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import javax.cache.Cache;
import javax.cache.CacheException;
import javax.cache.CacheManager;
import javax.cache.expiry.CreatedExpiryPolicy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a comparison with Ehcache itself, in integrations/peer-files, cannot show. */
class EhcacheTest extends Sandbox {
  private static final String ROOT =
      "<config xmlns='http://www.ehcache.org/v3' xmlns:j='http://www.ehcache.org/v3/jsr107'>";
  private static final String WITH_DEFAULT_TEMPLATE =
      """
      <service><j:defaults default-template='t'/></service>
      <cache-template name='t'><expiry><ttl>60</ttl></expiry><heap>5</heap></cache-template>
      <cache alias='declared'><heap>9</heap></cache>
      """;

  private URI file(String body) {
    return write("test.xml", ROOT + "\n" + body + "\n</config>");
  }

  @Test
  void theDefaultTemplateIsForCachesThatTheFileDoesNotDeclare() {
    CacheManager manager = manager(file(WITH_DEFAULT_TEMPLATE));

    assertThat(manager.getCacheNames()).containsExactly("declared");
    assertThat(limits(declared(manager, "declared"))).isEqualTo(limits(9, "never", "never"));
    assertThat(declared(manager, "declared").isStoreByValue()).isFalse();
    assertThat(declared(manager, "declared").isStatisticsEnabled()).isTrue();
    assertThat(limits(created(manager, "other"))).isEqualTo(limits(5, "PT1M", "never"));
    assertThat(declared(manager, "other").isStoreByValue()).isTrue();
  }

  @Test
  void ttlRestartsOnUpdateButNotOnReadAndReplacesThePolicyInCode() {
    var code =
        clocked()
            .setExpiryPolicyFactory(
                CreatedExpiryPolicy.factoryOf(javax.cache.expiry.Duration.ONE_DAY));
    Cache<Object, Object> cache = manager(file(WITH_DEFAULT_TEMPLATE)).createCache("a", code);

    cache.put("k", "first");
    advance(Duration.ofSeconds(50));
    cache.put("k", "second");
    advance(Duration.ofSeconds(50));
    cache.get("k");

    assertThat(livesFor(cache, Duration.ofSeconds(10))).isTrue();
  }

  @Test
  void ourSettingsAndOurConfigurationApplyOnTopOfTheFile() {
    CacheManager manager =
        manager(
            file(WITH_DEFAULT_TEMPLATE),
            "recency.default.expire-after-access=1h",
            "recency.cache.declared.capacity=2",
            "recency.cache.tuned.capacity=3");

    assertThat(limits(declared(manager, "declared"))).isEqualTo(limits(2, "never", "PT1H"));
    assertThat(limits(declared(manager, "tuned"))).isEqualTo(limits(3, "PT1M", "PT1H"));
    assertThat(limits(created(manager, "a", new LruConfiguration<>().setCapacity(4))).capacity())
        .isEqualTo(4);
  }

  @Test
  void theDefaultTemplateDoesNotLimitTheTimestampsRegion() {
    var region = created(manager(file(WITH_DEFAULT_TEMPLATE)), "default-update-timestamps-region");

    assertThat(limits(region)).isEqualTo(limits(Long.MAX_VALUE, "never", "never"));
  }

  @Test
  void placeholdersComeFromSystemPropertiesAndThenFromTheManagers() {
    system("test.size", "7");
    URI file =
        file(
            "<cache alias='a'><expiry><tti>${test.idle}</tti></expiry><heap>${test.size}</heap></cache>");

    CacheManager manager = manager(file, "test.size=1", "test.idle=30");

    assertThat(limits(declared(manager, "a"))).isEqualTo(limits(7, "never", "PT30S"));
  }

  @Test
  void whatCannotBeHonouredIsWarnedOfOnceHoweverManyCachesShareIt() {
    CacheManager manager =
        manager(
            file(
                """
                <persistence directory='${unset}'/>
                <cache-template name='t'>
                  <value-type copier='com.example.Copier'>java.lang.String</value-type>
                  <eviction-advisor>com.example.Advisor</eviction-advisor>
                  <listeners><listener><class>com.example.Log</class></listener></listeners>
                  <resources><heap>5</heap>
                    <offheap unit='MB'>1</offheap>
                    <disk unit='MB'>2</disk></resources>
                </cache-template>
                <cache alias='a' uses-template='t'/><cache alias='b' uses-template='t'/>
                """));

    assertThat(declared(manager, "b").getMaxMemory()).isEqualTo(2 << 20);
    assertThat(declared(manager, "b").isStoreByValue()).isTrue();
    assertThat(warnings())
        .satisfiesExactlyInAnyOrder(
            it -> assertThat(it).contains("line 2, <persistence>", "start empty"),
            it -> assertThat(it).contains("line 4", "com.example.Copier", "Serializable"),
            it -> assertThat(it).contains("line 5, <eviction-advisor>"),
            it -> assertThat(it).contains("line 6", "com.example.Log", "CacheEntryListener"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          <resources><disk>x</disk></resources>              | not a whole number
          <expiry><none/></expiry>                           | no bound
          <expiry><ttl>1</ttl><tti>1</tti></expiry>          | exactly one
          <expiry><ttl unit='weeks'>1</ttl></expiry>         | not one of nanos
          <expiry><ttl units='days'>1</ttl></expiry>         | Did you mean unit?
          <expiry>60</expiry>                                | does not belong here
          <expirey/>                                         | Did you mean expiry?
          <heap>1,000</heap>                                 | ambiguous
          <heap>0</heap>                                     | at least 1
          <heap>${unset}</heap>                              | -Dunset=
          <heap>1</heap><heap>2</heap>                       | given twice
          <heap>1</heap><resources/>                         | both <heap> and <resources>
          <heap>1</heap></cache><cache alias='a'>            | defined twice
          <heap>1</heap></cache><cache>                      | alias is missing
          <heap>1</heap></cache><cache alias='b' uses-template='x'> | no cache-template is named 'x'
          <heap>1</hep>                                      | not valid XML
          """)
  void whatWouldChangeResultsIsRefusedWithTheLineAndTheRemedy(String inside, String remedy) {
    assertThatThrownBy(() -> manager(file("<cache alias='a'>" + inside + "</cache>")))
        .isInstanceOf(CacheException.class)
        .hasMessageContainingAll("test.xml line 2", remedy);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          <loader-writer><class>a.B</class></loader-writer>     | loader and writer  | loader=none writer=none
          <expiry><class>a.B</class></expiry>                   | expire-after-write | expire-after-write=1m
          <clustered-store xmlns='http://www.ehcache.org/v3/clustered'/> | shared = false | shared=false
          """)
  void anUnsupportedFeatureFailsOnlyItsCacheAndOnlyUntilTheAdviceIsTaken(
      String part, String advice, String settings) {
    URI file =
        file(
            "<cache-template name='t'>"
                + part
                + "<heap>1</heap></cache-template>"
                + "<cache alias='bad' uses-template='t'/><cache alias='mended' uses-template='t'/><cache alias='good'><heap>2</heap></cache>");

    CacheManager manager =
        manager(file, settings.replaceAll("(\\S+)", "recency.cache.mended.$1\n"));

    assertThatThrownBy(() -> manager.getCache("bad"))
        .isInstanceOf(CacheException.class)
        .hasMessageContainingAll("test.xml line 2", advice);
    assertThat(declared(manager, "mended").getCapacity()).isEqualTo(1);
    assertThat(declared(manager, "good").getCapacity()).isEqualTo(2);
  }

  @Test
  void anExtensionFailsOnlyItsCache() {
    CacheManager manager =
        manager(
            file(
                "<cache alias='bad'><heap>1</heap><xa-store xmlns='http://www.ehcache.org/v3/tx'/></cache><cache alias='good'><heap>2</heap></cache>"));

    assertThatThrownBy(() -> manager.getCache("bad"))
        .hasMessageContainingAll("line 2", "extensions");
    assertThat(declared(manager, "good").getCapacity()).isEqualTo(2);
  }

  @Test
  void otherXmlIsRefused() {
    assertThatThrownBy(() -> manager(write("other.xml", "<beans/>")))
        .hasMessageContaining("must be Ehcache 3's");
  }

  @Test
  void noDtdSchemaOrEntityIsFetched() throws IOException {
    try (var server = new Tripwire()) {
      String url = "http://" + server.address() + "/x";
      URI harmless =
          write(
              "a.xml",
              """
              <!DOCTYPE config SYSTEM 'URL' [<!ENTITY size '5'>]>
              <config xmlns='http://www.ehcache.org/v3'
                  xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'
                  xsi:schemaLocation='http://www.ehcache.org/v3 URL'>
                <cache alias='a'><heap>&size;</heap></cache>
              </config>
              """
                  .replace("URL", url));
      URI external =
          write(
              "b.xml",
              "<!DOCTYPE config [<!ENTITY e SYSTEM '" + url + "'>]>" + ROOT + "&e;</config>");

      assertThat(limits(declared(manager(harmless), "a")).capacity()).isEqualTo(5);
      assertThatThrownBy(() -> manager(external)).hasMessageContaining("entity e is external");
      assertThat(server.requests()).isZero();
    }
  }
}
