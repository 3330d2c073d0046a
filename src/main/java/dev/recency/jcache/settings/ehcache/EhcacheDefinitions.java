package dev.recency.jcache.settings.ehcache;

import dev.recency.jcache.settings.Assigned;
import dev.recency.jcache.settings.Assigned.Stance;
import dev.recency.jcache.settings.FixedExpiry;
import dev.recency.jcache.settings.Layer;
import dev.recency.jcache.settings.Problems;
import dev.recency.jcache.settings.Setting;
import dev.recency.jcache.settings.Unsupported;
import dev.recency.jcache.settings.Values;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * Translates the inside of Ehcache's {@code cache} and {@code cache-template} into settings.
 *
 * <p>A definition is a list of elements: a cache and then its template. The first that has a part
 * supplies it, and only the parts that take effect are warned about or refused.
 */
final class EhcacheDefinitions {
  static final String NO_CLUSTERS =
      "clustering is not supported. Set shared = true to keep the entries in Redis or Hazelcast, or shared = false for one cache in each JVM";

  private static final String IDENTITY_COPIER = "org.ehcache.impl.copy.IdentityCopier";
  private static final String SERIALIZING_COPIER = "org.ehcache.impl.copy.SerializingCopier";

  private static final Map<String, String> IGNORED =
      Map.of(
          "eviction-advisor", "the least recently used entry always goes. Remove it",
          "resilience", "failures reach the caller as exceptions. Remove it",
          "heap-store-settings", "each entry is measured whole. Remove it",
          "disk-store-settings", "Recency keeps entries on the heap only. Remove it");

  private final Reading reading;
  private final EhcacheResources resources;

  EhcacheDefinitions(Reading reading, EhcacheResources resources) {
    this.reading = reading;
    this.resources = resources;
  }

  Layer ofCache(List<XmlElement> definition, Map<String, XmlElement> copiers) {
    Layer layer = read(definition, copiers);
    if (layer.get(Setting.CAPACITY) == null && layer.get(Unsupported.CLUSTERING.setting) == null) {
      throw Problems.error(
          definition.get(0).origin,
          "the cache has no heap, so no bound. Give one, such as <heap unit=\"entries\">10000</heap>");
    }
    return layer;
  }

  Layer ofTemplate(XmlElement template) {
    return read(List.of(template), Map.of());
  }

  private Layer read(List<XmlElement> definition, Map<String, XmlElement> copiers) {
    var layer = new Layer();
    part(definition, "loader-writer")
        .ifPresent(
            part ->
                layer.put(
                    Unsupported.LOADER_WRITER.setting,
                    "Ehcache's CacheLoaderWriter is not supported. Implement javax.cache's CacheLoader"
                        + " and CacheWriter, and name them, or none, in the settings loader and writer",
                    part.origin));
    readCopying(
        readType(definition, Setting.KEY_TYPE, copiers, layer),
        readType(definition, Setting.VALUE_TYPE, copiers, layer),
        layer);
    part(definition, "expiry").ifPresent(expiry -> readExpiry(expiry, layer));
    resources.read(definition, layer);
    part(definition, "mbeans").ifPresent(mbeans -> readMonitoring(mbeans, layer));
    IGNORED.forEach(
        (name, why) ->
            part(definition, name).ifPresent(part -> reading.warn(part, "ignored: " + why)));
    for (XmlElement element : definition) {
      element.child("listeners").ifPresent(this::warnOfListeners);
      element.children.stream()
          .filter(EhcacheSchema::isExtension)
          .forEach(part -> readExtension(part, layer));
    }
    return layer;
  }

  private static void readExtension(XmlElement extension, Layer layer) {
    if (extension.namespace.endsWith("/clustered")) {
      layer.put(Unsupported.CLUSTERING.setting, NO_CLUSTERS, extension.origin);
    } else {
      layer.put(
          Unsupported.EXTENSION.setting,
          "extensions (" + Problems.quote(extension.namespace) + ") are not supported. Remove it",
          extension.origin);
    }
  }

  static Optional<XmlElement> part(List<XmlElement> definition, String name) {
    return definition.stream().flatMap(element -> element.child(name).stream()).findFirst();
  }

  /** Reads the two switches of {@code jsr107:defaults} and {@code jsr107:mbeans}. */
  void readMonitoring(XmlElement element, Layer layer) {
    for (Setting<Boolean> setting : List.of(Setting.STATISTICS, Setting.MANAGEMENT)) {
      String origin = element.origin + " enable-" + setting;
      element
          .attribute("enable-" + setting)
          .map(text -> flag(reading, element, text))
          .ifPresent(
              enabled -> layer.put(setting, new Assigned<>(enabled, origin, Stance.OVER_CODE)));
    }
  }

