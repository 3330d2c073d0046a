package dev.recency.benchmarks.suite;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The results page while the sections write it, with its charts and its list of targets. */
final class Page {
  static final String FILE = "benchmark-results.md";

  private final List<String> blocks = new ArrayList<>();
  private final Map<String, BarChart> charts = new LinkedHashMap<>();
  private final Table targets = new Table(2, "what", "target", "measured", "met");
  private int judged;
  private int met;

  void add(Section section, Results results) {
    section.report(results, this);
    if (!results.failures().isEmpty()) {
      text("**These runs failed and gave no figure:** " + String.join(", ", results.failures()));
    }
    text("<sub>" + results.conditions() + "</sub>");
  }

  void heading(String title) {
    blocks.add("## " + title);
  }

  void text(String paragraph) {
    blocks.add(paragraph.strip());
  }

  void table(Table table) {
    blocks.add(table.toString());
  }

  void chart(String name, BarChart chart) {
    charts.put(name, chart);
    blocks.add("![" + chart.title() + "](charts/" + name + ".svg)");
  }

  /** Lists a figure that must reach a limit, and returns whether it does, in a word. */
  String atLeast(String what, double limit, String unit, double measured) {
    return judge(what, "at least", limit, unit, measured, measured >= limit);
  }

  /** Lists a figure that must stay within a limit, and returns whether it does, in a word. */
  String atMost(String what, double limit, String unit, double measured) {
    return judge(what, "at most", limit, unit, measured, measured <= limit);
  }

  String markdown() {
    return """
    # Benchmark results

    `benchmarks/run` writes this page; [Benchmarks](benchmarks.md) has its options and the method.
    Compare within a table, not between machines. A figure is the median of its forks, and ± is half
    of their range. The [targets](#targets) are gathered at the end.

    %s

    ## Targets

    %s of %s measured targets are met.

    %s
    """
        .formatted(String.join("\n\n", blocks), met, judged, targets);
  }

  void write(Path folder) throws IOException {
    Path chartFolder = Files.createDirectories(folder.resolve("charts"));
    for (Map.Entry<String, BarChart> chart : charts.entrySet()) {
      Files.writeString(chartFolder.resolve(chart.getKey() + ".svg"), chart.getValue().svg());
    }
    Files.writeString(folder.resolve(FILE), markdown());
  }

  private String judge(
      String what, String bound, double limit, String unit, double measured, boolean holds) {
    String verdict = "not measured";
    if (!Double.isNaN(measured)) {
      judged++;
      met += holds ? 1 : 0;
      verdict = holds ? "yes" : "**no**";
    }
    String target = bound + " " + Text.exact(limit) + unit;
    targets.row(what, target, Text.unit(Text.number(measured), unit), verdict);
    return verdict;
  }
}
