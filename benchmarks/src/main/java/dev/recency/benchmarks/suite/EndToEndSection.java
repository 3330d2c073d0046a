package dev.recency.benchmarks.suite;

import static dev.recency.benchmarks.Provider.CACHES;
import static dev.recency.benchmarks.Provider.PEERS;
import static dev.recency.benchmarks.Provider.RECENCY;
import static dev.recency.benchmarks.probe.Figure.path;

import dev.recency.benchmarks.Provider;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** A hit as an application sees it, through Spring and through Hibernate. */
final class EndToEndSection implements Section {
  private record Call(String benchmark, String title, int warmUp) {}

  private static final List<Call> CALLS =
      List.of(
          new Call("SpringCall.cacheable", "Spring @Cacheable call", 12),
          new Call("HibernateFind.find", "Hibernate find in a new session", 20));

  @Override
  public String name() {
    return "end-to-end";
  }

  @Override
  public List<Job> jobs(Plan plan) {
    List<Job> round = new ArrayList<>();
    for (Call call : CALLS) {
      var iterations = new Job.Iterations(plan.sliceMillis(), call.warmUp(), 4);
      for (Provider provider : plan.among(CACHES)) {
        round.add(
            Job.jmh(path(call.benchmark(), provider), 192, call.benchmark(), "1", iterations)
                .with("provider=" + provider));
      }
    }
    return plan.rounds(1, round);
  }

  @Override
  public void report(Results results, Page page) {
    page.heading("End to end");
    page.text(
        """
        Million calls a second on one thread, all of them hits. Every provider has its default settings,
        so the caches store by value. The ratio is Recency to the fastest peer.
        """);
    var chart =
        new BarChart(
            "A hit through the framework, with default settings",
            "Million calls a second; longer is better. Each panel has its own scale.");
    Table table = new Table(1, "call", Table.names(CACHES), "ratio");
    for (Call call : CALLS) {
      ToDoubleFunction<Provider> score = p -> results.get(call.benchmark(), p, 1, "score");
      table.row(
          call.title().replace("@Cacheable", "`@Cacheable`"),
          Table.each(CACHES, p -> results.withSpread(call.benchmark(), p, 1, "score")),
          Text.ratio(score.applyAsDouble(RECENCY) / Results.best(PEERS, score)));
      chart.panel(call.title(), score);
    }
    page.table(table);
    page.chart("end-to-end", chart);
  }
}
