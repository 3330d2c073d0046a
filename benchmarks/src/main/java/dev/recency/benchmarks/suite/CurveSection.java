package dev.recency.benchmarks.suite;

import static dev.recency.benchmarks.Provider.RECENCY;
import static dev.recency.benchmarks.probe.Figure.path;

import java.util.ArrayList;
import java.util.List;

/** What Recency's hit-rate curve costs when it is on. */
final class CurveSection implements Section {
  private static final List<Workload> WORKLOADS = List.of(Workload.HITS, Workload.EVICTING);

  @Override
  public String name() {
    return "curve";
  }

  @Override
  public List<Job> jobs(Plan plan) {
    if (!plan.providers().contains(RECENCY)) {
      return List.of();
    }
    List<Job> round = new ArrayList<>();
    var iterations = new Job.Iterations(plan.sliceMillis(), 4, 4);
    for (int entries : List.of(65_536, plan.entries(1_000_000))) {
      for (Workload workload : WORKLOADS) {
        for (boolean curve : List.of(false, true)) {
          String benchmark = "Throughput." + workload.method;
          round.add(
              Job.jmh(
                      path(entries, workload, curve),
                      Job.heapFor(entries),
                      benchmark,
                      "1",
                      iterations)
                  .with("provider=" + RECENCY, "capacity=" + entries, "curve=" + curve));
        }
      }
    }
    return plan.rounds(2, round);
  }

  @Override
  public void report(Results results, Page page) {
    page.heading("The cost of the hit-rate curve");
    page.text("Recency alone, in million operations a second on one thread.");
    Table table = new Table(1, "workload", "capacity", "curve off", "curve on", "cost");
    for (String entries : results.parts(0)) {
      for (Workload workload : WORKLOADS) {
        double off = results.get(entries, workload, false, 1, "score");
        double cost = 100 * (1 - results.get(entries, workload, true, 1, "score") / off);
        table.row(
            workload.title,
            Text.count(entries),
            results.withSpread(entries, workload, false, 1, "score"),
            results.withSpread(entries, workload, true, 1, "score"),
            Text.unit(Text.fixed(cost, 1), "%"));
        String what = workload.title + " at " + Text.count(entries) + " entries: the curve's cost";
        page.atMost(what, 15, "%", cost);
      }
    }
    page.table(table);
  }
}
