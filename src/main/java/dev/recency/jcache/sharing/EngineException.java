package dev.recency.jcache.sharing;

import javax.cache.CacheException;
import org.jspecify.annotations.Nullable;

/** The engine failed, so there is no point in trying a bulk operation's other keys. */
sealed class EngineException extends CacheException {
  private static final long serialVersionUID = 1;

  EngineException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }

  /** A write failed while the engine answers reads, as a full one does. That is no outage. */
  static final class Refusal extends EngineException {
    private static final long serialVersionUID = 1;

    Refusal(String message, Throwable cause) {
      super(message, cause);
    }
  }
}
