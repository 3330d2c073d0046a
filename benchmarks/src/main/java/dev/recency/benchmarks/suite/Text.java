package dev.recency.benchmarks.suite;

import java.math.BigDecimal;
import java.math.MathContext;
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

  static String exact(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }

  static String count(String digits) {
    return fixed(Double.parseDouble(digits), 0);
  }

  static String unit(String figure, String unit) {
    return figure.equals(MISSING) ? MISSING : figure + unit;
  }

  static String ratio(double value) {
    return unit(number(value), "×");
  }

  static String threads(int count) {
    return count == 1 ? "1 thread" : count + " threads";
  }
}
