package dev.recency.core;

import java.lang.System.Logger.Level;
import java.lang.ref.WeakReference;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Removes the expired entries of a {@link Store} that nobody is using. Any thread may call.
 *
 * <p>No read depends on it: it frees memory and makes events timely. It ticks only while the store
 * has deadlines, and the timer refers to it weakly, so a forgotten cache can be collected.
 */
final class Sweeper<K, V> {
  /** Another sweep starts at each tick while some are stuck in a listener, up to this many. */
  private static final int MOST_SWEEPS = 16;

  private final Store<K, V> store;
  private final String label;
  private final Background background;
  private final @Nullable Executor executor;
  private final AtomicBoolean isTicking = new AtomicBoolean();
  private final Semaphore sweeps = new Semaphore(MOST_SWEEPS);
  private volatile boolean isStopped;

  Sweeper(Store<K, V> store, StoreSpec<K, V> spec) {
    this.store = store;
    this.label = spec.label;
    this.background = spec.background;
    this.executor = spec.executor;
  }

  void startIfNeeded() {
    if (!isTicking.get() && isNeeded() && isTicking.compareAndSet(false, true)) {
      WeakReference<Sweeper<K, V>> weak = new WeakReference<>(this);
      Background.atNextTick(
          () -> {
            Sweeper<K, V> sweeper = weak.get();
            if (sweeper != null) {
              sweeper.tick();
            }
          });
    }
  }

  void stop() {
    isStopped = true;
  }

  private boolean isNeeded() {
    return !isStopped && store.ledger.nextExpiry() != Lifetimes.FOREVER;
  }

  /** Runs on the timer's thread, which must not call an injected clock or executor. */
  private void tick() {
    isTicking.set(false);
    startIfNeeded();
    if (isNeeded() && (!store.expiry.usesSystemClock() || isDue()) && sweeps.tryAcquire()) {
      guarded(() -> background.execute(() -> guarded(this::dispatch)));
    }
  }

  private void dispatch() {
    if (!isDue()) {
      sweeps.release();
    } else if (executor != null && store.wants(Change.Kind.EXPIRED)) {
      executor.execute(() -> guarded(this::sweep));
    } else {
      sweep();
    }
  }

  private void sweep() {
    store.contents().expireDue();
    sweeps.release();
  }

  private boolean isDue() {
    return store.ledger.nextExpiry() <= store.expiry.now();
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
