package dev.recency.jcache.settings.caffeine;

import dev.recency.jcache.settings.Problems;
import dev.recency.jcache.settings.Spelling;
import dev.recency.jcache.settings.caffeine.HoconEntry.Kind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Sorts the entries of {@code caffeine.jcache} into one section for each cache.
 *
 * <p>An unquoted name with dots is just more nesting, so nothing marks where a name ends. A path is
 * therefore read from the right: its longest ending that is one of Caffeine's keys is the key, and
 * all before it is the name.
 */
final class CaffeineSections {
  static final List<String> ROOT = List.of("caffeine", "jcache");
  static final String DEFAULT = "default";

  static final List<String> KEYS =
      List.of(
          "key-type",
          "value-type",
          "store-by-value.enabled",
          "store-by-value.strategy",
          "executor",
          "scheduler",
          "listeners",
          "read-through.enabled",
          "read-through.loader",
          "write-through.enabled",
          "write-through.writer",
          "monitoring.native-statistics",
          "monitoring.statistics",
          "monitoring.management",
          "policy.lazy-expiration.creation",
          "policy.lazy-expiration.update",
          "policy.lazy-expiration.access",
          "policy.eager-expiration.after-write",
          "policy.eager-expiration.after-access",
          "policy.eager-expiration.variable",
          "policy.refresh.after-write",
          "policy.maximum.size",
          "policy.maximum.weight",
          "policy.maximum.weigher");

  /** The blocks that hold keys, such as {@code policy} and {@code policy.maximum}. */
  private static final Set<String> BLOCKS =
      KEYS.stream()
          .flatMap(key -> Stream.iterate(parent(key), block -> !block.isEmpty(), b -> parent(b)))
          .collect(Collectors.toSet());

  private static final int LONGEST_KEY = 3;

  private final Map<String, Map<String, HoconEntry>> sections = new LinkedHashMap<>();

  private CaffeineSections() {}

  /** Returns each name's entries by key, the default's among them. */
  static Map<String, Map<String, HoconEntry>> of(List<HoconEntry> entries) {
    var sorted = new CaffeineSections();
    sorted.section(List.of(DEFAULT));
    List<HoconEntry> strays = new ArrayList<>();
    for (HoconEntry entry : entries) {
      if (!sorted.place(entry)) {
        strays.add(entry);
      }
    }
    sorted.warnOfMisplacedBlocks();
    strays.forEach(sorted::ignore);
    return sorted.sections;
  }

  private boolean place(HoconEntry entry) {
    List<String> path = belowRoot(entry);
    for (int start = Math.max(1, path.size() - LONGEST_KEY); start < path.size(); start++) {
      List<String> ending = path.subList(start, path.size());
      String written = String.join(".", ending);
      String key = written.toLowerCase(Locale.ROOT);
      if (ending.stream().anyMatch(word -> word.contains("."))) {
        continue;
      }
      List<String> name = path.subList(0, start);
      if (KEYS.contains(key) && entry.kind() != Kind.EMPTY_BLOCK) {
        if (!key.equals(written)) {
          Problems.warn(entry.origin(), "read as " + key + "; Caffeine would ignore this spelling");
        }
        Map<String, HoconEntry> section = section(name);
        if (entry.kind() != Kind.BUILT_IN) {
          put(section, key, entry);
        }
        return true;
      }
      // In a name, such as com.acme.Policy, only the exact spelling can be told from a word.
      if (BLOCKS.contains(written) && (entry.isNull() || entry.kind() == Kind.EMPTY_BLOCK)) {
        Map<String, HoconEntry> section = section(name);
        KEYS.stream()
            .filter(inner -> entry.isNull() && inner.startsWith(written + "."))
            .forEach(inner -> put(section, inner, entry));
        return true;
      }
    }
    if (entry.kind() == Kind.EMPTY_BLOCK && !path.isEmpty()) {
      section(path);
    }
    return entry.kind() == Kind.EMPTY_BLOCK;
  }

  private static void put(Map<String, HoconEntry> section, String key, HoconEntry entry) {
    HoconEntry other = section.put(key, entry);
    if (other != null && !other.texts().equals(entry.texts())) {
      throw Problems.error(
          entry.origin(),
          "set twice with different values; the other is at " + other.origin() + ". Remove one");
    }
  }

  /** A whole key one block too deep, as in {@code a.policy.key-type}, looks like another cache. */
  private void warnOfMisplacedBlocks() {
    sections.forEach(
        (name, section) -> {
          if (name.equalsIgnoreCase(DEFAULT) && !name.equals(DEFAULT)) {
            section.values().stream()
                .findFirst()
                .ifPresent(
                    entry ->
                        Problems.warn(
                            entry.origin(),
                            "read, as Caffeine does, for a cache named "
                                + name
                                + ". For the defaults, write default"));
          }
          String last = name.substring(name.lastIndexOf('.') + 1);
          if (BLOCKS.contains(last) && !last.equals(name)) {
            for (HoconEntry entry : section.values()) {
              if (!entry.path().contains(name)) {
                Problems.warn(
                    entry.origin(),
                    "read, as Caffeine does, for a cache named "
                        + Problems.quote(name)
                        + ". Quote that name if it is meant, or move the key out of "
                        + last);
              }
            }
          }
        });
  }

  private void ignore(HoconEntry entry) {
    List<String> path = belowRoot(entry);
    int start = path.size() - 1;
    while (start > 0 && !sections.containsKey(String.join(".", path.subList(0, start)))) {
      start--;
    }
    if (start == 0) {
      // Caffeine builds a cache for any block, and nothing tells which of these is meant.
      for (int end = 1; end < path.size() && !BLOCKS.contains(path.get(end - 1)); end++) {
        section(path.subList(0, end));
        start = end;
      }
    }
    String nearest = Spelling.nearest(String.join(".", path.subList(start, path.size())), KEYS);
    Problems.warn(
        entry.origin(),
        "ignored, as Caffeine would ignore it. Did you mean "
            + nearest
            + (start == 0 ? ", inside default or a cache?" : "?"));
  }

  private Map<String, HoconEntry> section(List<String> path) {
    return sections.computeIfAbsent(String.join(".", path), unused -> new HashMap<>());
  }

  private static List<String> belowRoot(HoconEntry entry) {
    return entry.path().subList(ROOT.size(), entry.path().size());
  }

  private static String parent(String key) {
    return key.substring(0, Math.max(0, key.lastIndexOf('.')));
  }
}
