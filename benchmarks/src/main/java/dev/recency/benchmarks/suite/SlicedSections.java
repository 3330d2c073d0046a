package dev.recency.benchmarks.suite;

import static dev.recency.benchmarks.Contender.Role.PEER;
import static dev.recency.benchmarks.KeyType.LONG;
import static dev.recency.benchmarks.KeyType.STRING;
import static dev.recency.benchmarks.Workload.EVICTING;
import static dev.recency.benchmarks.Workload.HITS;
import static java.util.stream.Collectors.toMap;

import dev.recency.benchmarks.Contender;
import dev.recency.benchmarks.Workload;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.function.Function;

/** The sections that measure throughput in alternating slices. */
record SlicedSections(Plan plan, Page page) {
  private static final int USUAL = 65_536;
  private static final List<Contender> PEERS = Contender.with(PEER);
  private static final List<Integer> ONE = List.of(1);
  private static final List<Integer> ONE_AND_TWO = List.of(1, 2);

  void throughput() throws IOException, InterruptedException {
    List<Entrant> entrants = entrants(plan.oursAnd(PEERS));
    List<Row> rows = new ArrayList<>();
    for (Workload workload : EnumSet.range(HITS, Workload.BY_VALUE)) {
      List<Integer> threads =
          switch (workload) {
            case HITS, EVICTING -> List.of(1, 2, 8);
            case BY_VALUE -> ONE;
            default -> ONE_AND_TWO;
          };
      rows.addAll(plan.slices(3, 7, 12).measure(entrants, workload, USUAL, LONG, threads));
    }
    page.add(
        "## Throughput",
        """
        Million operations a second at a capacity of 65,536, with `Long` keys. The ratios are to the fastest
        peer of the row. With a lifetime the peers are Caffeine JCache and Ehcache: cache2k trusts a timer
        thread and does not read the clock on a hit, so it can return an entry after its deadline. Eight
        threads on fewer cores show what happens when a thread loses its core in mid-call, not how a cache
        scales.
        """);
    Function<Row, String> title = row -> row.workload.title + ", " + Text.threads(row.threads);
    rates(rows, title, PEERS);
    chart("headline", "Throughput at 65,536 entries", rows, title);

    List<Contender> columns = columns(rows);
    var bytes = new Table("", columns.stream().map(c -> c.label));
    for (Row row : rows.stream().filter(row -> row.threads == 1).toList()) {
      bytes.row(
          row.workload.title, columns.stream().map(c -> Text.fixed(row.bytes(entrant(c)), 0)));
    }
    page.add("Bytes that the calling thread allocates for an operation:", bytes);
  }

  void scale() throws IOException, InterruptedException {
    List<Entrant> entrants = entrants(plan.oursAnd(List.of(Contender.CACHE2K, Contender.CAFFEINE)));
    Slices slices = plan.slices(2, 7, 12);
    List<Row> rows = new ArrayList<>();
    for (Workload workload : List.of(HITS, EVICTING)) {
      rows.addAll(slices.measure(entrants, workload, 1_000, LONG, ONE_AND_TWO));
      rows.addAll(slices.measure(entrants, workload, plan.entries(1_000_000), LONG, ONE_AND_TWO));
      rows.addAll(slices.measure(entrants, workload, USUAL, STRING, ONE_AND_TWO));
    }
    page.add(
        "## Other sizes and keys",
        "Million operations a second. The ratios are to the faster of cache2k and Caffeine.");
    rates(rows, SlicedSections::inFull, PEERS);
    chart("scale", "Throughput by capacity and type of key", rows, SlicedSections::inFull);
  }

  void endToEnd() throws IOException, InterruptedException {
    List<Row> rows = new ArrayList<>();
    for (Workload workload : List.of(Workload.BOOT, Workload.SPRING, Workload.HIBERNATE)) {
      rows.addAll(
          plan.slices(workload == Workload.BOOT ? 4 : 1, 9, 25)
              .measure(entrants(plan.oursAnd(PEERS)), workload, USUAL, LONG, ONE));
    }
    page.add(
        "## End to end",
        """
        Million calls a second on one thread, all of them hits. The first row has Recency's starter, which counts
        statistics, beside Boot's own set-up of Caffeine, which does not. In the others every JCache provider has its default
        settings, so the caches store by value. The ratio is to the fastest peer.
        """);
    rates(rows, row -> row.workload.title, PEERS);
    chart("end-to-end", "A hit through the framework", rows, row -> row.workload.title);
  }

