package dev.recency.benchmarks.suite;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MINUTES;

import dev.recency.benchmarks.probe.Figure;
import dev.recency.benchmarks.probe.JmhProbe;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.openjdk.jmh.runner.CompilerHints;

/**
 * One run of a probe in a JVM of its own.
 *
 * @param path what is put before the paths of the probe's figures
 * @param heapMegabytes the fixed size of the heap, which is touched at the start
 * @param jvmOptions the other options of the JVM
 * @param probe the main class
 * @param arguments its arguments
 */
record Job(
    String path,
    int heapMegabytes,
    List<String> jvmOptions,
    Class<?> probe,
    List<String> arguments) {
  private static final int LIMIT_MINUTES = 30;
  private static final String COLLECTOR = "-XX:+UseG1GC";

  static Job of(String path, int heapMegabytes, Class<?> probe) {
    return new Job(path, heapMegabytes, List.of(COLLECTOR), probe, List.of());
  }

  /** Returns megabytes for the largest provider's entries, their keys and some garbage. */
  static int heapFor(int entries) {
    return 256 + entries / 4_000;
  }

  /** How long JMH runs: the length of an iteration, and how many warm up and how many count. */
  record Iterations(int millis, int warmUp, int measured) {}

  /** Returns a JMH fork, to which {@link #with} adds the benchmark's parameters. */
  static Job jmh(
      String path, int heapMegabytes, String benchmark, String threads, Iterations time) {
    // What JMH gives its own forks: its blackholes, and no inlining of the measuring loop.
    List<String> options = new ArrayList<>(List.of(COLLECTOR));
    CompilerHints.addCompilerHints(options);
    // The fork has just been told the answer, and would start a JVM to ask again.
    options.add("-Djmh.blackhole.autoDetect=false");
    return new Job(path, heapMegabytes, options, JmhProbe.class, List.of(benchmark, threads))
        .with(time.millis(), time.warmUp(), time.measured());
  }

  /** Returns the same job with these JVM options in place of the choice of collector. */
  Job under(List<String> options) {
    return new Job(path, heapMegabytes, options, probe, arguments);
  }

  /** Returns the same job with more arguments. */
  Job with(Object... more) {
    List<String> all = new ArrayList<>(arguments);
    Arrays.stream(more).map(String::valueOf).forEach(all::add);
    return new Job(path, heapMegabytes, jvmOptions, probe, all);
  }

  /**
   * Runs the probe and returns its figures.
   *
   * @throws IOException with the probe's output, if it fails
   */
  List<Figure> run() throws IOException, InterruptedException {
    Path log = Files.createTempFile("recency-benchmark", ".log");
    try {
      Process jvm =
          new ProcessBuilder(command())
              .redirectErrorStream(true)
              .redirectOutput(log.toFile())
              .start();
      boolean ended;
      try {
        ended = jvm.waitFor(LIMIT_MINUTES, MINUTES);
      } finally {
        jvm.destroyForcibly();
      }
      String output = new String(Files.readAllBytes(log), UTF_8);
      if (!ended || jvm.exitValue() != 0) {
        String how = ended ? " failed:\n" : " was stopped after " + LIMIT_MINUTES + " minutes:\n";
        throw new IOException(path + how + output);
      }
      return output
          .lines()
          .flatMap(line -> Figure.parse(line).stream())
          .map(figure -> new Figure(Figure.path(path, figure.path()), figure.value()))
          .toList();
    } finally {
      Files.delete(log);
    }
  }

  private List<String> command() {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("-Xms" + heapMegabytes + "m");
    command.add("-Xmx" + heapMegabytes + "m");
    command.add("-XX:+AlwaysPreTouch");
    command.add("-XX:+ExitOnOutOfMemoryError");
    command.add("-Dfile.encoding=UTF-8");
    command.addAll(jvmOptions);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), probe.getName()));
    command.addAll(arguments);
    return command;
  }
}
