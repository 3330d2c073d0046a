package dev.recency.benchmarks.suite;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.recency.benchmarks.Batch;
import dev.recency.benchmarks.probe.Reply;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** A probe that runs in a JVM of its own, with a fixed heap that is touched at the start. */
final class Jvm implements AutoCloseable {
  /** The usual collector, but with no cycle of marking that might fall on one measurement. */
  static final List<String> G1 =
      List.of("-XX:+UseG1GC", "-XX:-G1UseAdaptiveIHOP", "-XX:InitiatingHeapOccupancyPercent=85");

  private static final int PATIENCE_MINUTES = 10;

  static {
    // A frozen JVM would not notice that the harness has gone.
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> ProcessHandle.current().children().forEach(ProcessHandle::destroyForcibly)));
  }

  private final String name;
  private final Process process;
  private final BufferedReader replies;

  Jvm(Library library, int heapMegabytes, List<String> options, Class<?> probe, List<?> arguments)
      throws IOException {
    List<String> words =
        arguments.stream()
            .map(word -> word instanceof Enum<?> e ? e.name() : word.toString())
            .toList();
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-Xms" + heapMegabytes + "m", "-Xmx" + heapMegabytes + "m"));
    command.addAll(List.of("-XX:+AlwaysPreTouch", "-XX:+ExitOnOutOfMemoryError"));
    command.addAll(List.of("-XX:+UnlockExperimentalVMOptions", "-XX:CompileCommand=quiet"));
    command.add("-XX:CompileCommand=blackhole," + Batch.class.getName() + "::consume");
    command.addAll(options);
    command.addAll(List.of("-cp", library.classPath(), probe.getName()));
    command.addAll(words);
    name = probe.getSimpleName() + " " + String.join(" ", words) + " on " + library.path();
    process = new ProcessBuilder(command).redirectOutput(ProcessBuilder.Redirect.INHERIT).start();
    replies = process.errorReader(UTF_8);
  }

  /** Returns megabytes for the largest contender's entries, the threads' keys and some garbage. */
  static int heapFor(int entries, int threads) {
    return 192 + entries / 4_000 + threads * (16 + Math.min(entries / 6_000, 400));
  }

  double[] ask(String line) throws IOException {
    process.outputWriter(UTF_8).append(line).append('\n').flush();
    return reply();
  }

  /** Waits for the next reply. If there is none, throws what the probe wrote in its place. */
  double[] reply() throws IOException {
    var watchdog =
        new CompletableFuture<Boolean>().completeOnTimeout(true, PATIENCE_MINUTES, MINUTES);
    var killed = watchdog.thenRun(process.toHandle()::destroyForcibly);
    StringBuilder output = new StringBuilder();
    try {
      for (String line = replies.readLine(); line != null; line = replies.readLine()) {
        Optional<double[]> numbers = Reply.parse(line);
        if (numbers.isPresent()) {
          return numbers.get();
        }
        output.append('\n').append(line);
      }
      throw new IOException(name + (killed.isDone() ? " hung:" : " failed:") + output);
    } finally {
      watchdog.cancel(false);
    }
  }

  /** Returns whether a compiler thread is running, or false where there is no /proc to tell. */
  boolean isCompiling() {
    File[] threads = new File("/proc/" + process.pid() + "/task").listFiles();
    return threads != null && Stream.of(threads).anyMatch(Jvm::isRunningCompiler);
  }

  private static boolean isRunningCompiler(File thread) {
    try {
      return Files.readString(thread.toPath().resolve("stat")).contains(" CompilerThre) R ");
    } catch (IOException ended) {
      return false;
    }
  }

  /** Stops every thread, so that no collector, compiler or upkeep runs in another's time. */
  void freeze() throws IOException, InterruptedException {
    signal("STOP");
  }

  void thaw() throws IOException, InterruptedException {
    signal("CONT");
  }

  private void signal(String signal) throws IOException, InterruptedException {
    if (!process.isAlive()) {
      throw new IOException(name + " ended with status " + process.exitValue());
    }
    Library.run(
        Library.ROOT, "Cannot signal " + name, "sh", "-c", "kill -" + signal + " " + process.pid());
  }

  /** Gives the JVM time to end by itself, as a profiler writes its file then. */
  @Override
  public void close() {
    try {
      process.getOutputStream().close();
      thaw();
      process.waitFor(30, SECONDS);
    } catch (IOException ended) {
      // There is nothing left to wait for.
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      process.destroyForcibly();
    }
  }
}
