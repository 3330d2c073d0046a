package dev.recency.jcache.report;

import dev.recency.LruOperations;
import java.text.NumberFormat;
import java.util.Locale;

/** How the report writes numbers and names, the same in every locale. */
final class Text {
  private Text() {}

  static String count(long count) {
    return count == LruOperations.UNBOUNDED ? "unbounded" : format("%,d", count);
  }

  static String shortCount(long count) {
    if (count < 1_000_000) {
      return count(count);
    }
    NumberFormat compact =
        NumberFormat.getCompactNumberInstance(Locale.US, NumberFormat.Style.SHORT);
    compact.setMaximumFractionDigits(1);
    return compact.format(count);
  }

  static String entries(long count) {
    return count(count) + (count == 1 ? " entry" : " entries");
  }

  /** Near 100% a whole point can halve the misses, so a decimal is shown there. */
  static String percent(double fraction) {
    return format(fraction >= 0.985 && fraction < 0.9995 ? "%.1f%%" : "%.0f%%", 100 * fraction);
  }

  static String format(String template, Object... arguments) {
    return String.format(Locale.ROOT, template, arguments);
  }

  /** Makes any string safe as HTML text or as a quoted attribute, and encodable as UTF-8. */
  static String escape(String text) {
    StringBuilder safe = new StringBuilder();
    for (int c : text.codePoints().toArray()) {
      switch (c) {
        case '&' -> safe.append("&amp;");
        case '<' -> safe.append("&lt;");
        case '>' -> safe.append("&gt;");
        case '"' -> safe.append("&quot;");
        case '\'' -> safe.append("&#39;");
        default -> {
          if (Character.isISOControl(c) || Character.getType(c) == Character.SURROGATE) {
            safe.append(format("\\u%04x", c));
          } else {
            safe.appendCodePoint(c);
          }
        }
      }
    }
    return safe.toString();
  }
}
