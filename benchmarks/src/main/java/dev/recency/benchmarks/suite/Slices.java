package dev.recency.benchmarks.suite;

import dev.recency.benchmarks.KeyType;
import dev.recency.benchmarks.Workload;
import dev.recency.benchmarks.probe.SliceProbe;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Measures throughput in alternating slices. A machine's speed drifts, so each entrant keeps one
 * warmed JVM, they take short turns, and only slices of the same round are compared.
 *
 * @param sets how often the JVMs are started anew, as no two compile quite the same code
 * @param rounds the measured slices that each JVM runs at each thread count
 * @param millis the length of a slice
 * @param warmUp the most slices that a JVM warms up for at each thread count
 * @param jvmOptions more options for the JVMs, in which {@code {}} stands for the entrant's name
 */
record Slices(int sets, int rounds, int millis, int warmUp, List<String> jvmOptions) {
  /** A JVM is warm after this many slices in a row in which its compiler hardly worked. */
  private static final int QUIET_SLICES = 3;

  private static final int QUIET_COMPILER_MILLIS = 20;

  Slices {
    Commands.requirePositive("--sets", List.of(sets));
    Commands.requirePositive("--slices", List.of(rounds));
    Commands.requirePositive("--millis", List.of(millis));
    Commands.requirePositive("--warm-up", List.of(warmUp));
  }

  /** Returns a row for each thread count, of those entrants that the workload suits. */
  List<Row> measure(
      List<Entrant> candidates, Workload workload, int entries, KeyType keys, List<Integer> threads)
      throws IOException, InterruptedException {
    List<Entrant> entrants =
        candidates.stream().filter(e -> workload.suits(e.contender())).toList();
    List<Row> rows = threads.stream().map(n -> new Row(workload, entries, keys, n)).toList();
    int most = Collections.max(threads);
    int heap = Jvm.heapFor(entries, most);
    for (int set = 0; set < sets; set++) {
      List<Jvm> jvms = new ArrayList<>();
      try {
        for (Entrant entrant : entrants) {
          List<String> options = new ArrayList<>(Jvm.G1);
          jvmOptions.forEach(option -> options.add(option.replace("{}", entrant.name())));
          List<?> arguments = List.of(entrant.contender(), workload, entries, keys, most);
          jvms.add(new Jvm(entrant.library(), heap, options, SliceProbe.class, arguments));
        }
        for (Jvm jvm : jvms) {
          jvm.reply();
        }
        for (Row row : rows) {
          String slice = row.threads + " " + millis;
          warm(jvms, slice);
          takeTurns(jvms, slice, entrants, row);
        }
      } finally {
        jvms.forEach(Jvm::close);
      }
    }
    return rows;
  }

  /** A JVM whose compiler is at work sits its turn out, and leaves the compiler the core. */
  private void warm(List<Jvm> jvms, String slice) throws IOException, InterruptedException {
    int[] ran = new int[jvms.size()];
    int[] quiet = new int[jvms.size()];
    boolean isWarm = false;
    while (!isWarm) {
      isWarm = true;
      for (int i = 0; i < jvms.size(); i++) {
        if (jvms.get(i).isCompiling()) {
          // A compilation's time is reported only once it ends.
          quiet[i] = Math.min(quiet[i], QUIET_SLICES - 1);
          isWarm = false;
          Thread.sleep(20);
        } else if (quiet[i] < QUIET_SLICES && ran[i] < warmUp) {
          ran[i]++;
          quiet[i] = jvms.get(i).ask(slice)[2] < QUIET_COMPILER_MILLIS ? quiet[i] + 1 : 0;
          isWarm = false;
        }
      }
    }
  }

  private void takeTurns(List<Jvm> jvms, String slice, List<Entrant> entrants, Row row)
      throws IOException, InterruptedException {
    for (Jvm jvm : jvms) {
      jvm.freeze();
    }
    for (int round = 0; round < rounds; round++) {
      for (int i = 0; i < jvms.size(); i++) {
        jvms.get(i).thaw();
        double[] reply = jvms.get(i).ask(slice);
        jvms.get(i).freeze();
        row.add(entrants.get(i), reply[0], reply[1]);
      }
    }
    for (Jvm jvm : jvms) {
      jvm.thaw();
    }
  }
}