  /** Returns the copier of keys or of values, if the definition has one. */
  private Optional<Assigned<Boolean>> readType(
      List<XmlElement> definition,
      Setting<String> setting,
      Map<String, XmlElement> copiers,
      Layer layer) {
    Optional<XmlElement> part = part(definition, setting.toString());
    String type = Object.class.getName();
    if (part.isPresent()) {
      XmlElement element = part.get();
      if (!element.text().isEmpty()) {
        type = element.text();
      }
      layer.put(setting, reading.value(Values::typeName, type, element.origin), element.origin);
      if (element.attribute("serializer").isPresent()) {
        reading.warn(
            element, "the serializer is ignored: copies follow Java serialization. Remove it");
      }
      if (element.attribute("copier").isPresent()) {
        return Optional.of(copies(element, element.requiredAttribute("copier")));
      }
    }
    return Optional.ofNullable(copiers.get(type)).map(copier -> copies(copier, copier.text()));
  }

  private Assigned<Boolean> copies(XmlElement element, String copier) {
    boolean copies = !copier.equals(IDENTITY_COPIER);
    if (copies && !copier.equals(SERIALIZING_COPIER)) {
      reading.warn(
          element,
          "the copier "
              + Problems.abridge(copier)
              + " is not called: copies follow Java serialization. Make the type Serializable, or"
              + " remove the copier to store by reference");
    }
    return new Assigned<>(copies, element.origin);
  }

  private static void readCopying(
      Optional<Assigned<Boolean>> ofKeys, Optional<Assigned<Boolean>> ofValues, Layer layer) {
    boolean keys = ofKeys.filter(Assigned::value).isPresent();
    boolean values = ofValues.filter(Assigned::value).isPresent();
    ofValues
        .or(() -> ofKeys)
        .ifPresent(
            copier ->
                layer.put(Setting.STORE_BY_VALUE, Assigned.copying(keys, values, copier.origin())));
  }

  private void readExpiry(XmlElement expiry, Layer layer) {
    if (expiry.children.size() != 1) {
      throw Problems.error(expiry.origin, "give exactly one of <ttl>, <tti> and <none>");
    }
    XmlElement kind = expiry.children.get(0);
    if (kind.name.equals("class")) {
      layer.put(
          Unsupported.EXPIRY_CLASS.setting,
          "an expiry class of Ehcache's is not supported. Use <ttl> or <tti>, set expire-after-write or"
              + " expire-after-access, or create the cache in code with a javax.cache.expiry.ExpiryPolicy",
          kind.origin);
      return;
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
        reading.value(
            text ->
                Values.oneOf(
                    text, "nanos", "micros", "millis", "seconds", "minutes", "hours", "days"),
            element.attribute("unit").orElse("seconds"),
            element.origin + " unit");
    return Values.duration(
        positive(reading, element), ChronoUnit.valueOf(unit.toUpperCase(Locale.ROOT)));
  }

  private void warnOfListeners(XmlElement listeners) {
    for (XmlElement listener : listeners.children) {
      reading.warn(
          listener,
          listener.child("class").map(XmlElement::text).map(Problems::abridge).orElse("it")
              + " is not called, since it is a listener of Ehcache's. Implement javax.cache's"
              + " CacheEntryListener, and name it in the setting listeners");
    }
  }

  /** Ehcache 2 took 0 for "no limit" and Ehcache 3 refuses it, so it is not taken for "none". */
  static long positive(Reading reading, XmlElement element) {
    long count =
        reading.value(
            text ->
                text.matches("\\+?0*+[0-9]{20,}+")
                    ? Long.MAX_VALUE
                    : Values.count(text.replaceFirst("^\\+", "")),
            element.text(),
            element.origin);
    if (count == 0) {
      throw Problems.error(element.origin, "must be at least 1, as in Ehcache");
    }
    return count;
  }

  /** XML Schema has 1 and 0 for flags too. Ehcache takes both for false. */
  static boolean flag(Reading reading, XmlElement element, String text) {
    if (text.equals("1")) {
      reading.warn(element, "1 is read as false, as Ehcache reads it. Write true or false");
    }
    return !text.equals("1")
        && !text.equals("0")
        && reading.value(Values::flag, text, element.origin);
  }
}
