package dev.recency.jcache.settings.ehcache;

import dev.recency.jcache.settings.Assigned;
import dev.recency.jcache.settings.Assigned.Stance;
import dev.recency.jcache.settings.FixedExpiry;
import dev.recency.jcache.settings.Layer;
import dev.recency.jcache.settings.Problems;
import dev.recency.jcache.settings.Setting;
import dev.recency.jcache.settings.Values;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Translates the inside of Ehcache's {@code cache} and {@code cache-template} into settings.
 *
 * <p>A definition is a list of elements: a cache and then its template. The first that has a part
 * supplies it, and only the parts that take effect are warned about or refused.
 */
final class EhcacheDefinitions {
  private static final Pattern PLACEHOLDER = Pattern.compile("\\$\\{([^{}]++)}");
  private static final String IDENTITY_COPIER = "org.ehcache.impl.copy.IdentityCopier";
  private static final String SERIALIZING_COPIER = "org.ehcache.impl.copy.SerializingCopier";
  private static final String COUNT_ENTRIES =
      "Give a count, such as <heap unit=\"entries\">10000</heap>, or bound the cache with the"
          + " settings max-weight and weigher";

  private static final Map<String, String> IGNORED =
      Map.of(
          "eviction-advisor", "the least recently used entry always goes. Remove it",
          "resilience", "failures reach the caller as exceptions. Remove it",
          "heap-store-settings", "entries are counted, not measured. Remove it",
          "disk-store-settings", "Recency keeps entries on the heap only. Remove it");

  private final Properties placeholders;

  /** A template is read for each of its caches, but is warned about once. */
  private final Set<Map.Entry<XmlElement, String>> warned = new HashSet<>();

  EhcacheDefinitions(Properties placeholders) {
    this.placeholders = placeholders;
  }

  Layer ofCache(XmlElement cache, Optional<XmlElement> template, Map<String, XmlElement> copiers) {
    List<XmlElement> definition = new ArrayList<>(List.of(cache));
    template.ifPresent(definition::add);
    Layer layer = read(definition, copiers);
    if (layer.get(Setting.CAPACITY) == null) {
      throw Problems.error(cache.origin, "the cache has no heap, so no bound. " + COUNT_ENTRIES);
    }
    return layer;
  }

  Layer ofTemplate(XmlElement template) {
    return read(List.of(template), Map.of());
  }

  private Layer read(List<XmlElement> definition, Map<String, XmlElement> copiers) {
    var layer = new Layer();
    Optional<XmlElement> loaderWriter = part(definition, "loader-writer");
    if (loaderWriter.isPresent()) {
      throw Problems.error(
          loaderWriter.get().origin,
          "Ehcache's CacheLoaderWriter is not supported. Implement javax.cache's CacheLoader and"
              + " CacheWriter, and name them in the settings loader and writer");
    }
    readType(definition, Setting.KEY_TYPE, copiers, layer);
    readType(definition, Setting.VALUE_TYPE, copiers, layer);
    part(definition, "expiry").ifPresent(expiry -> readExpiry(expiry, layer));
    heap(definition).ifPresent(heap -> readHeap(heap, layer));
    part(definition, "mbeans").ifPresent(mbeans -> readMonitoring(mbeans, layer));
    IGNORED.forEach(
        (name, why) -> part(definition, name).ifPresent(part -> warn(part, "ignored: " + why)));
    for (XmlElement element : definition) {
      element.child("listeners").ifPresent(this::warnOfListeners);
    }
    return layer;
  }

  private static Optional<XmlElement> part(List<XmlElement> definition, String name) {
    return definition.stream().flatMap(element -> element.child(name).stream()).findFirst();
  }

  /** Reads the two switches of {@code jsr107:defaults} and {@code jsr107:mbeans}. */
  void readMonitoring(XmlElement element, Layer layer) {
    for (Setting<Boolean> setting : List.of(Setting.STATISTICS, Setting.MANAGEMENT)) {
      String origin = element.origin + " enable-" + setting;
      element
          .attribute("enable-" + setting)
          .map(text -> value(Values::flag, text, origin))
          .ifPresent(
              enabled -> layer.put(setting, new Assigned<>(enabled, origin, Stance.OVER_CODE)));
    }
  }

  private void readType(
      List<XmlElement> definition,
      Setting<String> setting,
      Map<String, XmlElement> copiers,
      Layer layer) {
    Optional<XmlElement> part = part(definition, setting.toString());
    String type = Object.class.getName();
    if (part.isPresent()) {
      XmlElement element = part.get();
      if (!element.text().isEmpty()) {
        type = value(Values::typeName, element.text(), element.origin);
      }
      layer.put(setting, type, element.origin);
      if (element.attribute("serializer").isPresent()) {
        warn(element, "the serializer is ignored: copies follow Java serialization. Remove it");
      }
      if (element.attribute("copier").isPresent()) {
        readCopier(element, element.requiredAttribute("copier"), layer);
        return;
      }
    }
    XmlElement copier = copiers.get(type);
    if (copier != null) {
      readCopier(copier, copier.text(), layer);
    }
  }

