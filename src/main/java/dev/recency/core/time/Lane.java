package dev.recency.core.time;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/**
 * Runs tasks on a few of another executor's threads at a time, and queues the rest. It can always
 * have one thread; each further one takes a permit, for which other lanes may compete. Any thread
 * may call.
 */
final class Lane implements Executor {
  private final Executor threads;
  private final int width;
  private final Semaphore extras;

  // Guarded by this object's monitor. Tasks wait only while some worker runs.
  private final Queue<Runnable> waiting = new ArrayDeque<>(0);
  private int workers;

  /** The threads must start a task or queue it, and not run it in the caller. */
  Lane(Executor threads, int width, Semaphore extras) {
    this.threads = threads;
    this.width = width;
    this.extras = extras;
  }

  @Override
  public synchronized void execute(Runnable task) {
    if (workers > 0 && (workers == width || !extras.tryAcquire())) {
      waiting.add(task);
      return;
    }
    workers++;
    try {
      threads.execute(() -> work(task));
    } catch (RuntimeException | Error refused) {
      retire();
      throw refused;
    }
  }

  private void work(Runnable first) {
    for (Runnable task = first; task != null; task = next()) {
      try {
        task.run();
      } catch (Throwable failure) {
        Thread thread = Thread.currentThread();
        thread.getUncaughtExceptionHandler().uncaughtException(thread, failure);
      }
      boolean unused = Thread.interrupted(); // it was not meant for the next task
    }
  }

  private synchronized @Nullable Runnable next() {
    Runnable task = waiting.poll();
    if (task == null) {
      retire();
    }
    return task;
  }

  private void retire() {
    if (--workers > 0) {
      extras.release();
    }
  }
}
