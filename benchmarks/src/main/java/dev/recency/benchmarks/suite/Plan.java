package dev.recency.benchmarks.suite;

import dev.recency.benchmarks.Contender;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** What the suite's command line asked for. A quick run only tries the harness. */
record Plan(
    Library library,
    List<Contender> contenders,
    boolean quick,
    List<Path> traces,
    List<Integer> capacities) {
  /** Returns those that are to be measured, of Recency's faces and these others, ours first. */
  List<Contender> oursAnd(List<Contender> others) {
    return among(
        Stream.concat(Contender.with(Contender.Role.OURS).stream(), others.stream()).toList());
  }

  List<Contender> among(List<Contender> candidates) {
    return Text.oursFirst(candidates.stream().filter(contenders::contains).toList());
  }

  int entries(int full) {
    return quick && full >= 1_000_000 ? full / 100 : full;
  }

  Slices slices(int sets, int rounds, int warmUp) {
    return quick
        ? new Slices(1, 2, 5, 1, List.of())
        : new Slices(sets, rounds, 120, warmUp, List.of());
  }
}
