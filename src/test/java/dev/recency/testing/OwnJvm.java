package dev.recency.testing;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.Eviction;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs a program in a JVM of its own, where no other test's threads or garbage count. */
public final class OwnJvm {
  private OwnJvm() {}

  /** Returns the lines printed, or fails with all output unless the program ends normally. */
  public static List<String> run(List<String> options, Class<?> main, String... arguments)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    // This collector compacts fully, so that the heap in use afterwards is what is live.
    command.addAll(List.of("-XX:+UseSerialGC", "-XX:MarkSweepAlwaysCompactCount=1"));
    command.add("-XX:+DisplayVMOutputToStderr");
    if (Policies.UNDER_TEST == Eviction.ADAPTIVE) {
      command.add("-Drecency.default.eviction=adaptive");
    }
    command.addAll(options);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    command.addAll(List.of(arguments));
    Path output = Files.createTempFile("recency", ".out");
    Path errors = Files.createTempFile("recency", ".err");
    Process child =
        new ProcessBuilder(command)
            .redirectOutput(output.toFile())
            .redirectError(errors.toFile())
            .start();
    try {
      boolean ended = child.waitFor(100, SECONDS);
      String all = Files.readString(output) + Files.readString(errors);
      assertThat(ended).as("the program ended:%n%s", all).isTrue();
      assertThat(child.exitValue()).as("the status after:%n%s", all).isZero();
      return Files.readAllLines(output);
    } finally {
      child.destroyForcibly().waitFor();
      Files.delete(output);
      Files.delete(errors);
    }
  }

  /** For such a program: returns the bytes in use at the end of a full collection. */
  public static long liveHeap() {
    System.gc();
    return ManagementFactory.getMemoryPoolMXBeans().stream()
        .filter(pool -> pool.getType() == MemoryType.HEAP)
        .mapToLong(pool -> pool.getCollectionUsage().getUsed())
        .sum();
  }
}
