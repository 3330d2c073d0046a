package dev.recency.spring;

import dev.recency.jcache.LruConfiguration;
import java.time.Duration;
import org.apache.commons.logging.LogFactory;
import org.springframework.boot.convert.DurationStyle;

/** Carries over the specification that an application had for Caffeine. */
final class CaffeineSpec {
  static final String KEY = "spring.cache.caffeine.spec";

  private CaffeineSpec() {}

  /** Sets what has a counterpart, and warns of the rest. */
  static void apply(String spec, LruConfiguration<?, ?> defaults) {
    for (String option : spec.split(",", -1)) {
      String[] parts = option.split("=", 2);
      String value = parts.length == 2 ? parts[1].strip() : "";
      try {
        switch (parts[0].strip()) {
          case "maximumSize" -> defaults.setCapacity(Long.parseLong(value.replace("_", "")));
          case "expireAfterWrite" -> defaults.setExpireAfterWrite(duration(value));
          case "expireAfterAccess" -> defaults.setExpireAfterAccess(duration(value));
          case "recordStats" -> defaults.setStatisticsEnabled(true);
          case "initialCapacity", "" -> {} // A cache grows as it fills.
          default ->
              LogFactory.getLog(CaffeineSpec.class)
                  .warn(
                      "%s has '%s', which Recency does not carry over. Bound the caches with recency.default.capacity or max-weight, and remove it."
                          .formatted(KEY, option.strip()));
        }
      } catch (IllegalArgumentException malformed) {
        throw new IllegalArgumentException(
            "%s has '%s', which cannot be read: %s"
                .formatted(KEY, option.strip(), malformed.getMessage()),
            malformed);
      }
    }
  }

  private static Duration duration(String text) {
    if (text.matches("\\d+")) {
      throw new IllegalArgumentException("it has no unit");
    }
    return DurationStyle.detectAndParse(text.replace("_", ""));
  }
}