  void adaptive() throws IOException, InterruptedException {
    List<Entrant> entrants =
        entrants(plan.among(List.of(Contender.ADAPTIVE, Contender.CACHE2K, Contender.CAFFEINE)));
    List<Row> rows = new ArrayList<>();
    for (int entries : List.of(USUAL, 100)) {
      for (Workload workload : List.of(HITS, EVICTING)) {
        rows.addAll(plan.slices(2, 9, 12).measure(entrants, workload, entries, LONG, ONE_AND_TWO));
      }
    }
    page.add(
        "## The speed of adaptive eviction",
        "Million operations a second. The ratio is to the faster of cache2k and Caffeine.");
    rates(rows, SlicedSections::inFull, PEERS);
  }

  void curve() throws IOException, InterruptedException {
    List<Entrant> entrants = entrants(plan.among(List.of(Contender.RECENCY, Contender.CURVE)));
    List<Row> rows = new ArrayList<>();
    for (int entries : List.of(USUAL, plan.entries(1_000_000))) {
      for (Workload workload : List.of(HITS, EVICTING)) {
        rows.addAll(plan.slices(2, 9, 12).measure(entrants, workload, entries, LONG, ONE));
      }
    }
    page.add(
        "## The cost of the hit-rate curve",
        "Million operations a second. The ratio is to Recency with the curve off.");
    rates(rows, SlicedSections::inFull, List.of(Contender.RECENCY));
  }

  void maxMemory() throws IOException, InterruptedException {
    List<Entrant> entrants = entrants(plan.among(List.of(Contender.RECENCY, Contender.MAX_MEMORY)));
    List<Row> rows = new ArrayList<>();
    for (Workload workload : List.of(HITS, Workload.UPDATES, EVICTING)) {
      rows.addAll(plan.slices(2, 9, 12).measure(entrants, workload, USUAL, LONG, ONE));
    }
    page.add(
        "## The cost of max-memory",
        "Million operations a second, by reference. Each put measures a key and a value of eleven objects. The ratio is to Recency with only a capacity.");
    rates(rows, row -> row.workload.title, List.of(Contender.RECENCY));
  }

  void flood() throws IOException, InterruptedException {
    List<Contender> map = List.of(Contender.MAP);
    List<Row> rows =
        plan.slices(2, 5, 12)
            .measure(entrants(plan.oursAnd(map)), Workload.FLOOD, USUAL, STRING, ONE);
    page.add(
        "## A flood of equal hash codes",
        """
        Million operations a second while a new cache takes 65,536 strings with one hash code, and each is
        then read. The ratios are to the map.
        """);
    rates(rows, row -> row.workload.title, map);
  }

  private void rates(List<Row> rows, Function<Row, String> title, List<Contender> rivals) {
    List<Contender> all = columns(rows);
    List<Contender> rated = all.stream().filter(c -> !rivals.contains(c)).toList();
    var table =
        new Table("", all.stream().map(c -> c.label), rated.stream().map(c -> "ratio, " + c.label));
    for (Row row : rows) {
      table.row(
          title.apply(row),
          all.stream().map(c -> Text.number(row.rate(entrant(c)))),
          rated.stream().map(c -> row.ratio(entrant(c), e -> rivals.contains(e.contender()))));
    }
    page.add(table);
  }

  private void chart(String name, String heading, List<Row> rows, Function<Row, String> title)
      throws IOException {
    var chart =
        new BarChart(
            heading,
            "Million operations a second; longer is better. Each panel has its own scale.");
    for (Row row : rows) {
      chart.panel(
          title.apply(row), row.entrants().stream().collect(toMap(Entrant::contender, row::rate)));
    }
    page.chart(name, chart);
  }

  private static String inFull(Row row) {
    return "%s, %s entries, %s, %s"
        .formatted(
            row.workload.title,
            Text.fixed(row.entries, 0),
            row.keys.label(),
            Text.threads(row.threads));
  }

  private static List<Contender> columns(List<Row> rows) {
    return Text.oursFirst(
        rows.stream().flatMap(row -> row.entrants().stream()).map(Entrant::contender).toList());
  }

  private List<Entrant> entrants(List<Contender> contenders) {
    return contenders.stream().sorted().map(this::entrant).toList();
  }

  private Entrant entrant(Contender contender) {
    return new Entrant(contender, plan.library());
  }
}
