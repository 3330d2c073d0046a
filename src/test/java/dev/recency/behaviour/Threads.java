package dev.recency.behaviour;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.recency.core.keys.Awaited;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.awaitility.core.ConditionFactory;

/** A test's other threads, and the gates that put their steps in a chosen order. */
final class Threads {
  /** Far longer than any step takes on a busy machine. */
  private static final Duration HANG = Duration.ofMinutes(2);

  private final List<Task<?>> tasks = new CopyOnWriteArrayList<>();
  private final List<Gate> gates = new CopyOnWriteArrayList<>();

  static ConditionFactory eventually() {
    return await()
        .atMost(HANG)
        .pollInterval(Duration.ofMillis(1))
        .pollInSameThread()
        .dontCatchUncaughtExceptions();
  }

  /** Waits for a result, and throws what the work threw. */
  static <T> T resultOf(Future<T> future) {
    try {
      return future.get(HANG.toSeconds(), SECONDS);
    } catch (ExecutionException e) {
      throw Threads.<RuntimeException>rethrow(e.getCause());
    } catch (InterruptedException | TimeoutException e) {
      throw new IllegalStateException("The work did not finish", e);
    }
  }

  /** Throws anything, as code in other JVM languages can. */
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  static <T extends Throwable> RuntimeException rethrow(Throwable failure) throws T {
    throw (T) failure;
  }

  /** Makes overlaps likelier on few cores. No outcome depends on it. */
  @SuppressWarnings("ThreadPriorityCheck")
  static void giveWay() {
    Thread.yield();
  }

  <T> Task<T> call(Callable<T> work) {
    Task<T> task = new Task<>(work);
    tasks.add(task);
    task.thread.start();
    return task;
  }

  Task<Boolean> run(Runnable work) {
    return call(
        () -> {
          work.run();
          return true;
        });
  }

  /** Lets threads loose at one moment, each with its number, and waits for them. */
  void race(int count, IntConsumer work) {
    Gate start = gate();
    List<Task<Boolean>> racers =
        IntStream.range(0, count)
            .mapToObj(
                number ->
                    run(
                        () -> {
                          start.pass();
                          work.accept(number);
                        }))
            .toList();
    start.open();
    racers.forEach(Task::result);
  }

  Gate gate() {
    Gate gate = new Gate();
    gates.add(gate);
    return gate;
  }

  /**
   * Opens every gate and waits for every thread. Fails on a failure that the test did not ask for.
   */
  void finish() {
    gates.forEach(Gate::open);
    tasks.stream().filter(task -> !task.wasAsked).forEach(Task::result);
  }

  /** A place in user code where a thread stops until the test lets it go on. */
  static final class Gate {
    private final CompletableFuture<Boolean> reached = new CompletableFuture<>();
    private final CountDownLatch opened = new CountDownLatch(1);

    void pass() {
      reached.complete(true);
      try {
        assertThat(opened.await(HANG.toSeconds(), SECONDS)).as("the gate was opened").isTrue();
      } catch (InterruptedException e) {
        throw new IllegalStateException(e);
      }
    }

    void awaitArrival() {
      resultOf(reached);
    }

    void open() {
      opened.countDown();
    }
  }

  /** Work on a thread of its own. */
  static final class Task<T> {
    final Thread thread;
    private final FutureTask<T> future;
    private volatile boolean wasAsked;

    private Task(Callable<T> work) {
      future = new FutureTask<>(work);
      thread = new Thread(future, "scenario");
      thread.setDaemon(true);
    }

    T result() {
      wasAsked = true;
      return resultOf(future);
    }

    /** Returns once the thread waits inside the cache, which parks on an {@link Awaited}. */
    Task<T> waiting() {
      waitingOrDone();
      assertThat(future).as("a call that should wait").isNotDone();
      return this;
    }

    Task<T> waitingOrDone() {
      eventually()
          .until(() -> future.isDone() || LockSupport.getBlocker(thread) instanceof Awaited);
      return this;
    }
  }
}
