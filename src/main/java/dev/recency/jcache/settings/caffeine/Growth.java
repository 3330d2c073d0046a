package dev.recency.jcache.settings.caffeine;

import static java.util.Objects.requireNonNull;

import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigRenderOptions;
import com.typesafe.config.ConfigValue;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Estimates from above the memory that Typesafe Config will take, since it has no limits of its own
 * and cannot be stopped.
 */
final class Growth {
  private static final int BYTES_PER_FILE = 50_000;
  private static final int BYTES_PER_TOKEN = 300;
  private static final int BYTES_PER_VALUE = 150;

  private static final Pattern SUBSTITUTION = Pattern.compile("\\$\\{\\??([^}]++)}");
  private static final ConfigRenderOptions PLAIN = ConfigRenderOptions.concise().setFormatted(true);

  /** By path, each value and each block that cannot be opened before it is resolved. */
  private final NavigableMap<String, String> texts = new TreeMap<>();

  private final Map<String, Double> sizes = new HashMap<>();
  private final Set<String> inProgress = new HashSet<>();

  /** How often a value has been met while its own size was being worked out. */
  private long loops;

  private Growth() {}

  /** Each sign, line break and gap between words can start a token. Comments have none. */
  static double bytesOnceParsed(String text) {
    long tokens = 0;
    for (Iterator<String> lines = text.lines().map(String::strip).iterator(); lines.hasNext(); ) {
      String line = lines.next();
      boolean isComment = line.startsWith("#") || line.startsWith("//");
      tokens += 1 + (isComment ? 0 : line.chars().filter(Growth::endsAToken).count());
    }
    return BYTES_PER_FILE + 4.0 * text.length() + (double) BYTES_PER_TOKEN * (double) tokens;
  }

  static double bytesOnceResolved(ConfigObject root) {
    var growth = new Growth();
    growth.index("", root);
    return growth.texts.keySet().stream().mapToDouble(growth::sizeOf).sum();
  }

  private static boolean endsAToken(int character) {
    return !Character.isLetterOrDigit(character) && character != '-' && character != '_';
  }

  private void index(String path, ConfigValue value) {
    try {
      if (value instanceof ConfigObject object && !object.isEmpty()) {
        object.forEach((key, child) -> index(path + key + ".", child));
        return;
      }
    } catch (ConfigException.NotResolved closed) {
      // It counts as one value.
    }
    texts.put(path, value.render(PLAIN));
  }

  /**
   * A substitution that leads back to its own value takes the earlier definition, so each can
   * double it. One that starts a definition, as {@code +=} does, only extends it.
   */
  private double sizeOf(String path) {
    Double known = sizes.get(path);
    if (known != null) {
      return known;
    } else if (!inProgress.add(path)) {
      loops++;
      return 0;
    }
    String text = requireNonNull(texts.get(path));
    double size = 2.0 * text.length() + BYTES_PER_VALUE * (double) text.lines().count();
    int doublings = 0;
    for (Matcher found = SUBSTITUTION.matcher(text); found.find(); ) {
      long loopsBefore = loops;
      size += sizeAt(found.group(1).replace("\"", "").strip() + ".");
      boolean isFirst = found.start() == 0 || text.charAt(found.start() - 1) == '\n';
      doublings += loops > loopsBefore && !isFirst ? 1 : 0;
    }
    inProgress.remove(path);
    sizes.put(path, Math.scalb(size, doublings));
    return Math.scalb(size, doublings);
  }

  /** An included file's substitution has the place of the include before it, and may go without. */
  private double sizeAt(String path) {
    double size = 0;
    for (int start = 0; size == 0 && start < path.length(); start = path.indexOf('.', start) + 1) {
      String rest = path.substring(start);
      String around = texts.lowerKey(rest);
      size = around != null && rest.startsWith(around) ? sizeOf(around) : 0;
      for (String inside : texts.subMap(rest, rest + Character.MAX_VALUE).keySet()) {
        size += sizeOf(inside);
      }
    }
    return size;
  }
}
