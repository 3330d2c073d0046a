package dev.recency.jcache.settings;

import static dev.recency.jcache.settings.Problems.quote;

import java.lang.invoke.MethodType;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The grammar of values. Whatever is accepted here must be accepted for good, so a spelling with
 * two readings is refused. Each parser throws an {@link IllegalArgumentException} with the cause.
 */
public final class Values {
  private static final Pattern COUNT = Pattern.compile("[0-9]++(?:_[0-9]++)*+");
  private static final Pattern GROUPED = Pattern.compile("[0-9]++(?:[.,'\\h][0-9]++)++");
  private static final Pattern TIME = Pattern.compile("([0-9][0-9_.,']*+)\\h*+([a-z]*+)");
  private static final Pattern BYTES = Pattern.compile("([0-9][0-9_.,']*+)\\h*+(?:([kmgt])i?b|b)");
  private static final String NAME = "\\p{javaJavaIdentifierStart}\\p{javaJavaIdentifierPart}*+";
  private static final Pattern CLASS = Pattern.compile(NAME + "(?:\\." + NAME + ")*+");
  private static final Pattern TYPE = Pattern.compile(CLASS + "(?:\\[]){0,255}+");

  private static final Pattern BINARY_ARRAY =
      Pattern.compile("(\\[{1,255}+)(?:([ZBCSIJFD])|L(" + CLASS + ");)");

  /** Anything from here on, 292 years, is beyond what a clock of nanoseconds can count. */
  private static final Duration LONGEST = Duration.ofNanos(Long.MAX_VALUE);

  private Values() {}

  /** Runs a parser on trimmed text, and puts the origin before its complaint. */
  public static <T> T parse(Function<String, T> parser, String text, String origin) {
    String value = Text.trim(text);
    if (value.isEmpty()) {
      throw Problems.error(origin, "the value is empty. Give one, or remove the setting");
    }
    if (value.contains(" #") || value.contains("\t#")) {
      throw Problems.error(origin, quote(value) + " ends in a comment. Put that on its own line");
    }
    try {
      return parser.apply(value);
    } catch (IllegalArgumentException e) {
      throw Problems.error(origin, quote(value) + " " + e.getMessage());
    }
  }

  static long bound(String text) {
    if (text.equalsIgnoreCase("unbounded")) {
      return Setting.UNBOUNDED;
    }
    if (COUNT.matcher(text).matches() || GROUPED.matcher(text).matches()) {
      return count(text);
    }
    throw new IllegalArgumentException(
        "is not a count. Write a whole number from 0, such as 10_000, or unbounded");
  }

  static long bytes(String text) {
    Matcher size = BYTES.matcher(text.toLowerCase(Locale.ROOT));
    if (text.equalsIgnoreCase("unbounded")) {
      return Setting.UNBOUNDED;
    } else if (!size.matches()) {
      throw new IllegalArgumentException(
          "is not a size. Write a whole number and a unit, such as 512KB, 64MB or 2GB, or unbounded");
    }
    return bytes(count(size.group(1)), size.group(2) == null ? 'b' : size.group(2).charAt(0));
  }

  /** Multiplies by the power of 1,024 that a unit's first letter stands for, up to no bound. */
  public static long bytes(long amount, char unit) {
    int shift = 10 * "bkmgtp".indexOf(Character.toLowerCase(unit));
    return amount > Setting.UNBOUNDED >> shift ? Setting.UNBOUNDED : amount << shift;
  }

  /** Writes a size as {@link #bytes} reads it. */
  public static String size(long bytes) {
    int unit = bytes == 0 ? 0 : Math.min(3, Long.numberOfTrailingZeros(bytes) / 10);
    return bytes == Setting.UNBOUNDED
        ? "unbounded"
        : (bytes >> (10 * unit)) + List.of("B", "KB", "MB", "GB").get(unit);
  }

  public static long count(String text) {
    if (GROUPED.matcher(text).matches()) {
      throw new IllegalArgumentException(
          "is ambiguous: a separator may group digits or start a fraction."
              + " Write a whole number, such as 1000 or 1_000");
    }
    if (!COUNT.matcher(text).matches()) {
      throw new IllegalArgumentException("is not a whole number from 0, such as 1000 or 1_000");
    }
    try {
      return Long.parseLong(text.replace("_", ""));
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException("is too large. The most is " + Long.MAX_VALUE, e);
    }
  }

