package dev.recency.benchmarks.suite;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One section's part of the results page, which takes the place of the section's last. */
final class Page {
  static final String FILE = "benchmark-results.md";

  private static final String OPENING =
      """
      # Benchmark results

      `benchmarks/run` writes this page; [Benchmarks](benchmarks.md) has its options and the method.
      Compare within a table, not between machines. Recency, cache2k, Caffeine JCache and Ehcache are
      called through JCache; LruCache and Caffeine are called directly. A ratio is the median of the
      ratios of slices that ran side by side, with its quartiles, so it can differ from the ratio of two columns.
      """;

  private final Path folder;
  private final List<String> blocks = new ArrayList<>();

  Page(Path folder) {
    this.folder = folder;
  }

  /** Adds headings, paragraphs and tables. */
  void add(Object... more) {
    for (Object block : more) {
      blocks.add(block.toString().strip());
    }
  }

  void chart(String name, BarChart chart) throws IOException {
    Files.writeString(
        Files.createDirectories(folder.resolve("charts")).resolve(name + ".svg"), chart.svg());
    add("![" + chart.title() + "](charts/" + name + ".svg)");
  }

  /** Writes this part into the page, and returns its text. A comment begins each part. */
  String save(Section section) throws IOException {
    Path file = Files.createDirectories(folder).resolve(FILE);
    String before = Files.exists(file) ? Files.readString(file) : "";
    String text = String.join("\n\n", blocks) + "\n";
    StringBuilder page = new StringBuilder(OPENING);
    for (Section each : Section.values()) {
      String comment = "\n<!-- " + each + " -->\n";
      Matcher kept = Pattern.compile("(?s)" + comment + ".*?(?=\n<!-- |\\z)").matcher(before);
      page.append(each == section ? comment + text : kept.find() ? kept.group() : "");
    }
    Files.writeString(file, page);
    return text;
  }
}
