package dev.recency.benchmarks.suite;

import static dev.recency.benchmarks.Provider.EVERY;
import static dev.recency.benchmarks.Provider.MAP;
import static dev.recency.benchmarks.Provider.PEERS;
import static dev.recency.benchmarks.Provider.RECENCY;
import static dev.recency.benchmarks.probe.Figure.path;

import dev.recency.benchmarks.Provider;
import dev.recency.benchmarks.probe.ScaleProbe;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Throughput and tail latency from a thousand entries to ten million, and on eight threads. */
final class ScaleSection implements Section {
  private static final int USUAL = 65_536;
  private static final List<Workload> WORKLOADS = List.of(Workload.HITS, Workload.EVICTING);

  @Override
  public String name() {
    return "scale";
  }

  @Override
  public List<Job> jobs(Plan plan) {
    List<Job> round = new ArrayList<>();
    for (int entries : List.of(1_000, USUAL, plan.entries(1_000_000), plan.entries(10_000_000))) {
      for (Provider provider : plan.among(EVERY)) {
        round.add(
            Job.of(path(entries, provider), Job.heapFor(entries), ScaleProbe.class)
                .under(ScaleProbe.JVM_OPTIONS)
                .with(provider, entries, entries == USUAL ? "2,8" : "2", plan.sliceMillis()));
      }
    }
    return plan.rounds(1, round);
  }

  /** A row of the tables. */
  private record Row(Results results, String entries, int threads, Workload workload) {
    double get(Provider provider, String figure) {
      return results.get(entries, provider, threads, workload.method, figure);
    }

    List<String> cells(String figure) {
      List<String> cells =
          new ArrayList<>(List.of(workload.title, Text.count(entries), "" + threads));
      cells.addAll(
          Table.each(EVERY, p -> results.withSpread(entries, p, threads, workload.method, figure)));
      return cells;
    }
  }

  @Override
  public void report(Results results, Page page) {
    List<String> headings = new ArrayList<>(List.of("workload", "capacity", "threads"));
    headings.addAll(Table.names(EVERY));
    Table scores = new Table(1, headings, "to the fastest peer", "to the map");
    Table tails = new Table(1, headings);
    var chart =
        new BarChart(
            "Throughput by capacity and threads",
            "Million operations a second; longer is better. Each panel has its own scale.");
    for (Row row : rows(results)) {
      ToDoubleFunction<Provider> score = provider -> row.get(provider, "score");
      double ours = score.applyAsDouble(RECENCY);
      scores.row(
          row.cells("score"),
          Text.ratio(ours / Results.best(PEERS, score)),
          Text.ratio(ours / score.applyAsDouble(MAP)));
      tails.row(row.cells("tail"));
      String size = Text.count(row.entries()) + " entries";
      chart.panel(row.workload().title + ", " + size + ", " + Text.threads(row.threads()), score);
    }
    page.heading("Scale");
    page.text(
        """
        Million operations a second with `Long` keys. More threads than cores show what happens when a
        thread loses its core in mid-call; they do not show how a cache scales on many cores.
        """);
    page.table(scores);
    page.chart("scale", chart);
    page.text("The 99.9th percentile of one operation's time, in microseconds:");
    page.table(tails);
  }

  private static List<Row> rows(Results results) {
    List<Row> rows = new ArrayList<>();
    for (String entries : results.parts(0)) {
      for (int threads : Integer.parseInt(entries) == USUAL ? List.of(2, 8) : List.of(2)) {
        WORKLOADS.forEach(workload -> rows.add(new Row(results, entries, threads, workload)));
      }
    }
    return rows;
  }
}
