package dev.recency.benchmarks.suite;

import static dev.recency.benchmarks.Provider.CACHE2K;
import static dev.recency.benchmarks.Provider.CAFFEINE;
import static dev.recency.benchmarks.Provider.EHCACHE;
import static dev.recency.benchmarks.Provider.RECENCY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.recency.benchmarks.KeyType;
import dev.recency.benchmarks.Provider;
import dev.recency.benchmarks.probe.Figure;
import dev.recency.benchmarks.probe.GrowthProbe;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SuiteTest {
  @TempDir Path folder;
  private final List<Figure> figures = new ArrayList<>();
  private final StringWriter errors = new StringWriter();

  @Test
  void judgesTheMedianForkAgainstTheFastestPeer() throws IOException {
    score(Workload.UPDATES, RECENCY, 27, 90, 30);
    score(Workload.UPDATES, CAFFEINE, 20);
    score(Workload.UPDATES, CACHE2K, 10);
    score(Workload.UPDATES, EHCACHE, 5);

    assertThat(page())
        .contains("| 25% updates | 1 | 30.0 ±105% | 20.0 | 10.0 | 5.00 | – | 1.50× | 2× | **no** |")
        .contains("0 of 1 measured targets are met");
  }

  @Test
  void showsCache2kWithALifetimeButDoesNotJudgeByIt() throws IOException {
    score(Workload.LIFETIME, RECENCY, 12);
    score(Workload.LIFETIME, CAFFEINE, 2);
    score(Workload.LIFETIME, CACHE2K, 40);
    score(Workload.LIFETIME, EHCACHE, 4);

    assertThat(page()).contains("| 12.0 | 2.00 | 40.0 | 4.00 | – | 3.00× | 3× | yes |");
  }

  @Test
  void claimsNoTargetWhileAPeerIsUnmeasured() throws IOException {
    score(Workload.HITS, RECENCY, 100);
    score(Workload.HITS, EHCACHE, 1);

    assertThat(page())
        .contains("| All hits | 1 | 100 | – | – | 1.00 | – | – | 1× | not measured |");
  }

  @Test
  void writesWellFormedChartsAndNamesTheFailuresWhenNothingWasMeasured() throws Exception {
    for (Section section : Suite.SECTIONS) {
      Results.of("", List.of(), List.of("a/job")).write(folder.resolve(section.name() + ".json"));
    }

    assertThat(run("--report-only")).isZero();
    assertThat(Files.readString(folder.resolve(Page.FILE))).contains("a/job").doesNotContain("NaN");
    var parser = DocumentBuilderFactory.newInstance().newDocumentBuilder();
    var chart = parser.parse(folder.resolve("charts/headline.svg").toFile());
    assertThat(chart.getElementsByTagName("rect").getLength()).isEqualTo(1 + 6 * 2 * 4);
  }

  @Test
  void aJobBringsBackItsProbesFiguresOrItsFailure() throws Exception {
    Job job = Job.of("map", 16, GrowthProbe.class);

    assertThat(job.with(Provider.MAP, 100).run())
        .extracting(figure -> figure.path())
        .containsExactly("map/put", "map/size", "map/collector");
    assertThatIOException()
        .isThrownBy(job.with("NOBODY", 100)::run)
        .withMessageContainingAll("map failed", "NOBODY");
  }

  @ParameterizedTest
  @CsvSource({
    "speed, There is no section speed",
    "--forks=0, --forks must be at least 1",
    "--traces=nowhere, no trace or folder of traces at nowhere",
    "--report-only, measure a section first"
  })
  void refusesBadArgumentsBeforeMeasuring(String argument, String message) {
    assertThat(run(argument)).isOne();
    assertThat(errors.toString()).contains(message);
  }

  private void score(Workload workload, Provider provider, double... forks) {
    for (double value : forks) {
      figures.add(new Figure(Figure.path(KeyType.LONG, workload, provider, 1, "score"), value));
    }
  }

  private String page() throws IOException {
    Results.of("", figures, List.of()).write(folder.resolve("throughput.json"));
    assertThat(run("--report-only")).isZero();
    return Files.readString(folder.resolve(Page.FILE));
  }

  private int run(String argument) {
    return Suite.commandLine()
        .setErr(new PrintWriter(errors, true))
        .execute("--results=" + folder, "--out=" + folder, argument);
  }
}
