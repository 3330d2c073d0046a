package dev.recency.core.time;

import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.Iterator;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The one thread that wakes every cache's {@link Sweeper}. Any thread may call.
 *
 * <p>It sleeps until an alarm is due, and ends soon after the last. Unlike the JDK's timers it also
 * wakes when an alarm's sweeper has been collected, so a forgotten cache keeps no thread alive
 * until some distant deadline.
 */
final class Timer {
  private static final long IDLE_MILLIS = 500;
  private static final long ORIGIN = System.nanoTime();
  private static final AtomicLong SERIALS = new AtomicLong();
  private static final ConcurrentSkipListSet<Alarm> ALARMS = new ConcurrentSkipListSet<>();

  /** What the thread sleeps on: gets the alarms of collected sweepers, and nudges. */
  private static final ReferenceQueue<Sweeper> NEWS = new ReferenceQueue<>();

  /** Guarded by {@link #ALARMS}. */
  private static boolean isRunning;

  private Timer() {}

  /** Returns the nanoseconds that alarms are set in. */
  static long now() {
    return System.nanoTime() - ORIGIN;
  }

  static Alarm set(Sweeper sweeper, long time) {
    Background.checkStack();
    Alarm alarm = new Alarm(sweeper, time);
    ALARMS.add(alarm);
    synchronized (ALARMS) {
      if (!isRunning) {
        Background.newThread("recency-timer", null, Timer::run).start();
        isRunning = true;
      }
    }
    if (ALARMS.lower(alarm) == null) {
      new WeakReference<Sweeper>(null, NEWS).enqueue();
    }
    return alarm;
  }

  private static void run() {
    boolean hasIdled = false;
    while (true) {
      try {
        Iterator<Alarm> alarms = ALARMS.iterator();
        Alarm first = alarms.hasNext() ? alarms.next() : null;
        if (first == null && hasIdled && tryEnd()) {
          return;
        }
        long left = first == null ? 0 : first.time - now();
        if (first != null && left <= 0) {
          first.ring();
          continue;
        }
        long millis = first == null ? IDLE_MILLIS : TimeUnit.NANOSECONDS.toMillis(left) + 1;
        Reference<?> news = NEWS.remove(millis);
        if (news instanceof Alarm dead) {
          ALARMS.remove(dead);
        }
        hasIdled = first == null && news == null;
      } catch (InterruptedException | VirtualMachineError passing) {
        // All caches depend on this thread, and the alarm that failed is still set.
        Thread.onSpinWait();
      }
    }
  }

  private static boolean tryEnd() {
    synchronized (ALARMS) {
      isRunning = !ALARMS.isEmpty();
      return !isRunning;
    }
  }

  /** Refers to its sweeper weakly, so that a forgotten cache can be collected. */
  static final class Alarm extends WeakReference<Sweeper> implements Comparable<Alarm> {
    private final long time;
    private final long serial = SERIALS.incrementAndGet();

    private Alarm(Sweeper sweeper, long time) {
      super(sweeper, NEWS);
      this.time = time;
    }

    /** The thread hears of it, in case this was the last alarm. */
    void cancel() {
      enqueue();
    }

    private void ring() {
      Sweeper sweeper = get();
      if (sweeper != null) {
        sweeper.wake();
      }
      ALARMS.remove(this);
    }

    @Override
    public int compareTo(Alarm other) {
      return time != other.time
          ? Long.compare(time, other.time)
          : Long.compare(serial, other.serial);
    }
  }
}
