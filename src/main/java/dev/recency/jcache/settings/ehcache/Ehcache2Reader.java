package dev.recency.jcache.settings.ehcache;

import dev.recency.jcache.settings.Assigned;
import dev.recency.jcache.settings.Assigned.Stance;
import dev.recency.jcache.settings.Layer;
import dev.recency.jcache.settings.Problems;
import dev.recency.jcache.settings.Setting;
import dev.recency.jcache.settings.Source;
import dev.recency.jcache.settings.Tiers;
import dev.recency.jcache.settings.Values;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads an Ehcache 2 file. As there, a cache inherits nothing, and {@code defaultCache} is for the
 * caches that the file does not name.
 */
final class Ehcache2Reader {
  private static final List<String> DIRECTORY_TOKENS =
      List.of("user.home", "user.dir", "java.io.tmpdir", "ehcache.disk.store.dir");

  private final Source source = new Source();
  private final XmlElement root;
  private final Reading reading;
  private final List<Ehcache2Element> caches = new ArrayList<>();
  private final Map<String, Ehcache2Element> byName = new HashMap<>();

  /** For each of the manager's pools, the bytes that a cache gets if it names no size. */
  private final Map<String, Long> parts = new HashMap<>();

  private boolean needsDirectory;

  Ehcache2Reader(XmlElement root, Reading reading) {
    this.root = root;
    this.reading = reading;
  }

  Source read(String byDefault) {
    Ehcache2Schema.check(root, reading);
    root.children.stream()
        .map(child -> new Ehcache2Element(child, reading))
        .filter(child -> child.is("cache") || child.is("defaultCache"))
        .forEach(caches::add);
    for (Ehcache2Element cache : caches) {
      String name = cache.is("cache") ? cache.name() : "";
      Ehcache2Element earlier = byName.put(name, cache);
      if (earlier != null) {
        throw Problems.error(
            cache.origin(),
            Problems.quote(name) + " is defined twice; the other is at " + earlier.origin());
      } else if (name.isEmpty()) {
        source.defaults.putAll(translate(cache));
      } else {
        source.declare(name).putAll(translate(cache));
        var defaults = new Layer();
        defaults.put(Setting.STORE_BY_VALUE, false, byDefault);
        defaults.put(Setting.STATISTICS, true, byDefault);
        source.defaultsByName.put(name, defaults);
      }
    }
    if (needsDirectory) {
      readDirectory();
    }
    return source;
  }

  private Layer translate(Ehcache2Element cache) {
    var layer = new Layer();
    String origin = cache.origin();
    boolean isEternal = cache.flag("eternal");
    layer.put(
        Setting.EXPIRE_AFTER_WRITE,
        lifetime(isEternal ? 0 : cache.number("timeToLiveSeconds").orElse(0L)),
        origin);
    layer.put(
        Setting.EXPIRE_AFTER_ACCESS,
        lifetime(isEternal ? 0 : cache.number("timeToIdleSeconds").orElse(0L)),
        origin);
    if (cache.flag("copyOnRead") || cache.flag("copyOnWrite")) {
      layer.put(Setting.STORE_BY_VALUE, Assigned.copying(false, true, origin));
    }
    if (cache.text("statistics").isPresent()) {
      layer.put(Setting.STATISTICS, cache.flag("statistics"), origin);
    }
    String strategy =
        cache
            .child("persistence")
            .map(
                it ->
                    it.choice(
                        "strategy", "none", "localTempSwap", "localRestartable", "distributed"))
            .orElse("none");
    boolean persists = cache.flag("diskPersistent") || strategy.equals("localRestartable");
    if (persists) {
      layer.put(Setting.WARM_START, new Assigned<>(true, origin, Stance.WHERE_POSSIBLE));
      needsDirectory = true;
    }
    readBounds(cache, persists || strategy.equals("localTempSwap"), layer);
    return layer;
  }

  private void readBounds(Ehcache2Element cache, boolean needsDisk, Layer layer) {
    Optional<Long> count =
        cache.number("maxEntriesLocalHeap").or(() -> cache.number("maxElementsInMemory"));
    // A pool on the heap leaves no room for counts, but may have some that say "no limit".
    long heapBytes = count.orElse(0L) > 0 ? 0 : size(cache, "maxBytesLocalHeap");
    if (count.isEmpty() && heapBytes == 0) {
      reading.warn(
          cache.xml(),
          "there is no bound, so Recency's default applies. Set maxEntriesLocalHeap, to 0 for none");
      return;
    }
    long heapEntries = heapBytes > 0 ? 0 : orUnbounded(count.orElse(0L));
    long entries = Setting.UNBOUNDED;
    long bytes = 0;
    if (cache.flag("overflowToOffHeap") || cache.text("overflowToOffHeap").isEmpty()) {
      bytes =
          Math.max(
              size(cache, "maxBytesLocalOffHeap"), cache.size("maxMemoryOffHeap", 0).orElse(0L));
    }
    boolean mayOverflow =
        cache.text("overflowToDisk").isEmpty() && cache.child("persistence").isEmpty();
    if (needsDisk
        || cache.flag("overflowToDisk")
        || (mayOverflow && size(cache, "maxBytesLocalDisk") > 0)) {
      entries =
          orUnbounded(
              cache
                  .number("maxEntriesLocalDisk")
                  .or(() -> cache.number("maxElementsOnDisk"))
                  .orElse(0L));
      bytes =
          Math.max(
              bytes,
              entries == Setting.UNBOUNDED
                  ? orUnbounded(size(cache, "maxBytesLocalDisk"))
                  : Setting.UNBOUNDED);
    }
    new Tiers(heapEntries, heapBytes, entries, entries <= heapEntries ? 0 : bytes)
        .into(layer, cache.origin());
  }

  /** Returns a cache's own size, or else its part of the manager's pool, or else 0. */
  private long size(Ehcache2Element cache, String attribute) {
    long pool =
        new Ehcache2Element(root, reading)
            .size(attribute, Runtime.getRuntime().maxMemory())
            .orElse(0L);
    return cache
        .size(attribute, pool)
        .orElseGet(
            () ->
                pool == 0
                    ? 0
                    : parts.computeIfAbsent(attribute, unused -> divide(pool, attribute)));
  }

  private long divide(long pool, String attribute) {
    long left = pool;
    int users = 0;
    for (Ehcache2Element cache : caches) {
      Optional<Long> own = cache.size(attribute, pool);
      left = Math.max(0, left - own.orElse(0L));
      users += own.isEmpty() ? 1 : 0;
    }
    reading.warn(
        root,
        "no cache borrows room from another, so each with no "
            + attribute
            + " of its own gets an equal part of the pool, as does each that takes defaultCache. Give each its own to choose");
    return Math.max(1, left / users);
  }

  private void readDirectory() {
    Optional<Ehcache2Element> store = new Ehcache2Element(root, reading).child("diskStore");
    String path = store.flatMap(element -> element.text("path")).orElse("java.io.tmpdir");
    for (String token : DIRECTORY_TOKENS) {
      path =
          path.replaceAll(
              "(?<!\\$\\{)" + Pattern.quote(token), Matcher.quoteReplacement("${" + token + "}"));
    }
    reading.directory(path, store.map(Ehcache2Element::xml).orElse(root), source);
  }

  private static long orUnbounded(long limit) {
    return limit == 0 ? Setting.UNBOUNDED : limit;
  }

  private static Duration lifetime(long seconds) {
    return seconds == 0 ? Setting.NEVER : Values.duration(seconds, ChronoUnit.SECONDS);
  }
}
