package dev.recency.core.time;

import static dev.recency.core.time.Lifetimes.FOREVER;

import dev.recency.core.support.Handles;
import java.lang.System.Logger.Level;
import java.lang.invoke.MethodHandles;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Has a store's expired entries removed while nobody is using it. Any thread may call.
 *
 * <p>No read depends on it: it frees memory and makes events timely. It sleeps until the store's
 * next deadline. An injected clock may jump at any moment, so that is looked at on every tick.
 */
public final class Sweeper {
  /** Alarms fall on the ticks of one shared grid, to wake the timer seldom. */
  private static final long TICK = TimeUnit.MILLISECONDS.toNanos(200);

  /** Another sweep starts at each tick while some are stuck in a listener, up to this many. */
  private static final int MOST_SWEEPS = 16;

  private static final long NEXT_TICK = 0;

  static {
    Handles.initialize(MethodHandles.lookup(), Timer.class);
  }

  private final String label;
  private final Expiry<?, ?> expiry;
  private final Deadlines<?, ?> deadlines;
  private final Executor background;
  private final Executor executor;
  private final Runnable sweep;
  private final Semaphore sweeps = new Semaphore(MOST_SWEEPS);

  /**
   * The deadline that the alarm is set for; an earlier one needs a new alarm. Written in this
   * object's monitor.
   */
  private volatile long expected = FOREVER;

  private Timer.@Nullable Alarm alarm;
  private volatile boolean isStopped;

  /** A background thread reads the clock, and hands the sweep to the executor. */
  public Sweeper(
      String label,
      Expiry<?, ?> expiry,
      Deadlines<?, ?> deadlines,
      Executor background,
      Executor executor,
      Runnable sweep) {
    this.label = label;
    this.expiry = expiry;
    this.deadlines = deadlines;
    this.background = background;
    this.executor = executor;
    this.sweep = sweep;
  }

  /** Brings the alarm forward if a deadline has come nearer, or if none is left to wait for. */
  public void update() {
    long next = deadlines.next();
    long awaited = expected;
    if (next < awaited) {
      expect(next);
    } else if (next == FOREVER && awaited != FOREVER && awaited != NEXT_TICK) {
      expect(NEXT_TICK); // rather than none, or each put after a removal would set an alarm
    }
  }

  /** Sets no more alarms. */
  public synchronized void stop() {
    isStopped = true;
    expected = NEXT_TICK;
    replaceAlarm(null);
  }

  /** Runs on the timer's thread, which must not call an injected clock or executor. */
  void wake() {
    synchronized (this) {
      expected = isStopped ? NEXT_TICK : FOREVER;
    }
    update();
    boolean mayBeDue = expiry.usesSystemClock() ? isDue() : deadlines.next() != FOREVER;
    if (mayBeDue && !isStopped && sweeps.tryAcquire()) {
      guarded(() -> background.execute(() -> guarded(this::dispatch)));
    }
  }

  private synchronized void expect(long deadline) {
    if (deadline < expected) {
      long wait = expiry.usesSystemClock() ? Math.max(0, deadline - expiry.now()) : 0;
      long time = Timer.now() + Math.min(wait, FOREVER / 2);
      replaceAlarm(Timer.set(this, (time / TICK + 1) * TICK));
      expected = wait == 0 ? NEXT_TICK : deadline;
    }
  }

  private void replaceAlarm(Timer.@Nullable Alarm fresh) {
    if (alarm != null) {
      alarm.cancel();
    }
    alarm = fresh;
  }

  private void dispatch() {
    if (isDue()) {
      executor.execute(() -> guarded(this::sweep));
    } else {
      sweeps.release();
    }
  }

  private void sweep() {
    sweep.run();
    sweeps.release();
  }

  private boolean isDue() {
    return deadlines.next() <= expiry.now();
  }

  /** Runs one leg of a sweep; if that fails, the sweep is over and the next tick tries again. */
  private void guarded(Runnable leg) {
    try {
      leg.run();
    } catch (Throwable failure) {
      sweeps.release();
      if (!isStopped) {
        System.getLogger("dev.recency")
            .log(Level.WARNING, label + " met a failure while removing expired entries", failure);
      }
    }
  }
}
