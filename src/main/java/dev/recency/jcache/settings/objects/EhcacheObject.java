package dev.recency.jcache.settings.objects;

import dev.recency.jcache.settings.Assigned;
import dev.recency.jcache.settings.Assigned.Stance;
import dev.recency.jcache.settings.Setting;
import dev.recency.jcache.settings.Tiers;
import dev.recency.jcache.settings.Values;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Reads an Ehcache 3 {@code CacheConfiguration} as its file's reader would the same in XML. */
record EhcacheObject(PeerConfiguration result) {
  private static final String BUILT = "org.ehcache.config.builders.ExpiryPolicyBuilder$";

  void read(Peer configuration) throws ReflectiveOperationException {
    result.layer.put(Setting.STATISTICS, true, result.origin);
    readServices(configuration.get("getServiceConfigurations").elements());
    readPools(configuration.get("getResourcePools"));
    readExpiry(configuration.get("getExpiryPolicy"));
  }

  private void readServices(List<Peer> services) throws ReflectiveOperationException {
    Set<String> copied = new HashSet<>();
    for (Peer service : services) {
      String type = service.target().getClass().getSimpleName();
      if (type.equals("DefaultCopierConfiguration")) {
        Peer copier =
            service.find("getInstance").isPresent()
                ? service.get("getInstance")
                : service.get("getClazz");
        if (!copier.target().toString().contains("IdentityCopier")) {
          copied.add(service.get("getType").target().toString());
        }
      } else if (type.contains("LoaderWriter")) {
        result.lost(
            "its loader-writer",
            "setCacheLoaderFactory(factory).setReadThrough(true).setCacheWriterFactory(factory).setWriteThrough(true)");
      } else if (type.contains("EventListener")) {
        result.lost("a listener", "addCacheEntryListenerConfiguration(listener)");
      } else {
        result.lost("its " + type, "setCapacity(count).setExpireAfterWrite(duration)");
      }
    }
    result.layer.put(
        Setting.STORE_BY_VALUE,
        Assigned.copying(copied.contains("KEY"), copied.contains("VALUE"), result.origin));
  }

  private void readPools(Peer pools) throws ReflectiveOperationException {
    long heapEntries = 0;
    long heapBytes = 0;
    long bytes = 0;
    for (Peer type : pools.get("getResourceTypeSet").elements()) {
      String tier = type.target().toString();
      Peer pool = pools.get("getPoolForResource", type.target());
      if (!List.of("heap", "offheap", "disk").contains(tier)) {
        result.lost("its tier " + tier, "setShared(true)");
        continue;
      }
      long size = pool.get("getSize").number();
      String unit = pool.get("getUnit").target().toString();
      if (unit.equalsIgnoreCase("entries")) {
        heapEntries = size;
      } else if (tier.equals("heap")) {
        heapBytes = Values.bytes(size, unit.charAt(0));
      } else {
        bytes = Math.max(bytes, Values.bytes(size, unit.charAt(0)));
        wherePossible(Setting.STORE_BY_VALUE);
      }
      if (pool.get("isPersistent").isTrue()) {
        wherePossible(Setting.WARM_START);
      }
    }
    if (heapEntries > 0 || heapBytes > 0 || bytes > 0) {
      new Tiers(heapEntries, heapBytes, Setting.UNBOUNDED, bytes).into(result.layer, result.origin);
    }
  }

  private void wherePossible(Setting<Boolean> setting) {
    result.layer.put(setting, new Assigned<>(true, result.origin, Stance.WHERE_POSSIBLE));
  }

  /** Only Ehcache's own two kinds are known to give every entry the same answer. */
  private void readExpiry(Peer expiry) throws ReflectiveOperationException {
    boolean isAfterWrite = expiry.is(BUILT + "TimeToLiveExpiryPolicy");
    if (isAfterWrite || expiry.is(BUILT + "TimeToIdleExpiryPolicy")) {
      var lifetime = (Duration) expiry.get("getExpiryForCreation", "", "").target();
      result.layer.put(
          isAfterWrite ? Setting.EXPIRE_AFTER_WRITE : Setting.EXPIRE_AFTER_ACCESS,
          Values.saturate(lifetime),
          result.origin);
    } else if (!expiry
        .target()
        .getClass()
        .getName()
        .startsWith("org.ehcache.expiry.ExpiryPolicy$")) {
      result.lost(
          "its expiry policy, so that no entry ends by it",
          "setExpireAfterWrite(duration).setExpireAfterAccess(duration)");
    }
  }
}
