package dev.recency;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Keeps the manual true: its code is code that the build runs, and its links lead somewhere. */
class DocsTest {
  private static final Pattern JAVA_BLOCK = Pattern.compile("```java\\R(.*?)```", Pattern.DOTALL);
  private static final Pattern LOCAL_LINK = Pattern.compile("]\\(([^):#]+)(#[^)]*)?\\)");
  private static final Pattern TEST_NAME = Pattern.compile("`(\\w+Test)\\b");

  private static final List<Path> SOURCES =
      Stream.of("examples", "integrations", "spring-boot-starter", "src/test", "tck", "benchmarks")
          .flatMap(folder -> files(folder, ".java"))
          .toList();

  static Stream<Path> pages() {
    return Stream.concat(
        Stream.of("README.md", "CONTRIBUTING.md", "CHANGELOG.md").map(Path::of),
        files("docs", ".md"));
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everyJavaBlockIsCopiedFromASourceFile(Path page) {
    assertThat(found(JAVA_BLOCK, page).map(DocsTest::unindented))
        .allMatch(
            block -> SOURCES.stream().anyMatch(file -> unindented(read(file)).contains(block)));
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everyLocalLinkLeadsToAFile(Path page) {
    assertThat(found(LOCAL_LINK, page)).allMatch(link -> Files.exists(page.resolveSibling(link)));
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everyTestOfOursThatIsNamedExists(Path page) {
    assertThat(found(TEST_NAME, page))
        .allMatch(name -> SOURCES.stream().anyMatch(file -> file.endsWith(name + ".java")));
  }

  private static Stream<String> found(Pattern pattern, Path page) {
    return pattern.matcher(read(page)).results().map(match -> match.group(1));
  }

  private static String unindented(String code) {
    return code.lines().map(String::strip).collect(joining("\n"));
  }

  private static Stream<Path> files(String folder, String ending) {
    try (Stream<Path> all = Files.walk(Path.of(folder))) {
      return all
          .filter(file -> file.toString().endsWith(ending) && !file.toString().contains("target"))
          .toList()
          .stream();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String read(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
