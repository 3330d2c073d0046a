package dev.recency.jcache.settings.ehcache;

import static java.util.Map.entry;
import static java.util.Objects.requireNonNull;

import dev.recency.jcache.settings.Problems;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What an Ehcache 2 file may have, so that a misspelling is an error here as it is there, and the
 * way forward for each part that is not honoured.
 */
final class Ehcache2Schema {
  /** Those that are not read tune Ehcache's own machinery, and change no result. */
  private static final List<String> OF_A_CACHE =
      EhcacheSchema.words(
          "name eternal timeToLiveSeconds timeToIdleSeconds maxEntriesLocalHeap maxElementsInMemory"
              + " maxBytesLocalHeap overflowToOffHeap maxBytesLocalOffHeap maxMemoryOffHeap overflowToDisk"
              + " maxEntriesLocalDisk maxElementsOnDisk maxBytesLocalDisk diskPersistent copyOnRead"
              + " copyOnWrite statistics memoryStoreEvictionPolicy transactionalMode maxEntriesInCache"
              + " logging cacheLoaderTimeoutMillis clearOnFlush diskSpoolBufferSizeMB diskAccessStripes"
              + " diskExpiryThreadIntervalSeconds");

  private static final String READ = "";
  private static final String NO_PEERS =
      "nothing is replicated, so each JVM has its own entries. Set shared = true to keep them in Redis or Hazelcast";
  private static final String NO_TRANSACTIONS =
      "a write takes effect at once, and no rollback undoes it. Write after the commit, as Spring's TransactionAwareCacheManagerProxy does";
  private static final String MEASURED_WHOLE = "each entry is measured whole. Remove it";

  private static final Map<String, String> IN_THE_ROOT =
      Map.of(
          "cache", READ,
          "defaultCache", READ,
          "diskStore", READ,
          "sizeOfPolicy", MEASURED_WHOLE,
          "transactionManagerLookup", NO_TRANSACTIONS,
          "cacheManagerEventListenerFactory", "JCache has no events for a manager. Remove it",
          "cacheManagerPeerProviderFactory", NO_PEERS,
          "cacheManagerPeerListenerFactory", NO_PEERS,
          "terracottaConfig", NO_PEERS,
          "managementRESTService", "set management = true, and use JMX");

  private static final Map<String, String> IN_A_CACHE =
      Map.ofEntries(
          entry("persistence", READ),
          entry("sizeOfPolicy", MEASURED_WHOLE),
          entry("terracotta", NO_PEERS),
          entry("copyStrategy", "copies follow Java serialization. Make the values Serializable"),
          entry("elementValueComparator", "values are compared with equals. Remove it"),
          entry("searchable", "there are no queries. Iterate over the cache"),
          entry("pinning", "any entry can be evicted. To keep all, set maxEntriesLocalHeap to 0"),
          entry(
              "cacheEventListenerFactory",
              "it is not called. Implement javax.cache's CacheEntryListener and name it in the setting listeners; or, if it replicates, set shared = true"),
          entry("cacheExtensionFactory", "it is not called. Start it from your own code"),
          entry(
              "bootstrapCacheLoaderFactory",
              "it is not called. Set warm-start = true, or call loadAll"),
          entry(
              "cacheExceptionHandlerFactory", "failures reach the caller as exceptions. Remove it"),
          entry(
              "cacheLoaderFactory",
              "it is not called. Implement javax.cache's CacheLoader, and name it in the setting loader"),
          entry(
              "cacheWriter",
              "it is not called. Implement javax.cache's CacheWriter, and name it in the setting writer"),
          entry(
              "cacheDecoratorFactory",
              "it is not called. For one load for each key, name a CacheLoader in the setting loader"));

  private Ehcache2Schema() {}

  static void check(XmlElement root, Reading reading) {
    checkChildren(root, IN_THE_ROOT, reading);
    for (XmlElement child : root.children) {
      var cache = new Ehcache2Element(child, reading);
      if (cache.is("cache") || cache.is("defaultCache")) {
        checkCache(cache, reading);
      }
    }
  }

  private static void checkCache(Ehcache2Element cache, Reading reading) {
    XmlElement xml = cache.xml();
    for (String attribute : xml.attributes.keySet()) {
      if (find(attribute, OF_A_CACHE).isEmpty()) {
        throw Problems.error(
            xml.origin,
            "unknown attribute "
                + Problems.abridge(attribute)
                + EhcacheSchema.hint(attribute, OF_A_CACHE));
      }
    }
    checkChildren(xml, IN_A_CACHE, reading);
    cache
        .text("memoryStoreEvictionPolicy")
        .filter(policy -> !policy.equalsIgnoreCase("LRU"))
        .ifPresent(
            policy ->
                reading.warn(
                    xml,
                    "the least recently used entry goes, whatever memoryStoreEvictionPolicy says. To favour frequent keys, set eviction = adaptive"));
    if (cache.text("transactionalMode").filter(mode -> !mode.equalsIgnoreCase("off")).isPresent()) {
      reading.warn(xml, "transactionalMode is ignored: " + NO_TRANSACTIONS);
    }
    if (cache.number("maxEntriesInCache").orElse(0L) > 0) {
      reading.warn(
          xml, "maxEntriesInCache is ignored, since it bounds a cluster. Set maxEntriesLocalHeap");
    }
  }

  private static void checkChildren(XmlElement parent, Map<String, String> known, Reading reading) {
    List<String> names = known.keySet().stream().sorted().toList();
    for (XmlElement child : parent.children) {
      String name =
          find(child.name, names)
              .orElseThrow(
                  () ->
                      Problems.error(
                          child.origin, "unknown here" + EhcacheSchema.hint(child.name, names)));
      String advice = requireNonNull(known.get(name));
      // Ehcache's sample file has factories with no class, and Ehcache passes over those too.
      if (!advice.equals(READ) && child.attribute("class").filter(String::isEmpty).isEmpty()) {
        reading.warn(child, "ignored: " + advice);
      }
    }
  }

  private static Optional<String> find(String written, List<String> names) {
    String plain = Ehcache2Element.plain(written);
    return names.stream().filter(plain::equalsIgnoreCase).findFirst();
  }
}
