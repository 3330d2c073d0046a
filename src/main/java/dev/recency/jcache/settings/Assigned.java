package dev.recency.jcache.settings;

/**
 * A setting's value, and where it was written.
 *
 * @param origin the place in words, such as a file, a line and a key
 */
public record Assigned<T>(T value, String origin, Stance stance) {
  /** How a value meets the JSR-107 configuration, on which other providers have other rules. */
  public enum Stance {
    ORDINARY,
    /** Holds against code even as a default, as in Ehcache. */
    OVER_CODE,
    /** A lifetime applies together with an expiry policy, and a refresh only with read-through. */
    AS_IN_CAFFEINE
  }

  public Assigned(T value, String origin) {
    this(value, origin, Stance.ORDINARY);
  }
}
