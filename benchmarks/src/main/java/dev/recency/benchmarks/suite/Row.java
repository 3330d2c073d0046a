package dev.recency.benchmarks.suite;

import dev.recency.benchmarks.KeyType;
import dev.recency.benchmarks.Workload;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The slices of one workload at one thread count: one for each entrant in each round. */
final class Row {
  private record Slice(double rate, double bytes) {}

  final Workload workload;
  final int entries;
  final KeyType keys;
  final int threads;
  private final Map<Entrant, List<Slice>> slices = new LinkedHashMap<>();

  Row(Workload workload, int entries, KeyType keys, int threads) {
    this.workload = workload;
    this.entries = entries;
    this.keys = keys;
    this.threads = threads;
  }

  void add(Entrant entrant, double rate, double bytes) {
    slices.computeIfAbsent(entrant, e -> new ArrayList<>()).add(new Slice(rate, bytes));
  }

  List<Entrant> entrants() {
    return List.copyOf(slices.keySet());
  }

  /** Returns the median of million operations a second, or NaN for an entrant that did not run. */
  double rate(Entrant entrant) {
    return quantile(of(entrant).stream().mapToDouble(Slice::rate), 0.5);
  }

  double bytes(Entrant entrant) {
    return quantile(of(entrant).stream().mapToDouble(Slice::bytes), 0.5);
  }

  /** Returns the median and the quartiles of the rounds' ratios to the fastest of some rivals. */
  String ratio(Entrant entrant, Predicate<Entrant> isRival) {
    return entrants().stream()
        .filter(isRival.and(rival -> slices.containsKey(entrant) && !rival.equals(entrant)))
        .min(Comparator.comparingDouble(rival -> ratio(entrant, rival, 0.5)))
        .map(rival -> Stream.of(0.5, 0.25, 0.75).map(q -> Text.number(ratio(entrant, rival, q))))
        .map(figures -> "%s× (%s–%s)".formatted(figures.toArray()))
        .orElse(Text.MISSING);
  }

  private double ratio(Entrant entrant, Entrant rival, double quantile) {
    List<Slice> ours = of(entrant);
    return quantile(
        IntStream.range(0, ours.size())
            .mapToDouble(i -> ours.get(i).rate() / of(rival).get(i).rate()),
        quantile);
  }

  private List<Slice> of(Entrant entrant) {
    return slices.getOrDefault(entrant, List.of());
  }

  private static double quantile(DoubleStream values, double share) {
    double[] sorted = values.sorted().toArray();
    if (sorted.length == 0) {
      return Double.NaN;
    }
    double position = share * (sorted.length - 1);
    double below = sorted[(int) position];
    return below + (position % 1) * (sorted[(int) Math.ceil(position)] - below);
  }
}
