package dev.recency.benchmarks.probe;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.sun.management.ThreadMXBean;
import dev.recency.benchmarks.Batch;
import dev.recency.benchmarks.Contender;
import dev.recency.benchmarks.KeyType;
import dev.recency.benchmarks.Workload;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;

/** Holds one workload ready on one contender, and runs a slice of it whenever it is asked to. */
public final class SliceProbe {
  private static final ThreadMXBean THREADS =
      ManagementFactory.getPlatformMXBean(ThreadMXBean.class);

  private SliceProbe() {}

  /**
   * Takes the contender, the workload, the entries, the key type and the most threads, and replies
   * when it is ready. Then each line of input, {@code THREADS MILLISECONDS}, runs a slice. Its
   * reply is million operations a second, the bytes that the callers allocated for an operation,
   * and the milliseconds that the compiler has worked since the last reply.
   */
  public static void main(String[] args) throws IOException {
    // The callers' threads would keep a failed JVM alive.
    Thread.setDefaultUncaughtExceptionHandler(
        (thread, failure) -> {
          failure.printStackTrace();
          System.exit(1);
        });
    var batches =
        Workload.valueOf(args[1])
            .prepare(
                Contender.valueOf(args[0]), Integer.parseInt(args[2]), KeyType.valueOf(args[3]));
    List<Caller> callers =
        IntStream.range(0, Integer.parseInt(args[4])).mapToObj(batches).map(Caller::new).toList();
    // Entries then lie as in a long-lived cache, whenever the collector would have run.
    System.gc();
    Reply.send();

    var input = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    long compiled = 0;
    for (String line = input.readLine(); line != null; line = input.readLine()) {
      String[] words = line.split(" ", -1);
      List<Caller> active = callers.subList(0, Integer.parseInt(words[0]));
      long start = System.nanoTime();
      long end = start + MILLISECONDS.toNanos(Long.parseLong(words[1]));
      var running = active.stream().map(caller -> caller.start(end)).toList();
      Work work = running.stream().map(CompletableFuture::join).reduce(Work::plus).orElseThrow();
      long compiledBefore = compiled;
      compiled = ManagementFactory.getCompilationMXBean().getTotalCompilationTime();
      Reply.send(
          1e3 * work.operations() / (work.ended() - start),
          (double) work.bytes() / work.operations(),
          (double) (compiled - compiledBefore));
    }
    System.exit(0);
  }

  private record Work(long operations, long bytes, long ended) {
    Work plus(Work other) {
      return new Work(
          operations + other.operations, bytes + other.bytes, Math.max(ended, other.ended));
    }
  }

  /** A thread that lives as long as the JVM, since caches keep state for each thread. */
  private static final class Caller {
    private final Executor thread = Executors.newSingleThreadExecutor();
    private final Batch batch;
    private int done;

    Caller(Batch batch) {
      this.batch = batch;
    }

    CompletableFuture<Work> start(long end) {
      return CompletableFuture.supplyAsync(() -> runUntil(end), thread);
    }

    private Work runUntil(long end) {
      long allocated = THREADS.getCurrentThreadAllocatedBytes();
      long operations = 0;
      long now;
      do {
        operations += batch.run(done + (int) operations);
        now = System.nanoTime();
      } while (now - end < 0);
      done += (int) operations;
      return new Work(operations, THREADS.getCurrentThreadAllocatedBytes() - allocated, now);
    }
  }
}