  /** Keys and values are copied together here, so a copier for either copies both. */
  private void readCopier(XmlElement element, String copier, Layer layer) {
    boolean copies = !copier.equals(IDENTITY_COPIER);
    if (copies && !copier.equals(SERIALIZING_COPIER)) {
      warn(
          element,
          "the copier "
              + copier
              + " is not called: copies follow Java serialization. Make the type Serializable, or"
              + " remove the copier to store by reference");
    }
    if (copies || layer.get(Setting.STORE_BY_VALUE) == null) {
      layer.put(Setting.STORE_BY_VALUE, new Assigned<>(copies, element.origin, Stance.OVER_CODE));
    }
  }

  private void readExpiry(XmlElement expiry, Layer layer) {
    if (expiry.children.size() != 1) {
      throw Problems.error(expiry.origin, "give exactly one of <ttl>, <tti> and <none>");
    }
    XmlElement kind = expiry.children.get(0);
    if (kind.name.equals("class")) {
      throw Problems.error(
          kind.origin,
          "an expiry class of Ehcache's is not supported. Use <ttl> or <tti>, or create the cache"
              + " in code with a javax.cache.expiry.ExpiryPolicy");
    }
    Duration afterWrite = kind.name.equals("ttl") ? lifetime(kind) : Setting.NEVER;
    Duration afterAccess = kind.name.equals("tti") ? lifetime(kind) : Setting.NEVER;
    layer.put(Setting.EXPIRE_AFTER_WRITE, afterWrite, kind.origin);
    layer.put(Setting.EXPIRE_AFTER_ACCESS, afterAccess, kind.origin);
    // In Ehcache, a template's expiry replaces the policy that createCache is given.
    layer.put(
        Setting.EXPIRY_POLICY, new Assigned<>(FixedExpiry.ETERNAL, kind.origin, Stance.OVER_CODE));
  }

  private Duration lifetime(XmlElement element) {
    String unit =
        value(
            text ->
                Values.oneOf(
                    text, "nanos", "micros", "millis", "seconds", "minutes", "hours", "days"),
            element.attribute("unit").orElse("seconds"),
            element.origin + " unit");
    return Values.duration(positive(element), ChronoUnit.valueOf(unit.toUpperCase(Locale.ROOT)));
  }

  private Optional<XmlElement> heap(List<XmlElement> definition) {
    for (XmlElement element : definition) {
      if (element.child("heap").isPresent() && element.child("resources").isPresent()) {
        throw Problems.error(element.origin, "has both <heap> and <resources>. Remove one");
      }
    }
    Optional<XmlElement> plain = part(definition, "heap");
    Optional<XmlElement> resources = part(definition, "resources");
    if (plain.isEmpty()) {
      return resources.map(this::heapAmongTiers);
    }
    Optional<XmlElement> overruled = definition.get(0).child("resources");
    if (overruled.isPresent()) {
      warn(
          overruled.get(),
          "ignored, as in Ehcache, because the template has a plain <heap>. Put that one inside"
              + " <resources> to let caches override it");
    }
    return plain;
  }

  private XmlElement heapAmongTiers(XmlElement resources) {
    XmlElement heap =
        resources
            .child("heap")
            .orElseThrow(
                () ->
                    Problems.error(
                        resources.origin,
                        "there is no heap tier, and Recency has no other. " + COUNT_ENTRIES));
    for (XmlElement tier : resources.children) {
      if (!tier.equals(heap)) {
        warn(
            tier,
            "ignored: Recency keeps entries on the heap only, so the cache holds no more than its"
                + " <heap> count and starts empty. Raise that count, and remove this tier");
      }
    }
    return heap;
  }

  private void readHeap(XmlElement heap, Layer layer) {
    String unit =
        value(
            text -> Values.oneOf(text, "entries", "B", "kB", "MB", "GB", "TB", "PB"),
            heap.attribute("unit").orElse("entries"),
            heap.origin + " unit");
    if (!unit.equals("entries")) {
      throw Problems.error(heap.origin, "a heap in bytes is not supported. " + COUNT_ENTRIES);
    }
    layer.put(Setting.CAPACITY, positive(heap), heap.origin);
  }

  private void warnOfListeners(XmlElement listeners) {
    for (XmlElement listener : listeners.children) {
      warn(
          listener,
          listener.child("class").map(XmlElement::text).orElse("it")
              + " is not called, since it is a listener of Ehcache's. Implement javax.cache's"
              + " CacheEntryListener, and name it in the setting listeners");
    }
  }

  /** Ehcache 2 took 0 for "no limit" and Ehcache 3 refuses it, so it is not taken for "none". */
  private long positive(XmlElement element) {
    long count = value(Values::count, element.text(), element.origin);
    if (count == 0) {
      throw Problems.error(element.origin, "must be at least 1, as in Ehcache");
    }
    return count;
  }

  private <T> T value(Function<String, T> parser, String text, String origin) {
    String filled =
        PLACEHOLDER
            .matcher(text)
            .replaceAll(match -> Matcher.quoteReplacement(property(match.group(1), origin)));
    return Values.parse(parser, filled, origin);
  }

  private String property(String name, String origin) {
    String value = placeholders.getProperty(name);
    if (value == null) {
      throw Problems.error(origin, "the property " + name + " is not set. Pass -D" + name + "=...");
    }
    return value;
  }

  private void warn(XmlElement element, String problem) {
    if (warned.add(Map.entry(element, problem))) {
      Problems.warn(element.origin, problem);
    }
  }
}
