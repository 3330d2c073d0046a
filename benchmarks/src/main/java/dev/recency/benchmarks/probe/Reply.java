package dev.recency.benchmarks.probe;

import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.Optional;

/**
 * A line of numbers from a probe. It goes to standard error: the JVM's own logs take the output.
 */
public final class Reply {
  private static final String MARK = "reply ";

  private Reply() {}

  /** Returns the numbers on a line, if the line is a reply. */
  public static Optional<double[]> parse(String line) {
    return Optional.of(line)
        .filter(text -> text.startsWith(MARK))
        .map(
            text ->
                Arrays.stream(text.split(" ")).skip(1).mapToDouble(Double::parseDouble).toArray());
  }

  static void send(double... numbers) {
    System.err.println(
        Arrays.stream(numbers).mapToObj(String::valueOf).collect(joining(" ", MARK, "")));
  }
}
