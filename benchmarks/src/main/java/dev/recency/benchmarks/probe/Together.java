package dev.recency.benchmarks.probe;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Phaser;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Runs one task on several threads that start at the same moment. */
final class Together {
  private Together() {}

  /** Gives each thread its number and returns the results in that order, or throws a failure. */
  static <T> List<T> run(int threads, IntFunction<T> task) {
    Phaser start = new Phaser(threads);
    List<CompletableFuture<T>> results =
        IntStream.range(0, threads)
            .mapToObj(
                thread ->
                    CompletableFuture.supplyAsync(
                        () -> {
                          start.arriveAndAwaitAdvance();
                          return task.apply(thread);
                        },
                        work -> new Thread(work, "caller-" + thread).start()))
            .toList();
    return results.stream().map(CompletableFuture::join).toList();
  }
}
