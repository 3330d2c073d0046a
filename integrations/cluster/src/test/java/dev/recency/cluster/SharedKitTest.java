package dev.recency.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.Serializable;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.runner.Description;
import org.junit.runner.JUnitCore;
import org.junit.runner.Result;
import org.junit.runner.notification.RunListener;

/**
 * Runs the official JSR-107 kit, unedited, with every cache shared. The tests that fail must be
 * just those that kit-failures.txt lists with their reasons.
 */
class SharedKitTest {
  private static final String FAILS_ON_PURPOSE = "CachingTest#dummyTest";

  private record Outcome(int run, Map<String, String> failures) implements Serializable {}

  static Stream<Engine.Kind> engines() {
    return Stream.of(System.getProperty("kit.engines", "HAZELCAST").split(","))
        .map(Engine.Kind::valueOf);
  }

  @ParameterizedTest
  @MethodSource("engines")
  @Timeout(value = 10, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void onlyTheListedTestsFail(Engine.Kind kind) throws IOException {
    List<String> expected =
        Files.readAllLines(Path.of("src/test/resources/kit-failures.txt")).stream()
            .filter(line -> !line.isBlank() && !line.startsWith("#"))
            .toList();
    try (var engine = new Engine(kind, false);
        var node =
            new Node(
                engine,
                "-Drecency.shared.provider=" + kind.provider,
                "-Drecency.shared.uri=classpath:" + kind.clientFile,
                "-Drecency.default.shared=true",
                "-Djavax.cache.Cache=dev.recency.jcache.LruJCache",
                "-Djavax.cache.CacheManager=dev.recency.jcache.provider.Manager",
                "-Djavax.cache.Cache.Entry=dev.recency.jcache.operations.Pair",
                "-Dorg.jsr107.tck.support.server.address=127.0.0.1")) {
      Outcome outcome = node.ask(unused -> runKit());

      outcome.failures.forEach((test, why) -> System.out.println(test + ": " + why));
      System.out.printf(
          "%s: %d of %d pass%n", kind, outcome.run - outcome.failures.size(), outcome.run);
      assertThat(outcome.run).isEqualTo(480);
      assertThat(outcome.failures.keySet()).containsExactlyInAnyOrderElementsOf(expected);
    }
  }

  /** Chooses the provider anew for each test, since some of the kit's remove the property. */
  private static final class ChoosesRecency extends RunListener {
    @Override
    public void testSuiteStarted(Description suite) {
      testStarted(suite);
    }

    @Override
    public void testStarted(Description test) {
      System.setProperty(
          "javax.cache.spi.CachingProvider", "dev.recency.jcache.LruCachingProvider");
    }
  }

  private static Outcome runKit() throws Exception {
    List<Class<?>> classes = new ArrayList<>();
    var kit = Class.forName("org.jsr107.tck.CachingTest").getProtectionDomain().getCodeSource();
    try (var jar = new JarFile(new File(kit.getLocation().toURI()))) {
      for (String name : jar.stream().map(JarEntry::getName).sorted().toList()) {
        if (name.matches(".*/\\w+Test1?\\.class") && !name.contains("/annotation/")) {
          classes.add(Class.forName(name.replace(".class", "").replace('/', '.')));
        }
      }
    }
    classes.removeIf(type -> Modifier.isAbstract(type.getModifiers()));
    JUnitCore junit = new JUnitCore();
    junit.addListener(new ChoosesRecency());
    Result result = junit.run(classes.toArray(Class<?>[]::new));
    Map<String, String> failures = new TreeMap<>();
    for (var failure : result.getFailures()) {
      var test = failure.getDescription();
      System.err.println(failure.getTrace());
      failures.put(
          test.getTestClass().getSimpleName() + "#" + test.getMethodName(),
          failure.getException().toString());
    }
    assertThat(failures.remove(FAILS_ON_PURPOSE)).isNotNull();
    return new Outcome(result.getRunCount() - 1, failures);
  }
}
