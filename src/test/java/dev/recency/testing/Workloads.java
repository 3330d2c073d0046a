package dev.recency.testing;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Sequences of keys, the same in every run. */
public final class Workloads {
  private Workloads() {}

  /** Key {@code k} comes in proportion to {@code (k + 1)^-skew}. */
  public static int[] zipf(int length, int keys, double skew, long seed) {
    double[] sums = IntStream.rangeClosed(1, keys).mapToDouble(k -> Math.pow(k, -skew)).toArray();
    Arrays.parallelPrefix(sums, Double::sum);
    return new SplittableRandom(seed)
        .doubles(length, 0, sums[keys - 1])
        .mapToInt(point -> ~Arrays.binarySearch(sums, point))
        .toArray();
  }

  public static int[] loop(int length, int keys) {
    return IntStream.range(0, length).map(step -> step % keys).toArray();
  }

  /** Interleaves two sequences of one length, and keeps their keys apart. */
  public static int[] mix(int[] one, int[] other) {
    return IntStream.range(0, 2 * one.length)
        .map(step -> step % 2 == 0 ? 2 * one[step / 2] : 2 * other[step / 2] + 1)
        .toArray();
  }

  /** Plays sequences one after another, each with keys of its own. */
  public static int[] phases(int[]... parts) {
    return IntStream.range(0, parts.length)
        .flatMap(part -> Arrays.stream(parts[part]).map(key -> key * parts.length + part))
        .toArray();
  }
}
