package dev.recency.jcache.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.recency.jcache.LruCachingProvider;
import dev.recency.testing.OwnJvm;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.cache.CacheException;
import javax.cache.CacheManager;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever is in a file, it is read or refused with its name: no other error, and no hang. */
@Tag("slow")
class HostileFilesTest extends Sandbox {
  private static final int ROUNDS = Integer.getInteger("fuzz.rounds", 1_500);
  private static final long SEED = Long.getLong("fuzz.seed", 1);

  private static final Pattern TOKEN = Pattern.compile("\\w+|\\s+|.");
  private static final List<String> ODD =
      List.of(
          "",
          "0",
          "-1",
          "1e999",
          "9223372036854775807",
          "99999999999999999999",
          "0x",
          "null",
          "${",
          "${a}",
          "${?b}",
          "[]",
          "{}",
          "\\",
          "\\u12",
          "\"",
          "'",
          "%",
          "*",
          ".",
          "\n",
          "\0",
          "\uD800",
          "é",
          "&#0;",
          "include");

  private static final Map<String, String> SAMPLES =
      Map.of(
          "own.properties",
              """
          recency.directory = target/unused
          recency.default.capacity = 10_000
          recency.cache.a.max-memory = 64KB
          recency.cache.a.expire-after-write = 10m
          recency.cache.b.*.eviction = adaptive
          recency.tune.c.key-type = java.lang.String
          recency.cache.c.listeners = none
          """,
          "three.xml",
              """
          <config xmlns='http://www.ehcache.org/v3' xmlns:j='http://www.ehcache.org/v3/jsr107'>
          <service><j:defaults default-template='t' enable-statistics='true'><j:cache name='m' template='t'/></j:defaults></service>
          <shared-resources><offheap unit='MB'>2</offheap></shared-resources>
          <cache-template name='t'><expiry><tti unit='days'>1</tti></expiry><heap unit='kB'>9</heap></cache-template>
          <cache alias='a' uses-template='t'><key-type>java.lang.Long</key-type></cache>
          <cache alias='b'><resources><heap>5</heap><sharedoffheap/><disk unit='MB'>3</disk></resources></cache>
          </config>
          """,
          "two.xml",
              """
          <ehcache maxBytesLocalHeap='4m'><diskStore path='java.io.tmpdir'/>
          <defaultCache eternal='false' timeToIdleSeconds='60' maxBytesLocalHeap='10%'/>
          <cache name='a' timeToLiveSeconds='0x10' copyOnRead='true' maxEntriesLocalDisk='7'>
          <persistence strategy='localTempSwap'/></cache></ehcache>
          """,
          "caffeine.conf",
              """
          a = 5, caffeine.jcache {
            default.policy.eager-expiration.after-write = 10m
            a { key-type = java.lang.Long, policy.maximum.size = ${a}, listeners = [] }
            "b.c" = ${caffeine.jcache.a} { policy.lazy-expiration { creation = eternal, access = 1s } }
            d { store-by-value.enabled = true, monitoring { statistics = on } }
          }
          """);

  @ParameterizedTest
  @ValueSource(strings = {"own.properties", "three.xml", "two.xml", "caffeine.conf"})
  void aDamagedFileIsReadOrRefusedByName(String name) {
    var random = new Random(SEED);
    int refused = 0;
    for (int round = 0; round < ROUNDS; round++) {
      String text = damage(SAMPLES.get(name), random);
      Throwable thrown = catchThrowable(() -> openAll(write(name, text)));
      if (thrown != null) {
        assertThat(thrown)
            .as("round %d:%n%s", round, text)
            .isInstanceOf(CacheException.class)
            .hasMessageContaining(name);
        refused++;
      }
    }
    assertThat(refused).isBetween(ROUNDS / 50, ROUNDS - ROUNDS / 50);
  }

  private void openAll(URI file) {
    try (CacheManager manager = manager(file)) {
      manager.getCacheNames().forEach(manager::getCache);
    }
  }

