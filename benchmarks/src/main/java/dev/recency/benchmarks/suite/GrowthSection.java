package dev.recency.benchmarks.suite;

import static dev.recency.benchmarks.Provider.MAP;
import static dev.recency.benchmarks.Provider.RECENCY;
import static dev.recency.benchmarks.probe.Figure.path;

import dev.recency.benchmarks.Provider;
import dev.recency.benchmarks.probe.GrowthProbe;
import java.util.ArrayList;
import java.util.List;

/** The longest put while a cache grows to ten million entries. */
final class GrowthSection implements Section {
  private static final List<Provider> COMPARED = List.of(RECENCY, MAP);

  @Override
  public String name() {
    return "growth";
  }

  @Override
  public List<Job> jobs(Plan plan) {
    int entries = plan.entries(10_000_000);
    List<Job> round = new ArrayList<>();
    for (Provider provider : plan.among(COMPARED)) {
      round.add(
          Job.of(path(entries, provider), Job.heapFor(entries), GrowthProbe.class)
              .with(provider, entries));
    }
    return plan.rounds(1, round);
  }

  @Override
  public void report(Results results, Page page) {
    page.heading("The growth pause");
    page.text(
        """
        One thread fills an empty cache and times every put. A put's time is given less the collector's
        pauses within it, which are in the last column.
        """);
    Table table =
        new Table(1, "", "grown to", "longest put, ms", "at size", "longest collection, ms");
    for (String entries : results.parts(0)) {
      for (Provider provider : COMPARED) {
        table.row(
            provider.label(),
            Text.count(entries),
            results.withSpread(entries, provider, "put"),
            Text.fixed(results.get(entries, provider, "size"), 0),
            Text.fixed(results.get(entries, provider, "collector"), 0));
      }
    }
    page.table(table);
  }
}
