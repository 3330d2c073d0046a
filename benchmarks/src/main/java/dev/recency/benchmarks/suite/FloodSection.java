package dev.recency.benchmarks.suite;

import static dev.recency.benchmarks.Provider.MAP;
import static dev.recency.benchmarks.Provider.RECENCY;
import static dev.recency.benchmarks.probe.Figure.path;

import dev.recency.benchmarks.Provider;
import java.util.ArrayList;
import java.util.List;

/** Keys that all have one hash code. */
final class FloodSection implements Section {
  private static final List<Provider> COMPARED = List.of(RECENCY, MAP);

  @Override
  public String name() {
    return "flood";
  }

  @Override
  public List<Job> jobs(Plan plan) {
    var iterations = new Job.Iterations(plan.sliceMillis(), 5, 4);
    List<Job> round = new ArrayList<>();
    for (Provider provider : plan.among(COMPARED)) {
      round.add(
          Job.jmh(path(provider), 192, "Flood.putThenGet", "1", iterations)
              .with("provider=" + provider));
    }
    return plan.rounds(2, round);
  }

  @Override
  public void report(Results results, Page page) {
    page.heading("A flood of equal hash codes");
    page.text("Milliseconds to put, and then get, 65,536 strings with one hash code.");
    double ratio = results.get(RECENCY, 1, "score") / results.get(MAP, 1, "score");
    Table table = new Table(0, Table.names(COMPARED), "ratio");
    table.row(Table.each(COMPARED, p -> results.withSpread(p, 1, "score")), Text.ratio(ratio));
    page.table(table);
    page.atMost("A flood's time, to that of the map", 3, "×", ratio);
  }
}