  private static String damage(String sample, Random random) {
    List<String> tokens =
        new ArrayList<>(TOKEN.matcher(sample).results().map(MatchResult::group).toList());
    for (int left = 1 + random.nextInt(2); left > 0; left--) {
      int at = random.nextInt(tokens.size());
      String other =
          random.nextBoolean()
              ? ODD.get(random.nextInt(ODD.size()))
              : tokens.get(random.nextInt(tokens.size()));
      tokens.set(at, random.nextInt(4) == 0 ? tokens.get(at) + other : other);
    }
    return String.join("", tokens);
  }

  @Test
  void aFileThatGrowsWhenReadIsRefusedInASmallHeap() throws Exception {
    String config = "<config xmlns='http://www.ehcache.org/v3'>";
    String cache = "\ncaffeine.jcache.a.key-type = ${x40}";
    write("level19.conf", "caffeine.jcache.a {}");
    for (int i = 0; i < 19; i++) {
      write(
          "level" + i + ".conf",
          "a { include \"level%d.conf\" }, b { include \"level%1$d.conf\" }".formatted(i + 1));
    }
    List<URI> files =
        List.of(
            write("keys.properties", lines(120_000, "recency.cache.%d.capacity=1")),
            write(
                "entities.xml",
                "<!DOCTYPE config [<!ENTITY x0 'ha'>"
                    + lines(40, "<!ENTITY x%2$d '&x%1$d;&x%1$d;'>")
                    + "]>"
                    + config
                    + "&x40;</config>"),
            write("wide.xml", config + "<a/>".repeat(1_000_000) + "</config>"),
            write("deep.xml", "<ehcache>" + "<a>".repeat(1_000_000)),
            write("caches.xml", "<ehcache>" + lines(150_000, "<cache name='%d'/>") + "</ehcache>"),
            write("text.conf", "x0 = ha\n" + lines(40, "x%2$d = ${x%1$d}${x%1$d}") + cache),
            write("list.conf", "x0 = [1]\n" + lines(40, "x%2$d = ${x%1$d} ${x%1$d}") + cache),
            write(
                "tree.conf",
                "x0 {a = 1}\n"
                    + lines(40, "x%2$d {a = ${x%1$d}, b = ${x%1$d}}")
                    + "caffeine.jcache = ${x40}"),
            write("self.conf", "x40 = ha\n" + lines(40, "x40 = ${x40}${x40}") + cache),
            write("wide.conf", "caffeine.jcache.a.listeners = [" + "1,".repeat(2_000_000) + "]"),
            write("deep.conf", "caffeine.jcache " + "{a".repeat(1_000_000)),
            write("path.conf", "caffeine.jcache" + ".a".repeat(1_000_000) + " = 1"),
            folder.resolve("level0.conf").toUri());

    List<String> messages =
        OwnJvm.run(
            List.of("-Xmx128m", "-XX:+ExitOnOutOfMemoryError"),
            Open.class,
            files.stream().map(URI::toString).toArray(String[]::new));

    assertThat(messages)
        .zipSatisfy(
            files,
            (message, file) ->
                assertThat(message)
                    .contains(Path.of(file).getFileName().toString())
                    .hasSizeLessThan(1_000));
  }

  /** Returns numbered lines, whose format gets each number and the next. */
  private static String lines(int count, String format) {
    return IntStream.range(0, count)
        .mapToObj(i -> String.format(Locale.ROOT, format, i, i + 1) + "\n")
        .collect(Collectors.joining());
  }

  static final class Open {
    public static void main(String[] files) {
      for (String file : files) {
        try (CacheManager manager =
            new LruCachingProvider().getCacheManager(URI.create(file), null)) {
          System.out.println("opened, and closed: " + manager.isClosed());
        } catch (CacheException refusal) {
          System.out.println(refusal.getMessage().replace('\n', ' '));
        }
      }
    }
  }
}
