package dev.recency.jcache.settings.ehcache;

import dev.recency.jcache.settings.Assigned;
import dev.recency.jcache.settings.Assigned.Stance;
import dev.recency.jcache.settings.Layer;
import dev.recency.jcache.settings.Problems;
import dev.recency.jcache.settings.Setting;
import dev.recency.jcache.settings.Tiers;
import dev.recency.jcache.settings.Unsupported;
import dev.recency.jcache.settings.Values;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.cache.CacheException;

/** Translates the {@code heap} and {@code resources} of Ehcache 3's definitions into bounds. */
final class EhcacheResources {
  private static final String SHARED = "shared";

  private final Reading reading;
  private final XmlElement root;

  /** How many caches use each of the shared tiers. */
  private final Map<String, Long> users = new HashMap<>();

  EhcacheResources(Reading reading, XmlElement root) {
    this.reading = reading;
    this.root = root;
  }

  /** Notes a declared cache, before any is read. */
  void count(List<XmlElement> definition) {
    tiers(definition).forEach(tier -> users.merge(tier.name, 1L, Long::sum));
  }

  void read(List<XmlElement> definition, Layer layer) {
    long heapEntries = 0;
    long heapBytes = 0;
    long bytes = 0;
    List<XmlElement> tiers = tiers(definition);
    boolean hasHeap = tiers.stream().anyMatch(tier -> tier.name.equals("heap"));
    for (XmlElement tier : tiers) {
      if (EhcacheSchema.isExtension(tier)) {
        layer.put(Unsupported.CLUSTERING.setting, EhcacheDefinitions.NO_CLUSTERS, tier.origin);
      } else if (!tier.name.equals("heap") && !tier.name.equals(SHARED + "heap")) {
        bytes = Math.max(bytes, readLower(tier, hasHeap, layer));
      } else if (unit(sized(tier)).equals("entries")) {
        heapEntries = amount(tier);
      } else {
        heapBytes = amount(tier);
      }
    }
    if (heapEntries > 0 || heapBytes > 0 || bytes > 0) {
      new Tiers(heapEntries, heapBytes, Setting.UNBOUNDED, bytes).into(layer, tiers.get(0).origin);
    }
  }

  /**
   * Returns the size of an off-heap or disk tier, or 0 for a faulty one that the cache can spare.
   */
  private long readLower(XmlElement written, boolean hasHeap, Layer layer) {
    try {
      long bytes = amount(written);
      XmlElement tier = sized(written);
      var wherePossible = new Assigned<>(true, tier.origin, Stance.WHERE_POSSIBLE);
      if (EhcacheDefinitions.flag(reading, tier, tier.attribute("persistent").orElse("false"))) {
        layer.put(Setting.WARM_START, wherePossible);
      }
      layer.put(Setting.STORE_BY_VALUE, wherePossible); // what goes to these tiers is serialized
      return bytes;
    } catch (CacheException fault) {
      if (!hasHeap) {
        throw fault;
      }
      reading.warn(written, "ignored, so only the heap tier counts. " + fault.getMessage());
      return 0;
    }
  }

  /** Returns the entries or bytes that one cache has of a tier. */
  private long amount(XmlElement written) {
    XmlElement tier = sized(written);
    long amount = EhcacheDefinitions.positive(reading, tier);
    String unit = unit(tier);
    long whole = unit.equals("entries") ? amount : Values.bytes(amount, unit.charAt(0));
    return Math.max(1, whole / (tier.equals(written) ? 1 : users.getOrDefault(written.name, 1L)));
  }

  private XmlElement sized(XmlElement tier) {
    return tier.name.startsWith(SHARED) ? pool(tier) : tier;
  }

  private List<XmlElement> tiers(List<XmlElement> definition) {
    for (XmlElement element : definition) {
      if (element.child("heap").isPresent() && element.child("resources").isPresent()) {
        throw Problems.error(element.origin, "has both <heap> and <resources>. Remove one");
      }
    }
    Optional<XmlElement> plain = EhcacheDefinitions.part(definition, "heap");
    if (plain.isEmpty()) {
      Optional<XmlElement> resources = EhcacheDefinitions.part(definition, "resources");
      resources.ifPresent(all -> all.children.forEach(tier -> all.child(tier.name)));
      return resources.map(all -> all.children).orElse(List.of());
    }
    definition
        .get(0)
        .child("resources")
        .ifPresent(
            overruled ->
                reading.warn(
                    overruled,
                    "ignored, as in Ehcache, because the template has a plain <heap>. Put that one"
                        + " inside <resources> to let caches override it"));
    return List.of(plain.get());
  }

  private XmlElement pool(XmlElement reference) {
    String name = reference.name.substring(SHARED.length());
    XmlElement pool =
        root.child("shared-resources")
            .flatMap(pools -> pools.child(name))
            .orElseThrow(
                () ->
                    Problems.error(
                        reference.origin, "<shared-resources> has no <" + name + ">. Add it"));
    reading.warn(
        pool,
        "no cache borrows room from another, so each that uses this gets an equal part. Give each its own tier to choose");
    return pool;
  }

  private String unit(XmlElement tier) {
    boolean isHeap = tier.name.equals("heap");
    return reading.value(
        text ->
            isHeap && text.equalsIgnoreCase("entries")
                ? "entries"
                : Values.oneOf(text, "B", "kB", "MB", "GB", "TB", "PB"),
        tier.attribute("unit").orElse(isHeap ? "entries" : "B"),
        tier.origin + " unit");
  }
}
