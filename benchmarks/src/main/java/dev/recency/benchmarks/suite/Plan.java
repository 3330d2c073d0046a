package dev.recency.benchmarks.suite;

import dev.recency.benchmarks.Provider;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;

/**
 * What the command line asked for.
 *
 * @param providers those to measure
 * @param forks the JVMs for each timed figure, if not each section's own number
 * @param sliceMillis the length of one iteration
 * @param quick whether the run only tries the harness, on small caches
 * @param traces the trace files to replay
 * @param capacities those to replay them at
 */
record Plan(
    Set<Provider> providers,
    OptionalInt forks,
    int sliceMillis,
    boolean quick,
    List<Path> traces,
    List<Integer> capacities) {

  /** Returns those of the candidates that are to be measured. */
  List<Provider> among(List<Provider> candidates) {
    return candidates.stream().filter(providers::contains).toList();
  }

  /** Returns a size, cut down in a quick run. */
  int entries(int full) {
    return quick && full >= 1_000_000 ? full / 100 : full;
  }

  /** Repeats whole rounds, so that a slow spell of the machine falls on all providers alike. */
  List<Job> rounds(int usually, List<Job> round) {
    int rounds = forks.orElse(quick ? 1 : usually);
    return Collections.nCopies(rounds, round).stream().flatMap(List::stream).toList();
  }
}
