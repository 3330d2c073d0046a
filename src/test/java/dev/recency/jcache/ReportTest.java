package dev.recency.jcache;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.recency.Eviction;
import dev.recency.testing.Caches;
import java.io.IOException;
import java.io.StringReader;
import java.lang.reflect.Proxy;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Properties;
import java.util.stream.IntStream;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.expiry.ModifiedExpiryPolicy;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathConstants;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.w3c.dom.Document;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;

/** The page is also well-formed XML, so the JDK's parser can tell markup from text. */
class ReportTest {
  @RegisterExtension final Caches caches = new Caches();
  @TempDir Path folder;

  @Test
  void aCacheShowsItsCountsItsCurveAndWhatTwiceTheCapacityWouldGive() throws Exception {
    LruJCache<String, String> cache = caches.create("books", withCurve(100));
    loop(cache, "short", 40, 5);
    loop(cache, "long", 150, 2);

    assertThat(texts("//h2")).containsExactly("books");
    assertThat(texts("//dl/div"))
        .containsExactly(
            "Size100", "Hit rate32%", "Hits160", "Misses340", "Evictions240", "Expirations0");
    assertThat(texts("//p[@class='advice']").get(0))
        .startsWith("Twice the capacity would raise hits from 32% to 62%.");
    assertThat(texts("//svg/text[@class='today']")).containsExactly("today: 100 entries, 32%");
    assertThat(texts("//tr[th='Capacity']/td"))
        .containsExactly("25", "50", "100", "200", "400", "800");
    assertThat(texts("//tr[th='Hits under LRU']/td"))
        .containsExactly("0%", "32%", "32%", "62%", "62%", "62%");
    String marker = texts("//circle/@cx").get(0) + "," + texts("//circle/@cy").get(0);
    assertThat(texts("//polyline/@points").get(0).split(" ", -1)).contains(marker);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          LRU | 200 | Setting eviction = adaptive would raise hits from 0% to 4.%\\.
          ADAPTIVE | 200 | Setting eviction = lru would lower hits from 4.% to 0%\\.
          LRU | 50 | Setting eviction = adaptive would give about the same, 98%\\.
          """)
  void aCacheSaysWhatTheOtherPolicyWouldGive(Eviction eviction, int keys, String advice)
      throws Exception {
    loop(caches.create("books", withCurve(100).setEviction(eviction)), "key", keys, 50);

    assertThat(texts("//p[@class='advice']").get(1)).matches(advice);
    assertThat(texts("//tr[th='eviction']/td"))
        .singleElement()
        .asString()
        .isEqualToIgnoringCase(eviction.name());
    assertThat(texts("//p[contains(., 'are for LRU')]")).hasSize(eviction == Eviction.LRU ? 0 : 1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          100 | 100 | Even eight times the capacity would leave hits at 50%. Half the capacity would give 0%.
          100 | 300 | Twice the capacity would leave hits at 0%, but eight times would raise them to 50%.
          100 | 900 | No read so far would have hit at any capacity shown.
          100 | 0 | No read so far would have hit at any capacity shown.
          1 | 1 | Even eight times the capacity would leave hits at 50%.
          0 | 5 | The cache holds nothing. Room for 8 entries would raise hits to 50%.
          1073741824 | 64 | Room for 64 entries would lose less than one point.
          9223372036854775806 | 64 | Even eight times the capacity would leave hits at 50%.
          9223372036854775807 | 64 | Even eight times as many entries would leave hits at 50%.
          """)
  void theAdviceAndTheChartSuitEveryKindOfCurve(long capacity, int keys, String advice)
      throws Exception {
    loop(caches.create(withCurve(capacity)), "key", keys, 2);

    assertThat(texts("//p[@class='advice']").get(0)).contains(advice);
    assertThat(report()).doesNotContain("NaN", "Infinity");
    assertThat(texts("//circle/@cx").stream().map(Double::valueOf))
        .singleElement()
        .matches(x -> x > 0 && x < 600);
  }

  @Test
  void aCacheBoundedByWeightIsDescribedByTheEntriesThatItHolds() throws Exception {
    loop(caches.create(withCurve(1000).setMaxWeight(50).setWeigher((k, v) -> 5)), "key", 15, 2);

    assertThat(texts("//div[dt='Weight']/dd")).containsExactly("50");
    assertThat(texts("//p[@class='advice']").get(0))
        .startsWith("Twice as many entries would raise hits from 0% to 50%.");
  }

  @Test
  void theSettingsAreThoseInForceNow() throws Exception {
    caches.create("a", withCurve(100).setExpireAfterWrite(Duration.ofMinutes(90))).resize(70);
    caches.create(
        "b",
        new MutableConfiguration<>()
            .setExpiryPolicyFactory(
                ModifiedExpiryPolicy.factoryOf(javax.cache.expiry.Duration.TEN_MINUTES)));

    assertThat(texts("//section[h2='a']//tr"))
        .contains("capacity70", "expire-after-write1h 30m", "hit-rate-curvetrue");
    assertThat(texts("//section[h2='b']//tr"))
        .contains("capacity10000", "expiry policy10m after creation, 10m after update");
  }

