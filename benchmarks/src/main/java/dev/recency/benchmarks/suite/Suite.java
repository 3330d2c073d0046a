package dev.recency.benchmarks.suite;

import static java.util.Objects.requireNonNullElse;

import dev.recency.benchmarks.Contender;
import dev.recency.benchmarks.Trace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Measures the sections asked for, then writes the page from the kept results of all of them. */
@Command(
    name = "benchmarks/run",
    sortOptions = false,
    footer = "See also: benchmarks/run compare --help")
public final class Suite implements Callable<Integer> {
  @Parameters(paramLabel = "SECTION", description = "Of ${COMPLETION-CANDIDATES} (all).")
  List<Section> sections = List.of(Section.values());

  @Option(names = "--traces", description = "A trace, or a folder of them; may be repeated.")
  List<Path> traces = new ArrayList<>();

  @Option(
      names = "--capacities",
      split = ",",
      description = "For every trace, in place of the cases.")
  List<Integer> capacities = List.of();

  @Option(names = "--contenders", split = ",", description = "Of ${COMPLETION-CANDIDATES} (all).")
  List<Contender> contenders = List.of(Contender.values());

  @Option(names = "--library", description = "A jar or class folder, in place of the working tree.")
  @Nullable Path library;

  @Option(names = "--out", description = "Where the page and the charts go (docs).")
  @Nullable Path out;

  @Option(names = "--results", description = "Where results are kept (benchmarks/target/results).")
  @Nullable Path results;

  @Option(names = "--report-only", description = "Only write the page from the kept results.")
  boolean reportOnly;

  @Option(names = "--quick", description = "Only try the harness, in benchmarks/target/quick.")
  boolean quick;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true)
  boolean help;

  /** Exits with 1 if a measurement failed or could not start. */
  public static void main(String[] args) {
    System.exit(Commands.of(new Suite()).execute(args));
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    Commands.requirePositive("--capacities", capacities);
    List<Path> traceFiles = Trace.find(traces);
    Path target = Library.ROOT.resolve("benchmarks/target");
    Path kept = requireNonNullElse(results, target.resolve(quick ? "quick" : "results"));
    Path pages = requireNonNullElse(out, quick ? kept : Library.ROOT.resolve("docs"));
    boolean failed = false;
    if (!reportOnly) {
      Library build = library == null ? Library.workingTree() : new Library("given", library);
      var plan = new Plan(build, contenders, quick, traceFiles, capacities);
      Files.createDirectories(kept);
      for (Section section : sections) {
        failed |= !measure(section, plan, kept);
      }
    }
    Page.assemble(kept, pages);
    System.out.println(
        "Wrote " + pages.resolve(Page.FILE) + (failed ? ", but a section failed" : ""));
    return failed ? 1 : 0;
  }

  private boolean measure(Section section, Plan plan, Path kept)
      throws IOException, InterruptedException {
    if (section == Section.HIT_RATE && traces.isEmpty()) {
      System.out.println("Skipping " + section + ", which needs --traces");
      return true;
    }
    System.out.println("Measuring " + section);
    long start = System.nanoTime();
    Page page = new Page(kept);
    try {
      section.measure(plan, page);
    } catch (IOException e) {
      // The other sections are still worth having, and the page will say what is missing.
      System.err.println(e.getMessage());
      Files.deleteIfExists(Page.file(kept, section));
      return false;
    }
    long seconds = (System.nanoTime() - start) / 1_000_000_000;
    String warning = quick ? "**A quick run, whose figures mean nothing.** " : "";
    LocalDate today = LocalDate.now(ZoneOffset.UTC);
    page.add(
        "<sub>%sMeasured on %s in %s s: %s.</sub>".formatted(warning, today, seconds, machine()));
    System.out.println(page.keep(section));
    return true;
  }

  private static String machine() throws IOException {
    Path info = Path.of("/proc/cpuinfo");
    var model =
        Pattern.compile("model name\\s*: (.*)")
            .matcher(Files.exists(info) ? Files.readString(info) : "");
    String processor = model.find() ? model.group(1) : System.getProperty("os.arch");
    int cores = Runtime.getRuntime().availableProcessors();
    return "%s, %s cores; %s; Java %s"
        .formatted(processor, cores, System.getProperty("os.name"), Runtime.version());
  }
}
