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
    /** Likewise, and store by value copies keys alone. */
    KEYS_ONLY,
    /** Likewise, and store by value copies values alone. */
    VALUES_ONLY,
    /** Likewise, and what cannot be copied or saved is no error. */
    WHERE_POSSIBLE,
    /** A lifetime applies together with an expiry policy, and a refresh only with read-through. */
    AS_IN_CAFFEINE;

    boolean holdsAgainstCode() {
      return this != ORDINARY && this != AS_IN_CAFFEINE;
    }
  }

  public Assigned(T value, String origin) {
    this(value, origin, Stance.ORDINARY);
  }

  /** Returns the value of store-by-value for Ehcache's copiers, which it has for each side. */
  public static Assigned<Boolean> copying(boolean keys, boolean values, String origin) {
    Stance oneSide = keys ? Stance.KEYS_ONLY : Stance.VALUES_ONLY;
    return new Assigned<>(keys || values, origin, keys == values ? Stance.OVER_CODE : oneSide);
  }
}
