package dev.recency.jcache.sharing;

import java.lang.System.Logger.Level;

/** Reports the failures that reach no caller. */
final class Log {
  private Log() {}

  static void debug(String message, Throwable cause) {
    System.getLogger("dev.recency").log(Level.DEBUG, message, cause);
  }

  static void warn(String message, Throwable cause) {
    System.getLogger("dev.recency").log(Level.WARNING, message, cause);
  }
}
