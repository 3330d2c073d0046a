package dev.recency.jcache.settings;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Function;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.stream.Stream;
import javax.cache.CacheException;
import javax.cache.CacheManager;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which file is read, and that it does not matter how it was saved. */
class FilesTest extends Sandbox {
  private static final Map<String, String> FORMATS =
      Map.of(
          "properties",
          """
          recency.cache.café.capacity = 10_000
          recency.cache.café.expire-after-write = 10 minutes
          """,
          "xml",
          """
          <?xml version="1.0" encoding="UTF-8"?>
          <config xmlns="http://www.ehcache.org/v3">
            <cache alias="café">
              <expiry><ttl unit="Minutes"> 10 </ttl></expiry>
              <heap>10_000</heap>
            </cache>
          </config>
          """,
          "conf",
          """
          caffeine.jcache.café {
            policy.maximum.size = 10_000
            policy.eager-expiration.after-write = 10 Minutes
          }
          """);

  private static final Map<String, Function<String, byte[]>> SAVED_AS =
      Map.of(
          "UTF-8", text -> text.getBytes(UTF_8),
          "UTF-8 with a mark", text -> ("\uFEFF" + text).getBytes(UTF_8),
          "UTF-16LE with a mark", text -> ("\uFEFF" + text).getBytes(UTF_16LE),
          "UTF-16BE with a mark", text -> ("\uFEFF" + text).getBytes(UTF_16BE),
          "UTF-16LE", text -> text.getBytes(UTF_16LE),
          "UTF-32LE with a mark", text -> ("\uFEFF" + text).getBytes(Charset.forName("UTF-32LE")),
          "Latin-1", text -> text.getBytes(ISO_8859_1),
          "CRLF", text -> text.replace("\n", "\r\n").getBytes(UTF_8),
          "CR", text -> text.replace("\n", "\r").getBytes(UTF_8),
          "stray spaces", text -> (" \n" + text.replace("\n", " \t\n  ")).getBytes(UTF_8));

  private static final String SEVEN = "recency.cache.a.capacity=7";

  static Stream<Arguments> savedFiles() {
    return FORMATS.keySet().stream()
        .flatMap(format -> SAVED_AS.keySet().stream().map(how -> Arguments.of(format, how)));
  }

  @ParameterizedTest
  @MethodSource("savedFiles")
  void aFileReadsTheSameHoweverItWasSaved(String format, String how) {
    byte[] bytes = SAVED_AS.get(how).apply(FORMATS.get(format));

    CacheManager manager = manager(write("my settings/cache file." + format, bytes));

    assertThat(manager.getCacheNames()).containsExactly("café");
    assertThat(limits(declared(manager, "café"))).isEqualTo(limits(10_000, "PT10M", "never"));
    assertThat(warnings()).isEmpty();
  }

  @Test
  void xmlIsReadInTheCodePageThatItDeclares() {
    String text = FORMATS.get("xml").replace("UTF-8", "windows-1251").replace("café", "кэш");

    URI file = write("a.xml", text.getBytes(Charset.forName("windows-1251")));

    assertThat(manager(file).getCacheNames()).containsExactly("кэш");
  }

  @Test
  void aLatin1CommentDoesNotGarbleUtf8Names() {
    String name = new String("recency.cache.café.capacity=1".getBytes(UTF_8), ISO_8859_1);

    URI file = write("a.properties", ("# ©\n" + name).getBytes(ISO_8859_1));

    assertThat(manager(file).getCacheNames()).containsExactly("café");
  }

  @Test
  void theDefaultUriReadsRecencyPropertiesAndNoOtherNameDoes() {
    write("recency.properties", SEVEN);

    assertThat(defaultManager().getCacheNames()).containsExactly("a");
    assertThat(manager(URI.create("urn:orders")).getCacheNames()).isEmpty();
    assertThat(manager(URI.create("javax.cache.Orders")).getCacheNames()).isEmpty();
    assertThat(warnings()).isEmpty();
  }

