package dev.recency.benchmarks.suite;

import static java.util.Objects.requireNonNullElse;

import dev.recency.benchmarks.Provider;
import dev.recency.benchmarks.Trace;
import dev.recency.benchmarks.probe.Figure;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Measures the sections asked for, then writes the page from the kept results of all of them. */
@Command(
    name = "benchmarks/run",
    sortOptions = false,
    usageHelpAutoWidth = true,
    description = "Measures Recency beside its peers, and writes the results page and its charts.")
public final class Suite implements Callable<Integer> {
  static final List<Section> SECTIONS =
      List.of(
          new ThroughputSection(),
          new CurveSection(),
          new ScaleSection(),
          new GrowthSection(),
          new FloodSection(),
          new MemorySection(),
          new HitRateSection(),
          new EndToEndSection());

  @Parameters(
      paramLabel = "SECTION",
      description =
          "throughput, curve, scale, growth, flood, memory, hit-rate or end-to-end; all if none is named.")
  List<String> named = new ArrayList<>();

  @Option(
      names = "--traces",
      paramLabel = "PATH",
      description =
          "A trace, or a folder of them; may be repeated. With none, hit-rate is skipped.")
  List<Path> traces = new ArrayList<>();

  @Option(
      names = "--capacities",
      paramLabel = "N",
      split = ",",
      description = "The capacities for the traces (300,1200,2500,5000).")
  List<Integer> capacities = List.of(300, 1_200, 2_500, 5_000);

  @Option(
      names = "--providers",
      paramLabel = "NAME",
      split = ",",
      description = "Some of ${COMPLETION-CANDIDATES} (all).")
  List<Provider> providers = Provider.EVERY;

  @Option(
      names = "--forks",
      paramLabel = "N",
      description = "JVMs for each timed figure (1 to 3, by section).")
  @Nullable Integer forks;

  @Option(
      names = "--iteration",
      paramLabel = "MS",
      description = "Milliseconds of an iteration; warm-ups grow with it (200).")
  @Nullable Integer iterationMillis;

  @Option(
      names = "--out",
      paramLabel = "FOLDER",
      description = "Where the page and the charts go (docs).")
  @Nullable Path out;

  @Option(
      names = "--results",
      paramLabel = "FOLDER",
      description = "Where each section's figures are kept (benchmarks/target/results).")
  @Nullable Path results;

  @Option(
      names = "--report-only",
      description = "Measure nothing; write the page from the kept figures.")
  boolean reportOnly;

  @Option(
      names = "--quick",
      description = "Only try the harness: tiny runs, with all output in benchmarks/target/quick.")
  boolean quick;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this.")
  boolean help;

  private final long started = System.nanoTime();

  /** Exits with 1 if a measurement failed or could not start; a missed target is no failure. */
  public static void main(String[] args) {
    System.exit(commandLine().execute(args));
  }

  static CommandLine commandLine() {
    return new CommandLine(new Suite())
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExecutionExceptionHandler(
            (failure, command, parsed) -> {
              if (!(failure instanceof IOException
                  || failure instanceof IllegalArgumentException)) {
                throw failure;
              }
              // Some, such as a refused path, say what went wrong only in their class's name.
              boolean bare = failure instanceof FileSystemException;
              command.getErr().println(bare ? failure.toString() : failure.getMessage());
              return 1;
            });
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    Plan plan = plan();
    List<Section> chosen = chosen();
    Path root = Path.of(System.getProperty("benchmarks.root", "."));
    Path target = root.resolve("benchmarks/target");
    Path kept = requireNonNullElse(results, target.resolve(quick ? "quick" : "results"));
    Path pages = requireNonNullElse(out, quick ? target.resolve("quick") : root.resolve("docs"));
    Files.createDirectories(kept);
    Files.createDirectories(pages);

    boolean failed = false;
    for (Section section : chosen) {
      List<Job> jobs = section.jobs(plan);
      if (jobs.isEmpty()) {
        progress(section.name() + ": skipped, as --traces and --providers leave it nothing to run");
      } else {
        Results measured = measure(section, jobs, plan);
        measured.write(file(kept, section));
        failed |= !measured.failures().isEmpty();
      }
    }
    report(kept).write(pages);
    progress("Wrote " + pages.resolve(Page.FILE) + (failed ? ", but some runs failed" : ""));
    return failed ? 1 : 0;
  }

  private Plan plan() throws IOException {
    int millis = requireNonNullElse(iterationMillis, quick ? 10 : 200);
    requirePositive("--iteration", millis);
    requirePositive("--forks", requireNonNullElse(forks, 1));
    requirePositive("--capacities", Collections.min(capacities));
    OptionalInt forkCount = forks == null ? OptionalInt.empty() : OptionalInt.of(forks);
    return new Plan(
        Set.copyOf(providers), forkCount, millis, quick, Trace.find(traces), capacities);
  }

  private List<Section> chosen() {
    List<String> known = SECTIONS.stream().map(Section::name).toList();
    for (String name : named) {
      if (!known.contains(name)) {
        throw new IllegalArgumentException("There is no section " + name + ": choose of " + known);
      }
    }
    return SECTIONS.stream()
        .filter(section -> !reportOnly && (named.isEmpty() || named.contains(section.name())))
        .toList();
  }

  private Results measure(Section section, List<Job> jobs, Plan plan)
      throws IOException, InterruptedException {
    List<Figure> figures = new ArrayList<>();
    List<String> failures = new ArrayList<>();
    for (int i = 0; i < jobs.size(); i++) {
      Job job = jobs.get(i);
      progress(section.name() + " " + (i + 1) + "/" + jobs.size() + ": " + job.path());
      try {
        figures.addAll(job.run());
      } catch (IOException e) {
        // The other figures are still worth having, and the page will say what is missing.
        System.err.println(e.getMessage());
        failures.add(job.path());
      }
    }
    String conditions =
        "%sMeasured on %s: %s. JVMs started: %s."
            .formatted(
                plan.quick() ? "**A quick run, whose figures mean nothing.** " : "",
                LocalDate.now(ZoneOffset.UTC),
                Machine.describe(),
                jobs.size());
    return Results.of(conditions, figures, failures);
  }

  private static Page report(Path kept) throws IOException {
    List<Section> measured = SECTIONS.stream().filter(s -> Files.exists(file(kept, s))).toList();
    if (measured.isEmpty()) {
      throw new IOException("There are no results in " + kept + ": measure a section first");
    }
    Page page = new Page();
    for (Section section : measured) {
      page.add(section, Results.read(file(kept, section)));
    }
    List<String> missing =
        SECTIONS.stream().filter(s -> !measured.contains(s)).map(Section::name).toList();
    if (!missing.isEmpty()) {
      page.heading("Not measured");
      page.text("These sections have not been run: " + String.join(", ", missing) + ".");
    }
    return page;
  }

  private static Path file(Path kept, Section section) {
    return kept.resolve(section.name() + ".json");
  }

  private static void requirePositive(String option, int value) {
    if (value < 1) {
      throw new IllegalArgumentException(option + " must be at least 1, not " + value);
    }
  }

  private void progress(String message) {
    long seconds = (System.nanoTime() - started) / 1_000_000_000;
    System.out.printf(Locale.ROOT, "[%2d:%02d] %s%n", seconds / 60, seconds % 60, message);
  }
}
