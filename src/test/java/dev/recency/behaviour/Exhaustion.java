package dev.recency.behaviour;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.recency.LruCache;
import dev.recency.behaviour.Trial.Call;
import dev.recency.behaviour.Trial.Kit;
import dev.recency.testing.Caches;
import dev.recency.testing.Policies;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeoutException;
import java.util.logging.Level;
import java.util.logging.Logger;

/**
 * A program that runs out of stack or heap at each point of each call, and prints a line for each
 * call that does harm. It stops at the first hang.
 *
 * <p>Its arguments are {@code stack} or {@code heap}, a face, and a pattern for the sweeps to run,
 * which have names like {@code WIRED PUT_ALL}.
 */
final class Exhaustion {
  static final String FINISHED = "finished";

  private static final Logger LOGGER = Logger.getLogger("dev.recency");
  private static final int BATCH = 16;
  private static final int MOST_STEPS = 5_000;
  private static final int HANG_SECONDS = 20;

  private final boolean ofStack;
  private final Face face;
  private volatile String doing;
  private int failedCalls;

  private Exhaustion(boolean ofStack, Face face) {
    this.ofStack = ofStack;
    this.face = face;
  }

  public static void main(String[] arguments) throws InterruptedException {
    LOGGER.setLevel(Level.OFF);
    // An idle pool thread may die of the full heap, and printing that would break the JDK's output.
    Thread.setDefaultUncaughtExceptionHandler(
        (thread, failure) -> {
          if (!(failure instanceof OutOfMemoryError)) {
            failure.printStackTrace();
          }
        });
    var program = new Exhaustion(arguments[0].equals("stack"), Face.valueOf(arguments[1]));
    program.checkIdleExpiry(); // initializes the classes of the background threads
    for (Kit kit : Kit.values()) {
      for (Call call : Call.values()) {
        if (call.suits(program.face, kit) && (kit + " " + call).matches(arguments[2])) {
          program.sweep(kit, call);
        }
      }
    }
    program.checkIdleExpiry();
    System.out.println(program.failedCalls > 0 ? FINISHED : "no call ran short");
  }

  private void sweep(Kit kit, Call call) throws InterruptedException {
    try {
      doing = "a call that lacks nothing";
      finish(() -> rehearse(kit, call));
      int step = 0;
      while (!runBatch(kit, call, step)) {
        step += BATCH;
        if (step > MOST_STEPS) {
          throw new AssertionError("the call never returns normally");
        }
      }
    } catch (AssertionError | ExecutionException harm) {
      Throwable cause = harm instanceof ExecutionException ? harm.getCause() : harm;
      System.out.println(kit + " " + call + ", " + doing + ": " + cause);
    } catch (TimeoutException hang) {
      System.out.println(kit + " " + call + ", " + doing + ": " + hang.getMessage());
      System.exit(0);
    }
  }

  /** Initializes the classes, since one whose initializer runs short is lost for good. */
  private void rehearse(Kit kit, Call call) {
    System.getLogger("dev.recency").log(System.Logger.Level.WARNING, "", new Error());
    Trial trial = new Trial(new Caches(), face, kit, call);
    if (!trial.attempt()) {
      throw new AssertionError("it throws");
    }
    trial.check();
    trial.close();
  }

  /**
   * Checks most trials while the thread that ran short lives on idle, some on that thread, and some
   * after it has ended. Returns whether the calls have all that they need by now.
   */
  private boolean runBatch(Kit kit, Call call, int firstStep)
      throws InterruptedException, ExecutionException, TimeoutException {
    Caches caches = new Caches();
    Trial[] trials = new Trial[BATCH];
    Arrays.setAll(trials, index -> new Trial(caches, face, kit, call));
    Shortage shortage =
        ofStack ? new Shortage.OfStack(trials, firstStep) : new Shortage.OfHeap(trials, firstStep);
    FutureTask<?> calls = new FutureTask<>(shortage::run, null);
    FutureTask<?> ownChecks =
        new FutureTask<>(() -> check(shortage, "on the same thread", 3), null);
    CompletableFuture<Boolean> idleness = new CompletableFuture<>();
    doing = "the calls from step " + firstStep;
    Thread driver = Thread.currentThread();
    Thread thread =
        start(
            () -> {
              // The driver needs some heap to begin its wait.
              while (driver.getState() != Thread.State.TIMED_WAITING) {
                Threads.giveWay();
              }
              calls.run();
              idleness.join();
              ownChecks.run();
            });
    try {
      await(calls, thread);
      finish(() -> check(shortage, "while the thread is idle", 0, 1, 2, 4, 5, 6));
    } finally {
      idleness.complete(true);
    }
    await(ownChecks, thread);
    thread.join();
    finish(() -> check(shortage, "after the thread ended", 7));
    doing = "closing the caches from step " + firstStep;
    finish(caches.manager()::close);
    failedCalls += shortage.failed;
    return shortage.isOver();
  }

  private void check(Shortage shortage, String when, Integer... placesInEight) {
    for (int index = 0; index < shortage.attempted; index++) {
      if (List.of(placesInEight).contains(index % 8)) {
        doing = "step " + (shortage.firstStep + index) + ", checked " + when;
        shortage.trials[index].check();
      }
    }
  }

  /** What all caches share must have survived too. */
  private void checkIdleExpiry() throws InterruptedException {
    CountDownLatch expired = new CountDownLatch(1);
    LruCache<String, String> cache =
        Policies.<String, String>builder()
            .removalListener((key, value, cause) -> expired.countDown())
            .build();
    cache.put("a", "A", Duration.ofMillis(20));
    if (!expired.await(HANG_SECONDS, SECONDS)) {
      System.out.println("idle expiry has stopped, in a cache of size " + cache.size());
    }
  }

  private static void finish(Runnable work)
      throws InterruptedException, ExecutionException, TimeoutException {
    FutureTask<?> task = new FutureTask<>(work, null);
    await(task, start(task));
  }

  private static void await(Future<?> work, Thread thread)
      throws InterruptedException, ExecutionException, TimeoutException {
    try {
      work.get(HANG_SECONDS, SECONDS);
    } catch (TimeoutException hang) {
      throw new TimeoutException(
          "hangs at " + Arrays.stream(thread.getStackTrace()).limit(14).toList());
    }
  }

  private static Thread start(Runnable work) {
    Thread thread = new Thread(null, work, "exhaustion", 160 * 1024);
    thread.setDaemon(true);
    thread.start();
    return thread;
  }
}
