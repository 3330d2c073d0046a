package dev.recency.benchmarks.probe;

import java.util.Collection;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * Runs one JMH benchmark on one provider at each of some thread counts.
 *
 * <p>This JVM is the fork. JMH would start one for every thread count, and spend most of a short
 * run warming each up; on a small machine two busy threads also leave the compiler no core. Here
 * the code is compiled while one thread runs, and later counts warm up for longer, since they take
 * new branches with the compiler short of a core.
 */
public final class JmhProbe {
  private JmhProbe() {}

  /**
   * Takes the benchmark ({@code Throughput.hits}), the thread counts ({@code 1,2}), an iteration's
   * milliseconds, the numbers of warm-up and of measured iterations, and parameters ({@code
   * provider=RECENCY}). Prints THREADS/score and THREADS/bytes, the medians over the iterations.
   */
  public static void main(String[] args) throws RunnerException {
    TimeValue iteration = TimeValue.milliseconds(Long.parseLong(args[2]));
    int warmUp = Integer.parseInt(args[3]);
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .include(Pattern.quote("." + args[0]) + "$")
            .forks(0)
            .warmupIterations(warmUp)
            .warmupTime(iteration)
            .measurementIterations(Integer.parseInt(args[4]))
            .measurementTime(iteration)
            .addProfiler(GCProfiler.class)
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT);
    for (String parameter : List.of(args).subList(5, args.length)) {
      String[] nameAndValue = parameter.split("=", 2);
      options.param(nameAndValue[0], nameAndValue[1]);
    }
    for (String threads : args[1].split(",", -1)) {
      RunResult run = new Runner(options.threads(Integer.parseInt(threads)).build()).runSingle();
      Collection<IterationResult> results = run.getAggregatedResult().getIterationResults();
      Figure.print(median(results, r -> r.getPrimaryResult().getScore()), threads, "score");
      Figure.print(median(results, JmhProbe::bytesPerOperation), threads, "bytes");
      options.warmupIterations(warmUp * 3 / 2);
    }
  }

  private static double bytesPerOperation(IterationResult result) {
    var bytes = result.getSecondaryResults().get("gc.alloc.rate.norm");
    return bytes == null ? 0 : bytes.getScore(); // The profiler leaves out an allocation of zero.
  }

  private static double median(
      Collection<IterationResult> results, ToDoubleFunction<IterationResult> figure) {
    return Figure.median(results.stream().map(figure::applyAsDouble).toList());
  }
}
