package dev.recency.core;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.security.PrivilegedAction;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import org.jspecify.annotations.Nullable;

/**
 * Daemon threads that start when there is work and end soon after it, and the one timer that all
 * caches share. Any thread may call.
 */
public final class Background implements Executor {
  /** For caches that have no manager to close them. */
  static final Background SHARED = new Background(Background.class.getClassLoader());

  private static final long TICK_MILLIS = 200;
  private static final long IDLE_MILLIS = 500;
  private static final int MOST_BOUNDED_THREADS = 64;

  private final ThreadPoolExecutor onDemand;
  private final ThreadPoolExecutor bounded;

  /** Makes an executor whose threads have the given context class loader. */
  public Background(@Nullable ClassLoader loader) {
    ThreadFactory threads = threads("recency-worker", loader);
    onDemand =
        new ThreadPoolExecutor(
            0, Integer.MAX_VALUE, IDLE_MILLIS, MILLISECONDS, new SynchronousQueue<>(), threads);
    int most = MOST_BOUNDED_THREADS;
    bounded =
        new ThreadPoolExecutor(
            most, most, IDLE_MILLIS, MILLISECONDS, new LinkedBlockingQueue<>(), threads);
    bounded.allowCoreThreadTimeOut(true);
  }

  /** Starts a task at once, on a new thread if none is idle. */
  @Override
  public void execute(Runnable task) {
    onDemand.execute(task);
  }

  /** Queues a task of a kind that comes in bursts, and would else start a thread for each. */
  public void executeBounded(Runnable task) {
    bounded.execute(task);
  }

  /** Refuses further tasks. Those accepted still run, and then the threads end. */
  public void shutdown() {
    onDemand.shutdown();
    bounded.shutdown();
  }

  /** Runs a short task of our own on the timer. All caches tick together, to wake it seldom. */
  @SuppressWarnings("FutureReturnValueIgnored") // tasks handle their own failures
  static void atNextTick(Runnable task) {
    long sinceTick = Math.floorMod(System.nanoTime() / 1_000_000, TICK_MILLIS);
    Timer.INSTANCE.schedule(task, TICK_MILLIS - sinceTick, MILLISECONDS);
  }

  /** A thread must inherit nothing from the caller who happened to start it, or it would pin it. */
  @SuppressWarnings("removal") // before Java 24, a thread inherits its creator's protection domains
  private static ThreadFactory threads(String name, @Nullable ClassLoader loader) {
    return task -> {
      PrivilegedAction<Thread> create = () -> new Thread(rootGroup(), task, name, 0, false);
      Thread thread =
          Runtime.version().feature() < 24
              ? java.security.AccessController.doPrivileged(create)
              : create.run();
      thread.setDaemon(true);
      thread.setContextClassLoader(loader);
      return thread;
    };
  }

  private static ThreadGroup rootGroup() {
    ThreadGroup group = Thread.currentThread().getThreadGroup();
    while (group.getParent() != null) {
      group = group.getParent();
    }
    return group;
  }

  private static final class Timer {
    static final ScheduledThreadPoolExecutor INSTANCE =
        new ScheduledThreadPoolExecutor(1, threads("recency-timer", null));

    static {
      INSTANCE.setKeepAliveTime(TICK_MILLIS, MILLISECONDS);
      INSTANCE.allowCoreThreadTimeOut(true);
    }

    private Timer() {}
  }
}
