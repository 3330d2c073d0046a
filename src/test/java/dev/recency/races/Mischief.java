package dev.recency.races;

import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;

/** What the soak's user code does on top of its job: now and then it stalls, or throws. */
final class Mischief {
  private volatile boolean isOn = true;

  /** Returns whether a failure is one that mischief causes, as opposed to a fault of the cache. */
  static boolean explains(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      String message = String.valueOf(cause.getMessage());
      if (cause instanceof Planned
          || message.contains("refused a deadlock")
          || message.contains("would wait for itself")) {
        return true;
      }
    }
    return false;
  }

  void stop() {
    isOn = false;
  }

  boolean oneIn(int times) {
    return isOn && ThreadLocalRandom.current().nextInt(times) == 0;
  }

  void stall() {
    if (oneIn(100)) {
      LockSupport.parkNanos(ThreadLocalRandom.current().nextLong(500_000));
    }
  }

  void stallOrThrow() {
    stall();
    if (oneIn(100)) {
      throw new PlannedException();
    } else if (oneIn(200)) {
      throw new PlannedError();
    }
  }

  private interface Planned {}

  @SuppressWarnings("serial")
  private static final class PlannedException extends RuntimeException implements Planned {}

  @SuppressWarnings("serial")
  private static final class PlannedError extends Error implements Planned {}
}
