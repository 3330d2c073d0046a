package dev.recency.jcache.settings.ehcache;

import dev.recency.jcache.settings.Layer;
import dev.recency.jcache.settings.Problems;
import dev.recency.jcache.settings.Setting;
import dev.recency.jcache.settings.SettingsFile;
import dev.recency.jcache.settings.Source;
import dev.recency.jcache.settings.Spelling;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.stream.Stream;

/** Reads an Ehcache 3 file: decides which definition each cache takes, as Ehcache would. */
public final class EhcacheReader {
  private static final String ON_THE_HEAP = "Recency keeps entries on the heap only. Remove it";
  private static final String NO_POOLS = "Recency starts its own threads on demand. Remove it";

  private static final Map<String, String> IGNORED =
      Map.of(
          "disk-store",
          ON_THE_HEAP,
          "heap-store",
          "each entry is measured whole. Remove it",
          "default-serializers",
          "copies follow Java serialization. Remove it",
          "thread-pools",
          NO_POOLS,
          "event-dispatch",
          NO_POOLS,
          "write-behind",
          NO_POOLS);

  private final Source source = new Source();
  private final XmlElement root;
  private final Reading reading;
  private final EhcacheResources resources;
  private final EhcacheDefinitions definitions;
  private final Map<String, XmlElement> templates;
  private final Map<String, XmlElement> caches;

  /** What Ehcache gives every cache. */
  private final Layer common = new Layer();

  private EhcacheReader(XmlElement root, Reading reading) {
    this.root = root;
    this.reading = reading;
    this.resources = new EhcacheResources(reading, root);
    this.definitions = new EhcacheDefinitions(reading, resources);
    this.templates = byAttribute(root.children("cache-template"), "name");
    this.caches = byAttribute(root.children("cache"), "alias");
  }

  /**
   * Reads a file of either version, taking the values of its {@code ${name}}s from {@code
   * placeholders}.
   */
  public static Source read(SettingsFile file, Properties placeholders) {
    XmlElement root = XmlElement.parse(file);
    String byDefault = "Ehcache's default, for " + file.name();
    if (root.name.equals("ehcache")) {
      return new Ehcache2Reader(root, new Reading(placeholders)).read(byDefault);
    }
    EhcacheSchema.check(root);
    return new EhcacheReader(root, new Reading(placeholders)).read(byDefault);
  }

  private Source read(String byDefault) {
    for (XmlElement child : root.children) {
      if (IGNORED.containsKey(child.name)) {
        Problems.warn(child.origin, "ignored: " + IGNORED.get(child.name));
      }
    }
    root.child("persistence")
        .ifPresent(
            element ->
                reading.directory(element.attribute("directory").orElse(""), element, source));
    caches.values().forEach(cache -> resources.count(definition(cache)));
    common.put(Setting.CAPACITY, Setting.UNBOUNDED, byDefault);
    Optional<XmlElement> jsr107 = jsr107Defaults();
    jsr107.ifPresent(element -> definitions.readMonitoring(element, common));
    source.defaults.putAll(common);
    jsr107.ifPresent(this::readCreatedCaches);

    Map<String, XmlElement> copiers = defaultCopiers();
    for (XmlElement cache : caches.values()) {
      String name = cache.requiredAttribute("alias");
      Layer own = definitions.ofCache(definition(cache), copiers);
      source.declare(name).putAll(own);
      var defaults = new Layer();
      defaults.put(Setting.STORE_BY_VALUE, false, byDefault);
      defaults.put(Setting.STATISTICS, true, byDefault);
      defaults.putAll(common);
      source.defaultsByName.put(name, defaults);
    }
    return source;
  }

  private List<XmlElement> definition(XmlElement cache) {
    return Stream.concat(Stream.of(cache), template(cache, "uses-template").stream()).toList();
  }

  private Optional<XmlElement> jsr107Defaults() {
    List<XmlElement> found =
        root.children("service").stream()
            .flatMap(service -> service.children("defaults").stream())
            .toList();
    if (found.size() > 1) {
      throw Problems.error(found.get(1).origin, "given twice. Merge the two");
    }
    return found.stream().findFirst();
  }

  /** Reads the templates for the caches that the file leaves to {@code createCache}. */
  private void readCreatedCaches(XmlElement jsr107) {
    if (jsr107
        .attribute("jsr-107-compliant-atomics")
        .filter(flag -> !flag.equals("true"))
        .isPresent()) {
      Problems.warn(
          jsr107.origin,
          "jsr-107-compliant-atomics is ignored: putIfAbsent, remove and replace never call the"
              + " loader. Remove it");
    }
    template(jsr107, "default-template")
        .ifPresent(template -> source.defaults.putAll(definitions.ofTemplate(template)));

    byAttribute(jsr107.children("cache"), "name")
        .forEach(
            (name, mapping) -> {
              mapping.requiredAttribute("template");
              Layer own = definitions.ofTemplate(template(mapping, "template").orElseThrow());
              if (!caches.containsKey(name)) {
                // A template's types yield to the more exact ones that code asks for.
                Layer defaults = common.copy();
                defaults.putAll(own);
                source.defaultsByName.put(name, defaults);
                own.settings().removeAll(Set.of(Setting.KEY_TYPE, Setting.VALUE_TYPE));
                source.named.put(name, own);
              }
            });
  }

  private Map<String, XmlElement> defaultCopiers() {
    Optional<XmlElement> copiers = root.child("default-copiers");
    copiers.ifPresent(
        element ->
            Problems.warn(
                element.origin,
                "applies only to the caches that this file declares. For those that code creates,"
                    + " set recency.default.store-by-value"));
    return byAttribute(
        copiers.map(element -> element.children("copier")).orElse(List.of()), "type");
  }

  private Optional<XmlElement> template(XmlElement user, String attribute) {
    return user.attribute(attribute)
        .map(
            name -> {
              XmlElement template = templates.get(name);
              if (template == null) {
                String wayOut =
                    templates.isEmpty()
                        ? "Add it"
                        : "Did you mean "
                            + Problems.abridge(Spelling.nearest(name, templates.keySet()))
                            + "?";
                throw Problems.error(
                    user.origin,
                    "no cache-template is named " + Problems.quote(name) + ". " + wayOut);
              }
              return template;
            });
  }

  private static Map<String, XmlElement> byAttribute(List<XmlElement> elements, String attribute) {
    Map<String, XmlElement> index = new LinkedHashMap<>();
    for (XmlElement element : elements) {
      String value = element.requiredAttribute(attribute);
      XmlElement earlier = index.put(value, element);
      if (earlier != null) {
        throw Problems.error(
            element.origin,
            Problems.quote(value) + " is defined twice; the other is at " + earlier.origin);
      }
    }
    return index;
  }
}
