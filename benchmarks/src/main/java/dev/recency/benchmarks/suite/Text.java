package dev.recency.benchmarks.suite;

import dev.recency.benchmarks.Contender;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** Writes figures for people, the same in every locale. A figure that is missing is a dash. */
final class Text {
  static final String MISSING = "–";

  private Text() {}

  /** Returns three significant digits, which is more than the timings can vouch for. */
  static String number(double value) {
    if (!Double.isFinite(value)) {
      return MISSING;
    }
    BigDecimal rounded = BigDecimal.valueOf(value).round(new MathContext(3));
    int wholeDigits = rounded.precision() - rounded.scale();
    return fixed(rounded.doubleValue(), value == 0 ? 0 : Math.max(0, 3 - wholeDigits));
  }

  static String fixed(double value, int decimals) {
    return Double.isFinite(value)
        ? String.format(Locale.ROOT, "%,." + decimals + "f", value)
        : MISSING;
  }

  static List<Contender> oursFirst(Collection<Contender> contenders) {
    return contenders.stream()
        .distinct()
        .sorted(Comparator.comparing((Contender c) -> c.role).thenComparing(c -> c))
        .toList();
  }

  static String threads(int count) {
    return count == 1 ? "1 thread" : count + " threads";
  }
}
