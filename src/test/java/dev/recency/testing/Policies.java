package dev.recency.testing;

import dev.recency.Eviction;
import dev.recency.LruCache;
import java.util.Locale;

/**
 * Lets the same tests run under each policy. The system property that sets it for every JCache also
 * sets it for the builders from here.
 */
public final class Policies {
  /** The tag of a test that the build runs under each policy. */
  public static final String BOTH = "both-policies";

  /** Exempts from that a test that foretells a victim, an order or the setting itself. */
  public static final String LRU_ONLY = "lru-only";

  public static final Eviction UNDER_TEST =
      Eviction.valueOf(
          System.getProperty("recency.default.eviction", "lru").toUpperCase(Locale.ROOT));

  private Policies() {}

  public static <K, V> LruCache.Builder<K, V> builder() {
    return LruCache.<K, V>builder().eviction(UNDER_TEST);
  }
}
