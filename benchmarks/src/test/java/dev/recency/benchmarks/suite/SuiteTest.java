package dev.recency.benchmarks.suite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.recency.LruCache;
import dev.recency.benchmarks.Contender;
import dev.recency.benchmarks.KeyType;
import dev.recency.benchmarks.Workload;
import dev.recency.benchmarks.probe.PauseProbe;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SuiteTest {
  static final Path LIBRARY =
      Path.of(
          URI.create(
              LruCache.class.getProtectionDomain().getCodeSource().getLocation().toString()));

  @TempDir Path folder;
  private final Library library = new Library("tested", LIBRARY);
  private final StringWriter errors = new StringWriter();

  @Test
  void slicesGiveARowForEachThreadCountAndLeaveNoJvmBehind() throws Exception {
    var ours = new Entrant(Contender.LRU_CACHE, library);
    var unsuited = new Entrant(Contender.MAP, library);

    List<Row> rows =
        new Slices(1, 2, 1, 1, List.of())
            .measure(List.of(ours, unsuited), Workload.LIFETIME, 64, KeyType.LONG, List.of(1, 2));

    assertThat(rows)
        .hasSize(2)
        .allMatch(row -> row.entrants().equals(List.of(ours)) && row.rate(ours) > 0);
    assertThat(ProcessHandle.current().children()).isEmpty();
  }

  @Test
  void aProbeThatFailsIsReportedWithItsOutput() throws Exception {
    try (Jvm jvm = new Jvm(library, 16, Jvm.G1, PauseProbe.class, List.of("NOBODY", 1))) {
      assertThatIOException()
          .isThrownBy(jvm::reply)
          .withMessageContainingAll("failed", "No enum constant");
    }
  }

  @Test
  void aSectionReplacesItsOwnPartOfThePageAndKeepsTheRest() throws Exception {
    Files.writeString(
        folder.resolve(Page.FILE), "\n<!-- memory -->\n## Outdated\n\n<!-- flood -->\n## Kept\n");

    assertThat(
            run(
                new Suite(),
                "memory",
                "--quick",
                "--contenders=map",
                "--library=" + LIBRARY,
                "--out=" + folder))
        .isZero();

    assertThat(Files.readString(folder.resolve(Page.FILE)))
        .containsSubsequence("## Memory", "## Kept")
        .doesNotContain("Outdated")
        .containsPattern("With no lifetime \\| +\\d\\d\\.\\d \\|");
    var parser = DocumentBuilderFactory.newInstance().newDocumentBuilder();
    var chart = parser.parse(folder.resolve("charts/memory.svg").toFile());
    assertThat(chart.getElementsByTagName("rect").getLength()).isEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource({
    "speed, speed",
    "--capacities=0, --capacities must be at least 1",
    "--traces=nowhere, no trace or folder of traces at nowhere",
    "--library=pom.xml, pom.xml is not a jar or a class folder of Recency"
  })
  void theSuiteRefusesBadArgumentsBeforeMeasuring(String argument, String message) {
    assertThat(run(new Suite(), "--out=" + folder, argument)).isPositive();
    assertThat(errors.toString()).contains(message);
  }

  @ParameterizedTest
  @CsvSource({
    "--threads=0, --threads must be at least 1",
    "--slices=0, --slices must be at least 1",
    "--jar=new=nowhere, nowhere is not a jar or a class folder of Recency",
    "--contenders=caffeine, None of [caffeine] can run invoke"
  })
  void compareRefusesBadArgumentsBeforeMeasuring(String argument, String message) {
    assertThat(run(new Compare(), "invoke", argument)).isOne();
    assertThat(errors.toString()).contains(message);
  }

  private int run(Object command, String... arguments) {
    return Commands.of(command).setErr(new PrintWriter(errors, true)).execute(arguments);
  }
}
