package dev.recency.benchmarks.suite;

import static dev.recency.benchmarks.Provider.CACHES;
import static dev.recency.benchmarks.Provider.EVERY;
import static dev.recency.benchmarks.Provider.RECENCY;
import static dev.recency.benchmarks.probe.Figure.path;

import dev.recency.benchmarks.KeyType;
import dev.recency.benchmarks.Provider;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The six workloads on every provider, and what they allocate. */
final class ThroughputSection implements Section {
  private static final List<Integer> THREADS = List.of(1, 2);

  @Override
  public String name() {
    return "throughput";
  }

  @Override
  public List<Job> jobs(Plan plan) {
    List<Job> jobs = new ArrayList<>(plan.rounds(3, round(plan, KeyType.LONG)));
    jobs.addAll(plan.rounds(1, round(plan, KeyType.STRING)));
    return jobs;
  }

  private static List<Job> round(Plan plan, KeyType keys) {
    List<Job> jobs = new ArrayList<>();
    for (Workload workload : Workload.values()) {
      for (Provider provider : plan.among(workload.providers())) {
        Job.Iterations iterations = new Job.Iterations(plan.sliceMillis(), 6, 3);
        jobs.add(
            Job.jmh(
                    path(keys, workload, provider),
                    192,
                    "Throughput." + workload.method,
                    "1,2",
                    iterations)
                .with("provider=" + provider, "keys=" + keys));
      }
    }
    return jobs;
  }

  @Override
  public void report(Results results, Page page) {
    page.heading("Throughput");
    page.text(
        """
        Million operations a second at a capacity of 65,536. The ratio is Recency to the fastest peer.
        With a lifetime it leaves out cache2k, which trusts a timer thread and does not read the clock
        on a hit, so that it can return an entry after its deadline. The map has no bound: where the
        caches evict, it soon holds every key.
        """);
    page.chart("headline", headline(results));
    page.text("With `Long` keys:");
    page.table(scores(results, page, KeyType.LONG, "`Long`"));
    page.text("With `String` keys:");
    page.table(scores(results, page, KeyType.STRING, "`String`"));

    page.text("Bytes allocated by an operation, with `Long` keys on one thread:");
    Table bytes = new Table(1, "workload", Table.names(CACHES));
    for (Workload workload : Workload.values()) {
      bytes.row(
          workload.title, Table.each(CACHES, p -> Text.fixed(bytes(results, workload, p), 0)));
    }
    page.table(bytes);
    // JMH's own allocation, shared out over the operations, is a small fraction of a byte.
    double perHit = Math.rint(10 * bytes(results, Workload.HITS, RECENCY)) / 10;
    page.atMost("Allocated by a hit, by reference", 0, " bytes", perHit);
  }

  private static double bytes(Results results, Workload workload, Provider provider) {
    return results.get(KeyType.LONG, workload, provider, 1, "bytes");
  }

  private static BarChart headline(Results results) {
    var chart =
        new BarChart(
            "Throughput through javax.cache.Cache",
            "Million operations a second; longer is better. Capacity 65,536, Zipf 0.99, Long keys."
                + " Each panel has its own scale.");
    for (Workload workload : Workload.values()) {
      for (int threads : THREADS) {
        chart.panel(
            workload.title + ", " + Text.threads(threads),
            provider -> results.get(KeyType.LONG, workload, provider, threads, "score"));
      }
    }
    return chart;
  }

  private static Table scores(Results results, Page page, KeyType keys, String keyName) {
    Table table = new Table(1, "workload", "threads", Table.names(EVERY), "ratio", "target", "met");
    for (Workload workload : Workload.values()) {
      for (int threads : THREADS) {
        ToDoubleFunction<Provider> score = p -> results.get(keys, workload, p, threads, "score");
        double ratio = score.applyAsDouble(RECENCY) / Results.best(workload.rivals(), score);
        String what = workload.title + ", " + keyName + " keys, " + Text.threads(threads);
        table.row(
            workload.title,
            threads,
            Table.each(EVERY, p -> results.withSpread(keys, workload, p, threads, "score")),
            Text.ratio(ratio),
            Text.exact(workload.target(threads)) + "×",
            page.atLeast(what, workload.target(threads), "×", ratio));
      }
    }
    return table;
  }
}
