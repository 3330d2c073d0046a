package dev.recency.jcache.settings;

import java.util.function.Predicate;

/**
 * What another provider's file may ask for, and no cache can do without giving other results. It
 * fails the cache that uses it, unless settings or code say what is to stand in for it.
 */
public enum Unsupported {
  LOADER_WRITER,
  EXPIRY_CLASS,
  CLUSTERING,
  EXTENSION;

  /** Holds the way forward, or nothing where a cache cancels what it would inherit. */
  @SuppressWarnings("ImmutableEnumChecker") // it is
  public final Setting<String> setting = Setting.withoutKey(name());

  boolean isReplaced(Predicate<Setting<?>> isGiven) {
    return switch (this) {
      case LOADER_WRITER -> isGiven.test(Setting.LOADER) && isGiven.test(Setting.WRITER);
      case EXPIRY_CLASS ->
          isGiven.test(Setting.EXPIRE_AFTER_WRITE)
              || isGiven.test(Setting.EXPIRE_AFTER_ACCESS)
              || isGiven.test(Setting.EXPIRY_POLICY);
      case CLUSTERING -> isGiven.test(Setting.SHARED);
      case EXTENSION -> false;
    };
  }
}
