package dev.recency.benchmarks.suite;

import static dev.recency.benchmarks.Provider.CACHES;
import static dev.recency.benchmarks.Provider.PEERS;
import static dev.recency.benchmarks.Provider.RECENCY;
import static dev.recency.benchmarks.probe.Figure.path;

import dev.recency.benchmarks.Provider;
import dev.recency.benchmarks.probe.ReplayProbe;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** Hit rates on recorded traces, beside textbook LRU. */
final class HitRateSection implements Section {
  /** The capacities that the chart shows. */
  private static final List<String> CHARTED = List.of("1200", "2500");

  @Override
  public String name() {
    return "hit-rate";
  }

  @Override
  public List<Job> jobs(Plan plan) {
    if (plan.traces().isEmpty()) {
      return List.of();
    }
    List<Job> jobs = new ArrayList<>(List.of(replay(plan, ReplayProbe.TEXTBOOK, 1)));
    for (Provider provider : plan.among(CACHES)) {
      jobs.add(replay(plan, provider.name(), 1));
      if (provider == RECENCY) {
        jobs.add(replay(plan, provider.name(), 2));
      }
    }
    return jobs;
  }

  private static Job replay(Plan plan, String cache, int threads) {
    String capacities =
        plan.capacities().stream().map(String::valueOf).collect(Collectors.joining(","));
    return Job.of(path(cache, threads), 256, ReplayProbe.class)
        .with(cache, threads, capacities)
        .with(plan.traces().toArray());
  }

  @Override
  public void report(Results results, Page page) {
    Table table =
        new Table(
            1,
            "trace",
            "capacity",
            "textbook LRU",
            "Recency",
            "Recency, 2 threads",
            Table.names(PEERS),
            "best peer less LRU");
    var chart = new BarChart("Hit rate on recorded traces", "Percent of reads; longer is better.");
    double worstOnOne = 0;
    double worstOnTwo = 0;
    for (String trace : results.parts(2)) {
      for (String capacity : results.parts(3)) {
        ToDoubleFunction<Provider> rate = provider -> results.get(provider, 1, trace, capacity);
        double textbook = results.get(ReplayProbe.TEXTBOOK, 1, trace, capacity);
        double onOne = rate.applyAsDouble(RECENCY);
        double onTwo = results.get(RECENCY, 2, trace, capacity);
        worstOnOne = Math.max(worstOnOne, Math.abs(onOne - textbook));
        worstOnTwo = Math.max(worstOnTwo, Math.abs(onTwo - textbook));
        table.row(
            trace,
            Text.count(capacity),
            Text.fixed(textbook, 2),
            Text.fixed(onOne, 2),
            Text.fixed(onTwo, 2),
            Table.each(PEERS, peer -> Text.fixed(rate.applyAsDouble(peer), 2)),
            Text.fixed(Results.best(PEERS, rate) - textbook, 2));
        if (CHARTED.contains(capacity) || !results.parts(3).containsAll(CHARTED)) {
          chart.panel(trace + ", " + Text.count(capacity) + " entries", rate);
        }
      }
    }
    page.heading("Hit rate");
    page.text(
        """
        Percent of reads that hit, from an empty cache, with a put after each miss.
        [Benchmarks](benchmarks.md#traces) credits the traces.
        """);
    page.table(table);
    page.chart("hit-rate", chart);
    if (!results.figures().isEmpty()) {
      page.atMost("Points of hit rate from textbook LRU, at worst, 1 thread", 0, "", worstOnOne);
      page.atMost("Points of hit rate from textbook LRU, at worst, 2 threads", 1, "", worstOnTwo);
    }
  }
}
