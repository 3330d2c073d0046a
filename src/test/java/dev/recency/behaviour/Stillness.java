package dev.recency.behaviour;

import dev.recency.behaviour.Threads.Task;
import java.util.concurrent.locks.LockSupport;

/** Waits for a call that is free either to wait for another or to go ahead. */
final class Stillness {
  private Stillness() {}

  /**
   * Returns once the task has ended or sleeps, at a gate or in a cache. A passing sleep ends this
   * wait too, so it may choose the order of steps but no assertion may rely on it.
   */
  static <T> Task<T> reached(Task<T> task) {
    while (task.thread.getState() == Thread.State.RUNNABLE
        && !Thread.currentThread().isInterrupted()) {
      LockSupport.parkNanos(20_000);
    }
    return task;
  }
}