  @Test
  void whatIsNotCountedIsNotShownAsZero() throws Exception {
    loop(caches.create(new LruConfiguration<String, String>().setCapacity(1)), "key", 5, 2);

    assertThat(texts("//dt")).containsExactly("Size", "Expirations");
    assertThat(report()).contains("statistics = true", "hit-rate-curve = true");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"<script>alert(1)</script>", "\"'></h2><img src=x>", "a&amp;b %s", "Bücher 📚"})
  void aNameStaysText(String name) throws Exception {
    caches.create(name, withCurve(10));

    assertThat(texts("//h2")).containsExactly(name);
    assertThat(texts("//script | //img | //link | //@src | //@href")).isEmpty();
  }

  @Test
  void aCharacterThatHtmlCannotHoldIsSpelledOut() throws Exception {
    caches.create("a\0b\ud800", withCurve(10));
    assertThat(texts("//h2")).containsExactly("a\\u0000b\\ud800");
  }

  @Test
  void theReportShowsNoKeyOrValueAndChangesNothing() throws Exception {
    LruJCache<String, String> cache = caches.create(withCurve(10));
    loop(cache, "secret", 5, 2);
    var before = List.of(cache.entries(), cache.stats(), cache.estimatedHitRate(10));

    assertThat(report()).doesNotContain("secret");
    assertThat(List.of(cache.entries(), cache.stats(), cache.estimatedHitRate(10)))
        .isEqualTo(before);
  }

  @Test
  void numbersIgnoreTheDefaultLocale() throws Exception {
    loop(caches.create(withCurve(2000)), "key", 10, 2);
    List<String> chart = texts("//svg//@* | //svg/text");
    Locale before = Locale.getDefault(Locale.Category.FORMAT);
    Locale.setDefault(Locale.Category.FORMAT, Locale.GERMANY);
    try {
      assertThat(texts("//svg//@* | //svg/text")).isEqualTo(chart);
    } finally {
      Locale.setDefault(Locale.Category.FORMAT, before);
    }
  }

  @Test
  void aDeclaredCacheIsListedButNotBuilt() throws Exception {
    Properties settings = new Properties();
    settings.setProperty("recency.cache.later.capacity", "5");
    try (CacheManager manager =
        new LruCachingProvider().getCacheManager(URI.create("declared"), null, settings)) {
      LruCachingProvider.writeReport(manager, folder.resolve("report.html"));

      assertThat(folder.resolve("report.html")).content().contains("not yet used: later");
      assertThat(manager.getCache("later", String.class, Long.class)).isNotNull();
    }
  }

  @Test
  void aBadArgumentNamesItsCauseAndLeavesTheOldReport() throws Exception {
    String old = report();
    Path file = folder.resolve("report.html");
    CacheManager foreign =
        (CacheManager)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {CacheManager.class},
                (proxy, method, arguments) -> {
                  throw new IllegalArgumentException("cannot unwrap");
                });

    assertThatThrownBy(
            () -> LruCachingProvider.writeReport(caches.manager(), folder.resolve("no/such.html")))
        .isInstanceOf(IOException.class)
        .hasMessageContaining("such.html");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> LruCachingProvider.writeReport(foreign, file))
        .withMessageContaining("only Recency's");
    caches.manager().close();
    assertThatIllegalStateException().isThrownBy(this::report).withMessageContaining("closed");
    assertThat(file).hasContent(old);
  }

  private static LruConfiguration<String, String> withCurve(long capacity) {
    return new LruConfiguration<String, String>()
        .setCapacity(capacity)
        .setHitRateCurve(true)
        .setStatisticsEnabled(true);
  }

  private static void loop(LruJCache<String, String> cache, String prefix, int keys, int laps) {
    for (int i = 0; i < keys * laps; i++) {
      cache.putIfAbsent(prefix + i % keys, prefix);
    }
  }

  private String report() throws IOException {
    Path file = folder.resolve("report.html");
    LruCachingProvider.writeReport(caches.manager(), file);
    return Files.readString(file);
  }

  private List<String> texts(String path) throws Exception {
    Document page =
        DocumentBuilderFactory.newDefaultInstance()
            .newDocumentBuilder()
            .parse(new InputSource(new StringReader(report())));
    NodeList nodes =
        (NodeList)
            XPathFactory.newDefaultInstance()
                .newXPath()
                .evaluate(path, page, XPathConstants.NODESET);
    return IntStream.range(0, nodes.getLength())
        .mapToObj(i -> nodes.item(i).getTextContent())
        .toList();
  }
}
