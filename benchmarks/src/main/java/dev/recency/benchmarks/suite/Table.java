package dev.recency.benchmarks.suite;

import dev.recency.benchmarks.Provider;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;

/** A Markdown table: some columns that say what a row is, then figures. */
final class Table {
  private final List<String> lines = new ArrayList<>();

  /** In the headings, as in a row, a list stands for its elements. */
  Table(int textColumns, Object... headings) {
    List<String> cells = cells(headings);
    List<String> rule = new ArrayList<>(Collections.nCopies(textColumns, "---"));
    rule.addAll(Collections.nCopies(cells.size() - textColumns, "--:"));
    row(cells);
    row(rule);
  }

  /** Returns a cell for each provider. */
  static List<String> each(List<Provider> providers, Function<Provider, String> cell) {
    return providers.stream().map(cell).toList();
  }

  /** Returns a heading for each provider. */
  static List<String> names(List<Provider> providers) {
    return each(providers, Provider::label);
  }

  void row(Object... cells) {
    lines.add("| " + String.join(" | ", cells(cells)) + " |");
  }

  @Override
  public String toString() {
    return String.join("\n", lines);
  }

  private static List<String> cells(Object... cellsOrLists) {
    List<String> cells = new ArrayList<>();
    for (Object item : cellsOrLists) {
      for (Object cell : item instanceof List<?> list ? list : List.of(item)) {
        cells.add(cell.toString());
      }
    }
    return cells;
  }
}
