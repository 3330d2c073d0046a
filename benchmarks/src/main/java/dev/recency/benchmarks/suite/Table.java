package dev.recency.benchmarks.suite;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A Markdown table, padded to be read as it is: a column that says what a row is, then figures. */
final class Table {
  private final List<List<String>> rows = new ArrayList<>();

  /** In the headings, as in a row, a stream stands for its elements. */
  Table(Object... headings) {
    row(headings);
  }

  void row(Object... cells) {
    rows.add(
        Stream.of(cells)
            .<Object>flatMap(cell -> cell instanceof Stream<?> many ? many : Stream.of(cell))
            .map(String::valueOf)
            .toList());
  }

  @Override
  public String toString() {
    List<StringBuilder> lines = rows.stream().map(row -> new StringBuilder("|")).toList();
    StringBuilder rule = new StringBuilder("|");
    for (int i = 0; i < rows.get(0).size(); i++) {
      int column = i;
      int width = rows.stream().mapToInt(row -> row.get(column).length()).reduce(3, Math::max);
      String format = " %" + (column == 0 ? -width : width) + "s |";
      rule.append("-".repeat(width + 1)).append(column == 0 ? "-|" : ":|");
      for (int row = 0; row < rows.size(); row++) {
        lines.get(row).append(String.format(format, rows.get(row).get(column)));
      }
    }
    lines.get(0).append('\n').append(rule);
    return String.join("\n", lines);
  }
}
