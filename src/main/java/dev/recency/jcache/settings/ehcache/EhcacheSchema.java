package dev.recency.jcache.settings.ehcache;

import static java.util.Map.entry;

import dev.recency.jcache.settings.Problems;
import dev.recency.jcache.settings.Spelling;
import java.util.List;
import java.util.Map;
import javax.cache.CacheException;

/**
 * Which elements and attributes an Ehcache 3 file may have, so that a misspelt one is an error here
 * as it is there. The insides of what Recency does not honour are left unchecked.
 */
final class EhcacheSchema {
  private static final String CORE = "http://www.ehcache.org/v3";
  private static final String JSR_107 = CORE + "/jsr107";

  /** Ehcache's own monitoring: the one extension whose absence changes no result. */
  static final String MANAGEMENT = CORE + "/management";

  private record Shape(List<String> attributes, List<String> children, boolean hasText) {}

  private static final String CACHE_PARTS =
      "key-type value-type expiry eviction-advisor loader-writer resilience listeners heap"
          + " resources heap-store-settings disk-store-settings jsr107:mbeans";

  private static final Map<String, Shape> SHAPES =
      Map.ofEntries(
          parent(
              "config",
              "",
              "service default-serializers default-copiers persistence thread-pools event-dispatch"
                  + " write-behind shared-resources heap-store disk-store cache cache-template"),
          parent("service", "", "jsr107:defaults"),
          parent("default-copiers", "", "copier"),
          parent("cache", "alias uses-template", CACHE_PARTS),
          parent("cache-template", "name", CACHE_PARTS),
          parent("expiry", "", "ttl tti none class"),
          parent("none", "", ""),
          parent("listeners", "dispatcher-thread-pool", "listener"),
          parent("resources", "", "heap offheap disk sharedheap sharedoffheap shareddisk"),
          parent("shared-resources", "", "heap offheap disk"),
          parent(
              "jsr107:defaults",
              "default-template enable-management enable-statistics jsr-107-compliant-atomics",
              "jsr107:cache"),
          parent("jsr107:cache", "name template", ""),
          parent("jsr107:mbeans", "enable-management enable-statistics", ""),
          leaf("copier", "type"),
          leaf("key-type", "serializer copier"),
          leaf("value-type", "serializer copier"),
          leaf("ttl", "unit"),
          leaf("tti", "unit"),
          leaf("offheap", "unit"),
          leaf("disk", "unit persistent"),
          leaf("heap", "unit"));

  private EhcacheSchema() {}

  static void check(XmlElement root) {
    if (!root.name.equals("config") || !root.namespace.equals(CORE)) {
      throw Problems.error(
          root.origin,
          "an XML file must be Ehcache 3's, whose root is <config xmlns=\""
              + CORE
              + "\">, or Ehcache 2's, whose root is <ehcache>");
    }
    checkElement(root);
  }

  private static void checkElement(XmlElement element) {
    Shape shape = SHAPES.get(nameOf(element));
    if (shape == null) {
      return;
    }
    for (String attribute : element.attributes.keySet()) {
      if (!shape.attributes().contains(attribute)) {
        throw Problems.error(
            element.origin,
            "unknown attribute "
                + Problems.abridge(attribute)
                + hint(attribute, shape.attributes()));
      }
    }
    if (!shape.hasText() && !element.text().isEmpty()) {
      throw Problems.error(
          element.origin, "the text " + Problems.quote(element.text()) + " does not belong here");
    }
    for (XmlElement child : element.children) {
      if (child.namespace.equals(MANAGEMENT)) {
        Problems.warn(child.origin, "ignored. For JMX, set enable-statistics in jsr107:defaults");
      } else if (isExtension(child)) {
        if (element.name.equals("service")) {
          Problems.warn(
              child.origin,
              "ignored: extensions are not supported, and a cache that uses this one fails. Remove it");
        }
      } else if (!shape.children().contains(nameOf(child))) {
        throw Problems.error(child.origin, "unknown here" + hint(nameOf(child), shape.children()));
      } else if (List.of("offheap", "disk", "shared-resources").contains(child.name)) {
        checkLowerTier(child);
      } else {
        checkElement(child);
      }
    }
  }

  /** A cache works without these, so a fault in one is no reason to refuse the file. */
  private static void checkLowerTier(XmlElement tier) {
    try {
      checkElement(tier);
    } catch (CacheException fault) {
      Problems.LOG.log(System.Logger.Level.WARNING, fault.getMessage());
    }
  }

  static boolean isExtension(XmlElement element) {
    return !List.of(CORE, JSR_107, MANAGEMENT).contains(element.namespace);
  }

  private static String nameOf(XmlElement element) {
    return element.namespace.equals(JSR_107) ? "jsr107:" + element.name : element.name;
  }

  static String hint(String name, List<String> known) {
    return known.isEmpty()
        ? ". Remove it"
        : ". Did you mean " + Spelling.nearest(name, known) + "?";
  }

  private static Map.Entry<String, Shape> parent(String name, String attributes, String children) {
    return entry(name, new Shape(words(attributes), words(children), false));
  }

  private static Map.Entry<String, Shape> leaf(String name, String attributes) {
    return entry(name, new Shape(words(attributes), List.of(), true));
  }

  static List<String> words(String text) {
    return text.isEmpty() ? List.of() : List.of(text.split(" "));
  }
}
