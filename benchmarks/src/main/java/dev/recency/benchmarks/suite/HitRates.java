package dev.recency.benchmarks.suite;

import static java.util.stream.Collectors.joining;

import dev.recency.benchmarks.Contender;
import dev.recency.benchmarks.Recipes;
import dev.recency.benchmarks.Trace;
import dev.recency.benchmarks.probe.ReplayProbe;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The section that replays traces: a table for each group of cases, and a chart. */
record HitRates(Plan plan, Page page) {
  private static final String OPTIMUM = "the optimum";

  private record Case(String recipe, List<Integer> capacities) {}

  private record Column(Contender contender, int threads) {
    String label() {
      return contender.label + (threads == 1 ? "" : ", " + Text.threads(threads));
    }
  }

  void measure() throws IOException {
    page.add(
        "## Hit rate",
        """
        Percent of reads that hit, from an empty cache, with a put after each miss.
        [Benchmarks](benchmarks.md#traces) credits the traces, and says how to read a mix.
        """);
    var chart = new BarChart("Hit rate", "Percent of reads; longer is better.");
    Recipes recipes = new Recipes(plan.traces());
    Map<String, Map<String, Double>> panels = new LinkedHashMap<>();
    for (var group : groups(recipes).entrySet()) {
      List<Map<String, Double>> rows = measure(group.getKey(), group.getValue(), recipes, panels);
      chart.labelledPanel(group.getKey() + ": mean of " + rows.size(), bars(mean(rows)));
    }
    panels.forEach((title, row) -> chart.labelledPanel(title, bars(row)));
    page.chart("hit-rate", chart);
  }

  /** The first group gives the chart a panel for each of its traces, at the middle capacity. */
  private List<Map<String, Double>> measure(
      String title, List<Case> cases, Recipes recipes, Map<String, Map<String, Double>> panels)
      throws IOException {
    boolean isCharted = panels.isEmpty();
    Map<String, List<double[]>> hits = new LinkedHashMap<>();
    for (Column column : columns()) {
      hits.put(column.label(), replay(column, cases));
    }
    var table = new Table(title, "capacity", "textbook LRU", hits.keySet().stream(), OPTIMUM);
    List<Map<String, Double>> rows = new ArrayList<>();
    for (int c = 0; c < cases.size(); c++) {
      Trace trace = recipes.make(cases.get(c).recipe());
      double percent = 100.0 / trace.length();
      List<Integer> capacities = cases.get(c).capacities();
      for (int place = 0; place < capacities.size(); place++) {
        int capacity = capacities.get(place);
        Map<String, Double> row = new LinkedHashMap<>();
        row.put("", percent * (double) trace.lruHits(capacity));
        for (var column : hits.entrySet()) {
          row.put(column.getKey(), percent * column.getValue().get(c)[place]);
        }
        row.put(OPTIMUM, percent * (double) trace.optimalHits(capacity));
        rows.add(row);
        table.row("`" + trace.name() + "`", Text.fixed(capacity, 0), cells(row));
        if (isCharted && place == capacities.size() / 2) {
          panels.put(trace.name() + ", " + Text.fixed(capacity, 0) + " entries", row);
        }
      }
    }
    table.row("**mean**", "", cells(mean(rows)));
    page.add(table);
    return rows;
  }

  private List<Column> columns() {
    List<Contender> all =
        List.of(Contender.RECENCY, Contender.ADAPTIVE, Contender.CACHE2K, Contender.CAFFEINE);
    return plan.among(all).stream()
        .flatMap(
            it -> IntStream.rangeClosed(1, it.isRecency() ? 2 : 1).mapToObj(n -> new Column(it, n)))
        .toList();
  }

  private List<double[]> replay(Column column, List<Case> cases) throws IOException {
    String text =
        cases.stream()
            .map(
                it ->
                    it.recipe()
                        + "="
                        + it.capacities().stream().map(String::valueOf).collect(joining(",")))
            .collect(joining(" "));
    List<Object> arguments = new ArrayList<>(List.of(column.contender(), column.threads(), text));
    arguments.addAll(plan.traces());
    return new ProbedSections(plan, page)
        .run(256, Jvm.G1, ReplayProbe.class, arguments, cases.size());
  }

  private Map<String, List<Case>> groups(Recipes recipes) throws IOException {
    if (!plan.capacities().isEmpty()) {
      return Map.of(
          "Recorded", recipes.names().stream().map(it -> new Case(it, plan.capacities())).toList());
    }
    Map<String, List<Case>> groups = new LinkedHashMap<>();
    List<Case> cases = new ArrayList<>();
    for (String line : Files.readAllLines(Library.ROOT.resolve("benchmarks/hit-rate-cases.txt"))) {
      if (line.startsWith("# ")) {
        cases = new ArrayList<>();
        groups.put(line.substring(2), cases);
      } else if (!line.isBlank()) {
        String[] words = line.split(" +", -1);
        cases.add(new Case(words[0], Arrays.stream(words).skip(1).map(Integer::valueOf).toList()));
      }
    }
    return groups;
  }

  private Map<String, Double> bars(Map<String, Double> row) {
    Map<String, Double> bars = new LinkedHashMap<>(row);
    bars.keySet().removeIf(label -> label.isEmpty() || label.endsWith("threads"));
    return bars;
  }

  private static Map<String, Double> mean(List<Map<String, Double>> rows) {
    Map<String, Double> mean = new LinkedHashMap<>();
    rows.forEach(
        row -> row.forEach((label, it) -> mean.merge(label, it / rows.size(), Double::sum)));
    return mean;
  }

  private static Stream<String> cells(Map<String, Double> row) {
    return row.values().stream().map(percent -> Text.fixed(percent, 2));
  }
}