  public static Duration duration(String text) {
    String lower = text.toLowerCase(Locale.ROOT);
    if (lower.equals("never")) {
      return Setting.NEVER;
    }
    Matcher time = TIME.matcher(lower);
    if (time.matches()) {
      ChronoUnit unit = unit(time.group(2));
      return duration(count(time.group(1)), unit);
    }
    if (!lower.contains("-")) {
      try {
        return saturate(Duration.parse(text));
      } catch (DateTimeParseException e) {
        throw notADuration();
      }
    }
    throw notADuration();
  }

  public static Duration duration(long amount, ChronoUnit unit) {
    try {
      return saturate(Duration.of(amount, unit));
    } catch (ArithmeticException e) {
      return Setting.NEVER;
    }
  }

  public static Duration saturate(Duration duration) {
    return duration.compareTo(LONGEST) >= 0 ? Setting.NEVER : duration;
  }

  private static ChronoUnit unit(String name) {
    return switch (name) {
      case "ms", "milli", "millis", "millisecond", "milliseconds" -> ChronoUnit.MILLIS;
      case "s", "sec", "secs", "second", "seconds" -> ChronoUnit.SECONDS;
      case "m", "min", "mins", "minute", "minutes" -> ChronoUnit.MINUTES;
      case "h", "hour", "hours" -> ChronoUnit.HOURS;
      case "d", "day", "days" -> ChronoUnit.DAYS;
      case "" ->
          throw new IllegalArgumentException("has no unit. Add ms, s, m, h or d, or write never");
      default -> throw notADuration();
    };
  }

  private static IllegalArgumentException notADuration() {
    return new IllegalArgumentException(
        "is not a duration. Write one such as 500ms, 30s, 10m, 2h, 1d or PT10M, or never");
  }

  public static boolean flag(String text) {
    return oneOf(text, "true", "false").equals("true");
  }

  public static String oneOf(String text, String... choices) {
    for (String choice : choices) {
      if (choice.equalsIgnoreCase(text)) {
        return choice;
      }
    }
    throw new IllegalArgumentException("is not one of " + String.join(", ", choices));
  }

  public static String className(String text) {
    if (!CLASS.matcher(text).matches()) {
      throw new IllegalArgumentException("is not a class name, such as com.example.Loader");
    }
    return text;
  }

  static String classOrNone(String text) {
    return text.equalsIgnoreCase(Setting.NONE) ? Setting.NONE : className(text);
  }

  /** Also takes an array's name as {@code Class.forName} does, such as {@code [B}. */
  public static String typeName(String text) {
    Matcher array = BINARY_ARRAY.matcher(text);
    if (array.matches()) {
      String element =
          array.group(2) != null
              ? MethodType.fromMethodDescriptorString("()" + array.group(2), null)
                  .returnType()
                  .getName()
              : array.group(3);
      return element + "[]".repeat(array.group(1).length());
    }
    if (!TYPE.matcher(text).matches()) {
      throw new IllegalArgumentException("is not a type, such as java.lang.String or byte[]");
    }
    return text;
  }

  static List<ListenerSpec> listeners(String text) {
    if (text.equalsIgnoreCase(Setting.NONE)) {
      return List.of();
    }
    List<String> names = Arrays.stream(text.split(",", -1)).map(Text::trim).distinct().toList();
    if (!names.stream().allMatch(CLASS.asMatchPredicate())) {
      throw new IllegalArgumentException("is not a list of class names with commas between them");
    }
    return names.stream().map(name -> new ListenerSpec(name, null, true, true)).toList();
  }

  static String path(String text) {
    if (text.chars().anyMatch(Character::isISOControl)
        || text.contains("${")
        || text.startsWith("\"")
        || text.startsWith("~")) {
      throw new IllegalArgumentException(
          "is not a plain path. Write it out, with no quotes, ~ or ${...}, and with / or a doubled backslash");
    }
    try {
      return Path.of(text).toString();
    } catch (InvalidPathException e) {
      throw new IllegalArgumentException("is not a path: " + e.getReason(), e);
    }
  }

  static URI uri(String text) {
    try {
      return new URI(text.replace(" ", "%20"));
    } catch (URISyntaxException e) {
      throw new IllegalArgumentException("is not a URI: " + e.getReason(), e);
    }
  }
}
