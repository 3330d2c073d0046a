package dev.recency.jcache.settings.caffeine;

import dev.recency.jcache.settings.FixedExpiry;
import dev.recency.jcache.settings.Problems;
import dev.recency.jcache.settings.Setting;
import dev.recency.jcache.settings.Values;
import dev.recency.jcache.settings.caffeine.HoconEntry.Kind;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads values as Caffeine does, where its grammar is wider than that of {@link Values}. */
final class CaffeineValues {
  static final String LAZY = "policy.lazy-expiration.";

  private static final Pattern BARE_NUMBER = Pattern.compile("0*+[1-9][0-9_.]*+");

  private static final Pattern DECIMAL =
      Pattern.compile("\\+?[0-9]++(\\.[0-9]*+)?([eE][+-]?[0-9]++)?");

  private CaffeineValues() {}

  static FixedExpiry lazyExpiry(Map<String, HoconEntry> section) {
    javax.cache.expiry.Duration creation = lazyDuration(section.get(LAZY + "creation"));
    return new FixedExpiry(
        creation == null ? javax.cache.expiry.Duration.ETERNAL : creation,
        lazyDuration(section.get(LAZY + "update")),
        lazyDuration(section.get(LAZY + "access")));
  }

  /** Unset is eternal, so a read or an update ends the expiry; null keeps the deadline. */
  private static javax.cache.expiry.@Nullable Duration lazyDuration(@Nullable HoconEntry entry) {
    if (entry != null && entry.isNull()) {
      return null;
    }
    Duration value = entry == null ? Setting.NEVER : duration(entry);
    return value.equals(Setting.NEVER)
        ? javax.cache.expiry.Duration.ETERNAL
        : new javax.cache.expiry.Duration(TimeUnit.MILLISECONDS, value.toMillis());
  }

  static Duration duration(HoconEntry entry) {
    return Values.parse(
        text -> {
          String plain = text.toLowerCase(Locale.ROOT).replace("_", "");
          return plain.equals("eternal")
              ? Setting.NEVER
              : Hocon.duration(plain)
                  .filter(value -> !value.isNegative())
                  .map(Values::saturate)
                  .orElseGet(() -> Values.duration(text));
        },
        entry.text(),
        entry.origin());
  }

  /** HOCON drops a number's fraction, and takes a sign and an exponent. */
  static long count(HoconEntry entry) {
    String text = entry.text();
    if (!DECIMAL.matcher(text).matches()) {
      return Values.parse(Values::count, text, entry.origin());
    }
    long count =
        text.matches("\\+?[0-9]{1,18}") ? Long.parseLong(text) : (long) Double.parseDouble(text);
    if (text.matches("[0-9]*\\.([0-9]{3}|[0-9]*[1-9][0-9]*)")) {
      Problems.warn(
          entry.origin(),
          Problems.quote(text)
              + " is read as "
              + count
              + ", as in Caffeine. Write a whole number, with no separator");
    }
    return count;
  }

  static void warnIfNoUnit(HoconEntry entry) {
    if (entry.kind() == Kind.SCALAR && BARE_NUMBER.matcher(entry.text()).matches()) {
      Problems.warn(
          entry.origin(),
          entry.text() + " has no unit, and is milliseconds as in Caffeine. Add ms, s, m, h or d");
    }
  }

  static boolean flag(@Nullable HoconEntry entry) {
    if (entry == null || entry.isNull()) {
      return false;
    }
    String word =
        Values.parse(
            text -> Values.oneOf(text, "true", "false", "yes", "no", "on", "off"),
            entry.text(),
            entry.origin());
    return Set.of("true", "yes", "on").contains(word);
  }

  static @Nullable String className(@Nullable HoconEntry entry) {
    return entry == null ? null : Values.parse(Values::className, entry.text(), entry.origin());
  }
}
