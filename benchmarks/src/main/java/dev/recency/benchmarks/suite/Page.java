package dev.recency.benchmarks.suite;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** One section's part of the results page. The parts are kept, and the page is made of them all. */
final class Page {
  static final String FILE = "benchmark-results.md";

  private static final Pattern CHART = Pattern.compile("charts/[\\w-]+\\.svg");
  private static final String OPENING =
      """
      # Benchmark results

      `benchmarks/run` writes this page; [Benchmarks](benchmarks.md) has its options and the method.
      Compare within a table, not between machines. Recency, cache2k, Caffeine JCache and Ehcache are
      called through JCache; LruCache and Caffeine are called directly. A ratio is the median of the
      ratios of slices that ran side by side, with its quartiles, so it can differ from the ratio of two columns.
      """;

  private final Path kept;
  private final List<String> blocks = new ArrayList<>();

  Page(Path kept) {
    this.kept = kept;
  }

  /** Adds headings, paragraphs and tables. */
  void add(Object... more) {
    for (Object block : more) {
      blocks.add(block.toString().strip());
    }
  }

  void chart(String name, BarChart chart) throws IOException {
    Files.writeString(
        Files.createDirectories(kept.resolve("charts")).resolve(name + ".svg"), chart.svg());
    add("![" + chart.title() + "](charts/" + name + ".svg)");
  }

  /** Keeps this part in place of the section's last, and returns its text. */
  String keep(Section section) throws IOException {
    String text = String.join("\n\n", blocks) + "\n";
    Files.writeString(file(kept, section), text);
    return text;
  }

  /** Writes the page and its charts from the parts that are kept. */
  static void assemble(Path kept, Path out) throws IOException {
    List<String> parts = new ArrayList<>(List.of(OPENING));
    List<String> missing = new ArrayList<>();
    for (Section section : Section.values()) {
      if (Files.exists(file(kept, section))) {
        parts.add(Files.readString(file(kept, section)));
      } else {
        missing.add(section.toString());
      }
    }
    if (parts.size() == 1) {
      throw new IOException("There are no results in " + kept + ": measure a section first");
    }
    if (!missing.isEmpty()) {
      parts.add(
          "## Not measured\n\nThese sections have no results: "
              + String.join(", ", missing)
              + ".\n");
    }
    String page = String.join("\n", parts);
    Files.createDirectories(out.resolve("charts"));
    for (String chart : CHART.matcher(page).results().map(MatchResult::group).toList()) {
      Files.copy(kept.resolve(chart), out.resolve(chart), StandardCopyOption.REPLACE_EXISTING);
    }
    Files.writeString(out.resolve(FILE), page);
  }

  static Path file(Path kept, Section section) {
    return kept.resolve(section + ".md");
  }
}
