package dev.recency.jcache.sharing;

import javax.cache.CacheException;

/** The engine failed, so there is no point in trying a bulk operation's other keys. */
final class EngineException extends CacheException {
  private static final long serialVersionUID = 1;

  EngineException(String message, Throwable cause) {
    super(message, cause);
  }
}
