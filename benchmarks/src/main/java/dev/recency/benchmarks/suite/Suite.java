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

/** Measures the sections asked for, and replaces their parts of the results page. */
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
    Path pages =
        requireNonNullElse(out, Library.ROOT.resolve(quick ? "benchmarks/target/quick" : "docs"));
    Library build = library == null ? Library.workingTree() : new Library("given", library);
    var plan = new Plan(build, contenders, quick, traceFiles, capacities);
    boolean failed = false;
    for (Section section : sections) {
      failed |= !measure(section, plan, new Page(pages));
    }
    System.out.println(
        "Wrote " + pages.resolve(Page.FILE) + (failed ? ", but a section failed" : ""));
    return failed ? 1 : 0;
  }

  private boolean measure(Section section, Plan plan, Page page)
      throws IOException, InterruptedException {
    if (section == Section.HIT_RATE && traces.isEmpty()) {
      System.out.println("Skipping " + section + ", which needs --traces");
      return true;
    }
    System.out.println("Measuring " + section);
    long start = System.nanoTime();
    try {
      section.measure(plan, page);
    } catch (IOException e) {
      // The other sections are still worth having.
      System.err.println(e.getMessage());
      return false;
    }
    long seconds = (System.nanoTime() - start) / 1_000_000_000;
    String warning = quick ? "**A quick run, whose figures mean nothing.** " : "";
    LocalDate today = LocalDate.now(ZoneOffset.UTC);
    page.add(
        "<sub>%sMeasured on %s in %s s: %s.</sub>".formatted(warning, today, seconds, machine()));
    System.out.println(page.save(section));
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
