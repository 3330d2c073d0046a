package dev.recency.benchmarks.suite;

import static dev.recency.benchmarks.Contender.Role.LIMIT;
import static dev.recency.benchmarks.Contender.Role.PEER;

import dev.recency.benchmarks.Contender;
import dev.recency.benchmarks.corpus.Corpus;
import dev.recency.benchmarks.probe.CopyProbe;
import dev.recency.benchmarks.probe.LatencyProbe;
import dev.recency.benchmarks.probe.MemoryProbe;
import dev.recency.benchmarks.probe.PauseProbe;
import dev.recency.benchmarks.probe.WarmStartProbe;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The sections whose JVMs run one after another. */
record ProbedSections(Plan plan, Page page) {
  void latency() throws IOException {
    var table =
        new Table(
            "", Stream.of(1, 2, 8).flatMap(n -> Stream.of(Text.threads(n) + ", 99.9%", "longest")));
    for (Contender contender : plan.oursAnd(Contender.with(PEER))) {
      List<?> arguments = List.of(contender, 65_536, plan.quick() ? 5 : 1_000, 1, 2, 8);
      List<double[]> replies =
          run(Jvm.heapFor(65_536, 8), Jvm.G1, LatencyProbe.class, arguments, 3);
      table.row(
          contender.label, replies.stream().flatMapToDouble(Arrays::stream).mapToObj(Text::number));
    }
    page.add(
        "## The time of an evicting put",
        """
        Microseconds, for the puts of the evicting workload at 65,536 entries. The times include the
        collector's pauses and any wait for a core. Caffeine evicts on another thread.
        """,
        table);
  }

  void pauses() throws IOException {
    int entries = plan.entries(10_000_000);
    var table = new Table("", "filling", "evicting");
    for (Contender contender :
        plan.among(
            List.of(Contender.RECENCY, Contender.ADAPTIVE, Contender.CACHE2K, Contender.MAP))) {
      double[] millis =
          run(Jvm.heapFor(entries, 0), Jvm.G1, PauseProbe.class, List.of(contender, entries), 1)
              .get(0);
      table.row(contender.label, Arrays.stream(millis).mapToObj(Text::number));
    }
    page.add(
        "## The longest put",
        """
        Milliseconds. One thread fills a cache of %s entries, then puts as many new keys with reads
        between them. The run is made twice and each put counts with its shorter time, which leaves out the collector.
        """
            .formatted(Text.fixed(entries, 0)),
        table);
  }

  void memory() throws IOException {
    int entries = plan.entries(1_000_000);
    List<Contender> contenders =
        plan.oursAnd(
            Stream.concat(Stream.of(Contender.ADAPTIVE), Contender.with(PEER, LIMIT).stream())
                .toList());
    var table = new Table("", contenders.stream().map(c -> c.label));
    var chart =
        new BarChart("Memory for an entry", "Bytes, keys and values aside; shorter is better.");
    for (boolean lifetime : List.of(false, true)) {
      Map<Contender, Double> bytes = new EnumMap<>(Contender.class);
      for (Contender contender : contenders) {
        if (!lifetime || contender.role != LIMIT) {
          List<?> arguments = List.of(contender, entries, lifetime);
          bytes.put(
              contender,
              run(384, MemoryProbe.JVM_OPTIONS, MemoryProbe.class, arguments, 1).get(0)[0]);
        }
      }
      String title = lifetime ? "With a lifetime" : "With no lifetime";
      table.row(
          title, contenders.stream().map(c -> Text.fixed(bytes.getOrDefault(c, Double.NaN), 1)));
      chart.panel(title, bytes);
    }
    page.add(
        "## Memory",
        "Bytes of heap for each of %s entries once as many have been evicted, keys and values aside, with compressed references."
            .formatted(Text.fixed(entries, 0)),
        table);
    page.chart("memory", chart);
  }

  void warmStart() throws IOException {
    int entries = plan.entries(1_000_000);
    var table = new Table("", "seconds", "extra heap, MB");
    List<double[]> replies =
        run(1_024, MemoryProbe.JVM_OPTIONS, WarmStartProbe.class, List.of(entries), 3);
    table.row("Saving", Arrays.stream(replies.get(0)).mapToObj(it -> Text.fixed(it, 1)));
    table.row("Restoring", Arrays.stream(replies.get(1)).mapToObj(it -> Text.fixed(it, 1)));
    page.add(
        "## Warm start",
        """
        For %s entries by reference, with `Long` keys and the values of `by-value`. They take %s MB of heap, and their
        file %s MB. Extra heap is the most that was live beyond the full cache.
        """
            .formatted(
                Text.fixed(entries, 0),
                Text.fixed(replies.get(2)[0], 0),
                Text.fixed(replies.get(2)[1], 0)),
        table);
  }

  void copying() throws IOException {
    List<String> names = List.copyOf(Corpus.values().keySet());
    List<double[]> replies =
        run(256, Jvm.G1, CopyProbe.class, List.of(plan.quick() ? 0 : 30), names.size());
    var table = new Table("", "get", "ratio", "put", "ratio");
    for (int i = 0; i < names.size(); i++) {
      table.row(names.get(i), Arrays.stream(replies.get(i)).mapToObj(Text::number));
    }
    page.add(
        "## Store by value",
        """
        Nanoseconds for a `get` and a `put`, and how many times as long Java serialization takes to read and to write
        the value. Of these %d values, %d are read at least ten times as fast.
        """
            .formatted(names.size(), replies.stream().filter(reply -> reply[1] >= 10).count()),
        table);
  }

  List<double[]> run(int heap, List<String> options, Class<?> probe, List<?> arguments, int count)
      throws IOException {
    try (Jvm jvm = new Jvm(plan.library(), heap, options, probe, arguments)) {
      List<double[]> replies = new ArrayList<>();
      while (replies.size() < count) {
        replies.add(jvm.reply());
      }
      return replies;
    }
  }
}
