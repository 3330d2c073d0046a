package example.consumer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.LruCache;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import javax.cache.Caching;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Runs each program in a JVM that has the named jars and no others. Warnings count as output. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ConsumerTest {
  private static final String MAIN = "example.consumer/example.consumer.ThroughJCache";

  @Test
  void jcacheWorksOnTheClassPath() throws Exception {
    assertThat(java("-cp", withCacheApi(), ThroughJCache.class.getName()))
        .isEqualTo(jcacheOutput(null));
  }

  /**
   * On the module path the JDK ignores META-INF/services, so only module-info can provide. With
   * jdk.unsupported the opened class is copied field by field; without it, below, it is serialized.
   */
  @Test
  void jcacheWorksOnTheModulePath() throws Exception {
    assertThat(java("-p", withCacheApi(), "--add-modules", "jdk.unsupported", "-m", MAIN))
        .isEqualTo(jcacheOutput("dev.recency"));
  }

  @Test
  void jcacheWorksInARuntimeOfOnlyTheRequiredModules() throws Exception {
    assertThat(java("-p", withCacheApi(), "--limit-modules", "example.consumer", "-m", MAIN))
        .isEqualTo(jcacheOutput("dev.recency"));
  }

  @Test
  void lruCacheWorksOnTheClassPathWithoutCacheApi() throws Exception {
    assertThat(java("-cp", pathOf(Alone.class, LruCache.class), Alone.class.getName()))
        .containsExactly("angela:24 < john:26 < zorro:141", "evictions 1");
  }

  @Test
  void theJarCarriesNoTraceOfWhenItWasBuilt() throws Exception {
    try (var jar = new JarFile(pathOf(LruCache.class))) {
      assertThat(jar.stream().map(JarEntry::getTimeLocal).distinct())
          .singleElement()
          .matches(time -> time.toLocalTime().toSecondOfDay() == 0);
    }
  }

  private static List<String> jcacheOutput(String providerModule) {
    return List.of(
        "provider in module " + providerModule,
        "[tea] and count 1",
        "Parcel[basket=[tea, milk], tally=count 2]",
        "size 2",
        "hits 3",
        "evictions 1");
  }

  private static String withCacheApi() throws Exception {
    return pathOf(Alone.class, LruCache.class, Caching.class);
  }

  private static String pathOf(Class<?>... types) throws Exception {
    StringJoiner path = new StringJoiner(File.pathSeparator);
    for (Class<?> type : types) {
      path.add(
          Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI()).toString());
    }
    return path.toString();
  }

  private static List<String> java(String... arguments) throws Exception {
    List<String> command = new ArrayList<>(List.of(arguments));
    command.add(0, Path.of(System.getProperty("java.home"), "bin", "java").toString());
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    List<String> output = process.inputReader(UTF_8).lines().toList();
    assertThat(process.waitFor()).as(String.join("\n", output)).isZero();
    return output;
  }
}
