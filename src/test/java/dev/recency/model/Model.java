package dev.recency.model;

import static dev.recency.model.Scenario.OFF;

import dev.recency.LruEntry;
import dev.recency.model.Scenario.TestKey;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The oracle: a textbook LRU on a {@link LinkedHashMap}, which expires entries at once. */
final class Model {
  /** What a reload gives. */
  static final int RELOADED = 29;

  private static final class Entry {
    int value;
    long writtenAt;
    long deadline;
    boolean hasOwnLifetime;
    boolean isReloading;
  }

  private final Scenario scenario;
  private final Map<TestKey, Entry> entries = new LinkedHashMap<>();
  private final List<Map.Entry<TestKey, Entry>> reloads = new ArrayList<>();
  private long capacity;
  private long now;

  final List<String> events = new ArrayList<>();

  /**
   * A JCache listener does, and a removal listener does not. Equal values are one instance here.
   */
  boolean hearsOfSameInstance = true;

  final List<LruEntry<TestKey, Integer>> victims = new ArrayList<>();
  long hits;
  long misses;
  long puts;
  long removals;
  long evictions;
  long expirations;

  Model(Scenario scenario) {
    this.scenario = scenario;
    this.capacity = scenario.capacity();
  }

  Integer peek(TestKey key) {
    Entry entry = entries.get(key);
    return entry == null ? null : entry.value;
  }

  /** Counts a hit or a miss, and makes the entry the newest. */
  Integer look(TestKey key) {
    Entry entry = entries.remove(key);
    if (entry == null) {
      misses++;
      return null;
    }
    hits++;
    entries.put(key, entry);
    return entry.value;
  }

  void access(TestKey key, boolean mayReload) {
    Entry entry = entries.get(key);
    if (entry == null) {
      return;
    }
    if (!entry.hasOwnLifetime) {
      entry.deadline = deadlineOf(entry);
    }
    if (mayReload && !entry.isReloading && now - entry.writtenAt >= scenario.refreshAfter()) {
      entry.isReloading = true;
      reloads.add(Map.entry(key, entry));
    }
  }

  Integer get(TestKey key, boolean mayReload) {
    Integer value = look(key);
    access(key, mayReload);
    return value;
  }

  Integer put(TestKey key, int value) {
    return put(key, value, null);
  }

  Integer put(TestKey key, int value, Integer lifetime) {
    Integer old = peek(key);
    puts += store(key, value, lifetime) ? 1 : 0;
    return old;
  }

  boolean store(TestKey key, int value, Integer lifetime) {
    Entry entry = new Entry();
    entry.value = value;
    entry.writtenAt = now;
    entry.hasOwnLifetime = lifetime != null;
    entry.deadline = lifetime != null ? now + lifetime : deadlineOf(entry);
    Entry old = entries.remove(key);
    if (old == null && entry.deadline == now) {
      return false;
    }
    boolean isLive = entry.deadline > now;
    boolean fits = capacity > 0 && weigh(entry) <= scenario.maxWeight();
    while (isLive
        && fits
        && (entries.size() >= capacity || weight() + weigh(entry) > scenario.maxWeight())) {
      pollEldest();
    }
    entries.put(key, entry);
    if (old == null) {
      events.add("CREATED " + key + ":" + value);
    } else if (old.value != value || hearsOfSameInstance) {
      events.add("REPLACED " + key + ":" + old.value);
    }
    if (!isLive) {
      advance(0);
    } else if (!fits) {
      evict(key);
    }
    return true;
  }

  Integer remove(TestKey key) {
    Integer old = peek(key);
    if (old != null) {
      removals++;
      depart(key, "REMOVED");
    }
    return old;
  }

  Optional<LruEntry<TestKey, Integer>> eldest() {
    return entries.keySet().stream().findFirst().map(key -> new LruEntry<>(key, peek(key)));
  }

  Optional<LruEntry<TestKey, Integer>> pollEldest() {
    Optional<LruEntry<TestKey, Integer>> eldest = eldest();
    eldest.ifPresent(entry -> evict(entry.key()));
    return eldest;
  }

  long resize(long newCapacity) {
    long before = evictions;
    capacity = newCapacity;
    while (entries.size() > capacity) {
      pollEldest();
    }
    return evictions - before;
  }

  void clear() {
    List.copyOf(entries.keySet()).forEach(key -> depart(key, "CLEARED"));
  }

  void advance(long seconds) {
    now += seconds;
    for (TestKey key : List.copyOf(entries.keySet())) {
      if (entries.get(key).deadline <= now) {
        expirations++;
        depart(key, "EXPIRED");
      }
    }
  }

  void runReloads() {
    for (Map.Entry<TestKey, Entry> reload : reloads) {
      if (entries.get(reload.getKey()) == reload.getValue()) {
        store(reload.getKey(), RELOADED, null);
      }
    }
    reloads.clear();
  }

  List<LruEntry<TestKey, Integer>> entries() {
    return entries.keySet().stream().map(key -> new LruEntry<>(key, peek(key))).toList();
  }

  long weight() {
    return entries.values().stream().mapToLong(this::weigh).sum();
  }

  private long weigh(Entry entry) {
    return scenario.maxWeight() == OFF ? 1 : Scenario.weigh(entry.value);
  }

  private long deadlineOf(Entry entry) {
    return Math.min(
        plus(entry.writtenAt, scenario.afterWrite()), plus(now, scenario.afterAccess()));
  }

  private static long plus(long time, long lifetime) {
    return lifetime == OFF ? OFF : time + lifetime;
  }

  private void evict(TestKey key) {
    evictions++;
    victims.add(new LruEntry<>(key, peek(key)));
    depart(key, "EVICTED");
  }

  private void depart(TestKey key, String cause) {
    events.add(cause + " " + key + ":" + entries.remove(key).value);
  }
}
