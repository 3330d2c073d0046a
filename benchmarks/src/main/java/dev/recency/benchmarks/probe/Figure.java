package dev.recency.benchmarks.probe;

import java.util.Arrays;
import java.util.Collection;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * One number that a probe found, as a line of its output.
 *
 * @param path what it is, in parts joined by slashes
 * @param value the number
 */
public record Figure(String path, double value) {
  private static final String MARK = "figure ";

  /** Joins the parts of a path. */
  public static String path(Object... parts) {
    return Arrays.stream(parts).map(String::valueOf).collect(Collectors.joining("/"));
  }

  /** Returns the figure on a line of output, if the line is one. */
  public static Optional<Figure> parse(String line) {
    if (!line.startsWith(MARK)) {
      return Optional.empty();
    }
    int split = line.lastIndexOf(' ');
    double value = Double.parseDouble(line.substring(split + 1));
    return Optional.of(new Figure(line.substring(MARK.length(), split), value));
  }

  /** Returns the middle value, or NaN if there is none. */
  public static double median(Collection<Double> values) {
    double[] sorted = values.stream().mapToDouble(Double::doubleValue).sorted().toArray();
    int count = sorted.length;
    return count == 0 ? Double.NaN : (sorted[(count - 1) / 2] + sorted[count / 2]) / 2;
  }

  static void print(double value, Object... parts) {
    System.out.println(MARK + path(parts) + " " + value);
  }
}
