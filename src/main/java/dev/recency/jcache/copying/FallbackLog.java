package dev.recency.jcache.copying;

import java.lang.System.Logger.Level;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Tells the debug log, once for each class, why one cache has to serialize it. Thread-safe. */
final class FallbackLog {
  private static final System.Logger LOG = System.getLogger(FallbackLog.class.getPackageName());

  private final String cacheName;
  private final Set<String> reported = ConcurrentHashMap.newKeySet();

  FallbackLog(String cacheName) {
    this.cacheName = cacheName;
  }

  void note(Object value, String reason) {
    if (LOG.isLoggable(Level.DEBUG) && reported.add(value.getClass().getName())) {
      LOG.log(
          Level.DEBUG,
          "Cache '%s' copies a %s by serialization: %s"
              .formatted(cacheName, value.getClass().getTypeName(), reason));
    }
  }
}
