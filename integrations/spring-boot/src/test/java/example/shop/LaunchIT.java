package example.shop;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.springframework.boot.devtools.autoconfigure.DevToolsDataSourceAutoConfiguration;
import org.springframework.util.FileSystemUtils;

/**
 * Starts the shop in a JVM of its own, under the class loaders that Boot brings. The customer hits
 * are Hibernate's, seen by Actuator, so they show that the two share one cache manager.
 */
@Execution(ExecutionMode.CONCURRENT)
@Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LaunchIT {
  @TempDir Path directory;
  private Process shop;

  @AfterEach
  void stopTheShop() throws InterruptedException {
    if (shop != null) {
      shop.destroyForcibly().waitFor();
    }
  }

  @Test
  void theFatJarFindsItsSettingsInsideItself() throws Exception {
    BufferedReader output = launch("-jar", fatJar());

    assertThat(output.lines()).containsExactly(reportAtCapacity(100));
    assertThat(shop.waitFor()).isZero();
  }

  @Test
  void theFatJarReadsAFileThatBootAndHibernateNameByNestedUri() throws Exception {
    BufferedReader output = launch("-jar", fatJar(), "--spring.profiles.active=small");

    assertThat(output.lines()).containsExactly(reportAtCapacity(20));
    assertThat(shop.waitFor()).isZero();
  }

  @Test
  void aDevtoolsRestartStartsAfreshWithTheEditedSettings() throws Exception {
    Path classes = directory.resolve("classes");
    FileSystemUtils.copyRecursively(
        Path.of(Shop.class.getProtectionDomain().getCodeSource().getLocation().toURI()), classes);
    BufferedReader output =
        launch(
            "-cp",
            classes + File.pathSeparator + libraries(),
            Shop.class.getName(),
            "--spring.main.keep-alive=true",
            // Devtools would shut the in-memory database down, and H2 answers that with an error.
            "--spring.autoconfigure.exclude=" + DevToolsDataSourceAutoConfiguration.class.getName(),
            "--spring.devtools.livereload.enabled=false",
            "--spring.devtools.restart.poll-interval=200ms",
            "--spring.devtools.restart.quiet-period=100ms");
    assertThat(output.readLine()).isEqualTo(reportAtCapacity(100));

    Path settings = classes.resolve("recency.properties");
    Files.writeString(
        settings,
        Files.readString(settings).replace("books.capacity = 100", "books.capacity = 60"));

    assertThat(output.readLine()).isEqualTo(reportAtCapacity(60));
  }

  private static String reportAtCapacity(int capacity) {
    return "books: 10 hits, 150 misses, " + (150 - capacity) + " evictions; customers: 2 hits";
  }

  /** A copy under a name with a space, which then turns up in the cache manager's URI. */
  private String fatJar() throws IOException {
    Path jar = Path.of(System.getProperty("shop.jar"));
    return Files.copy(jar, directory.resolve("book shop.jar")).toString();
  }

  private static String libraries() {
    List<String> classPath =
        List.of(System.getProperty("java.class.path").split(File.pathSeparator));
    return String.join(
        File.pathSeparator, classPath.stream().filter(entry -> entry.endsWith(".jar")).toList());
  }

  private BufferedReader launch(String... arguments) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));
    command.addAll(List.of(arguments));
    shop = new ProcessBuilder(command).redirectErrorStream(true).start();
    return shop.inputReader(UTF_8);
  }
}
