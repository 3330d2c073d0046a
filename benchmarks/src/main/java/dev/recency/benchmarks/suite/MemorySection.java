package dev.recency.benchmarks.suite;

import static dev.recency.benchmarks.Provider.CACHES;
import static dev.recency.benchmarks.Provider.EVERY;
import static dev.recency.benchmarks.Provider.RECENCY;
import static dev.recency.benchmarks.probe.Figure.path;

import dev.recency.benchmarks.Provider;
import dev.recency.benchmarks.probe.MemoryProbe;
import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** The heap that an entry takes, and the size of each provider's jars. */
final class MemorySection implements Section {
  @Override
  public String name() {
    return "memory";
  }

  @Override
  public List<Job> jobs(Plan plan) {
    int entries = plan.entries(1_000_000);
    List<Job> jobs = new ArrayList<>();
    for (boolean lifetime : List.of(false, true)) {
      for (Provider provider : plan.among(lifetime ? CACHES : EVERY)) {
        jobs.add(
            Job.of(path(entries, lifetime, provider), 384, MemoryProbe.class)
                .under(MemoryProbe.JVM_OPTIONS)
                .with(provider, entries, lifetime));
      }
    }
    return jobs;
  }

  @Override
  public void report(Results results, Page page) {
    page.heading("Memory");
    page.text("Bytes of heap for an entry, keys and values aside, with compressed references.");
    var chart =
        new BarChart("Memory for an entry", "Bytes, keys and values aside; shorter is better.");
    Table table = new Table(1, "", "entries", Table.names(EVERY));
    for (String entries : results.parts(0)) {
      for (boolean lifetime : List.of(false, true)) {
        String title = lifetime ? "With a lifetime" : "With no lifetime";
        ToDoubleFunction<Provider> bytes = p -> results.get(entries, lifetime, p, "bytes");
        table.row(
            title,
            Text.count(entries),
            Table.each(EVERY, p -> Text.fixed(bytes.applyAsDouble(p), 1)));
        chart.panel(title + ", " + Text.count(entries) + " entries", bytes);
        page.atMost(
            title + ": memory for an entry",
            lifetime ? 72 : 56,
            " bytes",
            bytes.applyAsDouble(RECENCY));
      }
    }
    page.table(table);
    page.chart("memory", chart);

    page.text("The jars that each provider needs at run time, besides `cache-api`:");
    Table jars = new Table(2, "", "jars", "kilobytes");
    for (Provider provider : CACHES) {
      List<File> files = Jars.of(provider);
      jars.row(
          provider.label(),
          files.stream().map(File::getName).collect(Collectors.joining(", ")),
          Text.fixed(files.stream().mapToLong(File::length).sum() / 1e3, 0));
    }
    page.table(jars);
  }
}
