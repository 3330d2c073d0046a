package dev.recency.core.time;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.security.PrivilegedAction;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import org.jspecify.annotations.Nullable;

/** Daemon threads that start when there is work and end soon after it. Any thread may call. */
public final class Background implements Executor {
  /** For caches that have no manager to close them. */
  public static final Background SHARED = new Background(Background.class.getClassLoader());

  private static final long IDLE_MILLIS = 500;
  private static final int MOST_THREADS = 256;
  private static final int MOST_QUEUE_THREADS = 64;

  /** All queues together get so many threads beyond their first, which leaves some for others. */
  private static final int MOST_EXTRA_THREADS = 128;

  /** Far more stack than the JDK needs to hand a task to a thread. */
  private static final int SPARE_FRAMES = 512;

  private final ThreadPoolExecutor onDemand;
  private final Lane all;
  private final Semaphore extras = new Semaphore(MOST_EXTRA_THREADS);

  /** Makes an executor whose threads have the given context class loader. */
  public Background(@Nullable ClassLoader loader) {
    ThreadFactory threads = task -> newThread("recency-worker", loader, task);
    onDemand =
        new ThreadPoolExecutor(
            0, Integer.MAX_VALUE, IDLE_MILLIS, MILLISECONDS, new SynchronousQueue<>(), threads);
    all = new Lane(onDemand, MOST_THREADS, new Semaphore(MOST_THREADS));
  }

  /** Starts a task at once, unless the most threads are all at work. */
  @Override
  public void execute(Runnable task) {
    submit(all, task);
  }

  /**
   * Returns a queue for tasks that come in bursts. Those that hang there hold up no other queue.
   */
  public Executor newQueue() {
    Lane lane = new Lane(all, MOST_QUEUE_THREADS, extras);
    return task -> submit(lane, task);
  }

  private void submit(Lane lane, Runnable task) {
    checkStack();
    if (onDemand.isShutdown()) {
      throw new RejectedExecutionException("The cache manager is closed");
    }
    lane.execute(task);
  }

  /** Refuses further tasks. Those accepted still run, and then the threads end. */
  public void shutdown() {
    onDemand.shutdown();
  }

  /** Overflows the stack now, if it would in a JDK class whose lock would then stay taken. */
  static void checkStack() {
    descend(SPARE_FRAMES);
  }

  private static int descend(int frames) {
    return frames == 0 ? 0 : descend(frames - 1) + 1;
  }

  /** A thread must inherit nothing from the caller who happened to start it, or it would pin it. */
  @SuppressWarnings("removal") // before Java 24, a thread inherits its creator's protection domains
  public static Thread newThread(String name, @Nullable ClassLoader loader, Runnable task) {
    PrivilegedAction<Thread> create = () -> new Thread(rootGroup(), task, name, 0, false);
    Thread thread =
        Runtime.version().feature() < 24
            ? java.security.AccessController.doPrivileged(create)
            : create.run();
    thread.setDaemon(true);
    thread.setContextClassLoader(loader);
    return thread;
  }

  private static ThreadGroup rootGroup() {
    ThreadGroup group = Thread.currentThread().getThreadGroup();
    while (group.getParent() != null) {
      group = group.getParent();
    }
    return group;
  }
}
