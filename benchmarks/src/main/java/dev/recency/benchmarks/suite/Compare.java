package dev.recency.benchmarks.suite;

import static dev.recency.benchmarks.Contender.Role.OURS;
import static dev.recency.benchmarks.Contender.Role.PEER;

import dev.recency.benchmarks.Contender;
import dev.recency.benchmarks.KeyType;
import dev.recency.benchmarks.Workload;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Compares builds of Recency with each other and with the peers, and prints the tables. */
@Command(name = "benchmarks/run compare", sortOptions = false, showDefaultValues = true)
public final class Compare implements Callable<Integer> {
  @Parameters(
      arity = "1..*",
      split = ",",
      paramLabel = "WORKLOAD",
      description = "${COMPLETION-CANDIDATES}")
  List<Workload> workloads = new ArrayList<>();

  @Option(names = "--against", paramLabel = "COMMIT|PATH", description = "An earlier build.")
  @Nullable String against;

  @Option(
      names = "--jar",
      paramLabel = "NAME=PATH",
      description = "A jar or class folder, in place of the working tree; may be repeated.")
  Map<String, Path> jars = new LinkedHashMap<>();

  @Option(names = "--contenders", split = ",", description = "Of ${COMPLETION-CANDIDATES}.")
  List<Contender> contenders = Contender.with(OURS, PEER);

  @Option(names = "--threads", split = ",")
  List<Integer> threads = List.of(1);

  @Option(names = "--entries", split = ",")
  List<Integer> entries = List.of(65_536);

  @Option(names = "--keys", description = "${COMPLETION-CANDIDATES}")
  KeyType keys = KeyType.LONG;

  @Option(names = "--sets", description = "Sets of JVMs.")
  int sets = 3;

  @Option(names = "--slices", description = "Measured slices of each JVM.")
  int slices = 12;

  @Option(names = "--millis", description = "The length of a slice.")
  int millis = 120;

  @Option(names = "--warm-up", description = "The most slices that a JVM warms up for.")
  int warmUp = 30;

  @Option(
      names = "--jvm",
      paramLabel = "FLAG",
      description = "For the contenders' JVMs; may be repeated. {} is the contender's name.")
  List<String> jvmOptions = new ArrayList<>();

  @Option(
      names = {"-h", "--help"},
      usageHelp = true)
  boolean help;

  /** Exits with 1 if a measurement failed or could not start. */
  public static void main(String[] args) {
    System.exit(Commands.of(new Compare()).execute(args));
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    Commands.requirePositive("--threads", threads);
    Commands.requirePositive("--entries", entries);
    var method = new Slices(sets, slices, millis, warmUp, jvmOptions);
    for (Workload workload : workloads) {
      if (contenders.stream().noneMatch(workload::suits)) {
        throw new IllegalArgumentException("None of " + contenders + " can run " + workload);
      }
    }
    List<Library> libraries = libraries();
    List<Entrant> entrants = new ArrayList<>();
    for (Contender contender : EnumSet.copyOf(contenders)) {
      libraries.stream()
          .limit(contender.isRecency() ? libraries.size() : 1)
          .forEach(library -> entrants.add(new Entrant(contender, library)));
    }
    for (Workload workload : workloads) {
      for (int size : entries) {
        for (Row row : method.measure(entrants, workload, size, keys, threads)) {
          System.out.println(describe(row, libraries.get(libraries.size() - 1)));
        }
      }
    }
    return 0;
  }

  /** The last is the one that the others are held against. */
  private List<Library> libraries() throws IOException, InterruptedException {
    List<Library> libraries = new ArrayList<>();
    jars.forEach((name, path) -> libraries.add(new Library(name, path)));
    if (jars.isEmpty()) {
      libraries.add(Library.workingTree());
    }
    if (against != null) {
      libraries.add(Library.earlier(against));
    }
    return libraries;
  }

  static String describe(Row row, Library baseline) {
    var table =
        new Table("", "M ops/s", "bytes/op", "to the fastest peer", "to " + baseline.name());
    for (Entrant entrant : row.entrants()) {
      boolean ours = entrant.contender().isRecency();
      table.row(
          entrant.name(),
          Text.number(row.rate(entrant)),
          Text.fixed(row.bytes(entrant), 1),
          row.ratio(entrant, rival -> ours && rival.contender().role == PEER),
          row.ratio(
              entrant, rival -> ours && rival.equals(new Entrant(entrant.contender(), baseline))));
    }
    return String.format(
        Locale.ROOT,
        "%s, %,d entries, %s keys, %s%n%s%n",
        row.workload.title,
        row.entries,
        row.keys.label(),
        Text.threads(row.threads),
        table);
  }
}