  @Test
  void aFileIsFoundByUrlOnTheClassPathOrByPath() throws IOException, URISyntaxException {
    write("my dir/a.PROPERTIES", SEVEN);
    Path file = folder.resolve("my dir/a.PROPERTIES");
    Path jar = folder.resolve("my app.jar");
    try (var out = new JarOutputStream(Files.newOutputStream(jar))) {
      out.putNextEntry(new JarEntry("in/a.properties"));
      out.write(SEVEN.getBytes(UTF_8));
    }

    assertThat(
            Stream.of(
                URI.create("classpath:my%20dir/a.PROPERTIES"),
                URI.create("classpath:/my%20dir/a.PROPERTIES"),
                URI.create("my%20dir/a.PROPERTIES"),
                URI.create("jar:" + jar.toUri() + "!/in/a.properties"),
                new URI(null, null, file.toString(), null),
                new URI(
                    null, null, Path.of("").toAbsolutePath().relativize(file).toString(), null)))
        .allSatisfy(uri -> assertThat(manager(uri).getCacheNames()).containsExactly("a"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"file:/absent/a.xml", "classpath:absent.conf", "absent.properties"})
  void aFileThatIsNamedMustExist(String uri) {
    assertThatThrownBy(() -> manager(URI.create(uri)))
        .isInstanceOf(CacheException.class)
        .hasMessageContainingAll(uri, "no such file");
  }

  @Test
  void aUrlWithAnotherSuffixOnlyNamesAManagerAndSaysSo() {
    assertThat(manager(write("a.yaml", SEVEN)).getCacheNames()).isEmpty();
    assertThat(warnings()).singleElement().asString().contains("a.yaml", "no file is read");
  }

  @ParameterizedTest
  @ValueSource(strings = {"http://HOST/a.xml", "HTTP://HOST/a", "jar:http://HOST/a.jar!/a.xml"})
  void networkUrlsAreRefusedUnopened(String uri) throws IOException {
    try (var server = new Tripwire()) {
      assertThatThrownBy(() -> manager(URI.create(uri.replace("HOST", server.address()))))
          .hasMessageContaining("never fetched over a network");
      assertThat(server.requests()).isZero();
    }
  }

  @Test
  void aDirectoryABinaryFileAndAnOversizedFileAreRefused() {
    write("dir.xml/a", "");
    URI binary = write("binary.properties", new byte[] {'P', 'K', 3, 4, 0, 0});
    URI full = write("full.properties", "#".repeat(SettingsFile.MAX_BYTES));
    URI over = write("over.properties", "#".repeat(SettingsFile.MAX_BYTES + 1));

    assertThatThrownBy(() -> manager(URI.create("classpath:dir.xml")))
        .hasMessageContaining("is a directory");
    assertThatThrownBy(() -> manager(binary)).hasMessageContaining("not a text file");
    assertThat(manager(full).getCacheNames()).isEmpty();
    assertThatThrownBy(() -> manager(over)).hasMessageContainingAll("over.properties", "4 MiB");
  }

  @Test
  void anEmptyFileSetsNothingAndSaysSo() {
    assertThat(manager(write("a.properties", "")).getCacheNames()).isEmpty();
    assertThat(warnings()).singleElement().asString().contains("a.properties", "is empty");
  }

  @Test
  void theDefaultUriFallsBackToCaffeinesApplicationConf() {
    write("application.conf", FORMATS.get("conf"));

    assertThat(defaultManager().getCacheNames()).containsExactly("café");
    assertThat(warnings()).isEmpty();
  }

  @Test
  void theSectionMayComeFromAnIncludeOrFromTheFileThatConfigResourceNames() {
    write("other.conf", "include \"caches\"");
    write("caches.conf", FORMATS.get("conf"));
    system("config.resource", "other.conf");

    assertThat(defaultManager().getCacheNames()).containsExactly("café");
  }

  @Test
  void anotherLibrarysApplicationConfIsLeftAlone() {
    write("application.conf", "# caffeine.jcache is gone\nakka { broken");

    assertThat(limits(created(defaultManager(), "a")).capacity()).isEqualTo(10_000);
    assertThat(warnings()).isEmpty();
  }

  @Test
  void ourKeysInAnApplicationPropertiesThatGoesUnreadAreReported() {
    write("application.properties", "server.port=80\nrecency.default.capacity=7");

    assertThat(limits(created(defaultManager(), "a")).capacity()).isEqualTo(10_000);
    assertThat(warnings())
        .singleElement()
        .asString()
        .contains("application.properties", "Move them to recency.properties");
  }

  @Test
  void soAreThoseInAnApplicationYml() {
    write("application.yml", "server:\n  port: 80\nrecency:\n  default:\n    capacity: 7\n");

    assertThat(limits(created(defaultManager(), "a")).capacity()).isEqualTo(10_000);
    assertThat(warnings())
        .singleElement()
        .asString()
        .contains("application.yml", "recency-spring-boot-starter");
  }

  @Test
  void eachForeignFileThatGoesUnreadIsReportedOnce() {
    write("recency.properties", SEVEN);
    write("ehcache.xml", FORMATS.get("xml"));
    write("application.conf", FORMATS.get("conf"));
    write("application.properties", "caffeine.jcache.a.policy.maximum.size=1");

    assertThat(defaultManager().getCacheNames()).containsExactly("a");
    manager(URI.create("urn:second"));

    assertThat(warnings())
        .satisfiesExactly(
            first -> assertThat(first).contains("not read", "classpath:ehcache.xml"),
            second -> assertThat(second).contains("not read", "classpath:application.conf"),
            third -> assertThat(third).contains("application.properties", "recency.properties"));
  }

  @Test
  void aForeignFileThatIsReadIsNotReported() {
    manager(write("ehcache.xml", FORMATS.get("xml")));
    defaultManager();

    assertThat(warnings()).isEmpty();
  }
}
