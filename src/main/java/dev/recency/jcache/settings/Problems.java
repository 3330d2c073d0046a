package dev.recency.jcache.settings;

import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import javax.cache.CacheException;

/** Gives errors and warnings one shape: the place, then the cause and the way out. */
public final class Problems {
  public static final Logger LOG = System.getLogger(Problems.class.getPackageName());

  private static final int LONGEST_QUOTE = 200;

  private Problems() {}

  public static CacheException error(String origin, String problem) {
    return new CacheException(origin + ": " + problem);
  }

  public static CacheException error(String origin, String problem, Throwable cause) {
    return new CacheException(origin + ": " + problem, cause);
  }

  public static void warn(String origin, String problem) {
    LOG.log(Level.WARNING, origin + ": " + problem);
  }

  /** Cuts input short enough to repeat in a message. */
  public static String abridge(String text) {
    return abridge(text, LONGEST_QUOTE);
  }

  public static String abridge(String text, int most) {
    return text.length() <= most ? text : text.substring(0, most) + "...";
  }

  public static String quote(String text) {
    return "'" + abridge(text) + "'";
  }
}
