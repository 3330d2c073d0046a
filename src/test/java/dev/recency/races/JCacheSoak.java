package dev.recency.races;

import static dev.recency.races.Race.require;
import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.LruOperations;
import dev.recency.LruStats;
import dev.recency.RemovalCause;
import dev.recency.jcache.LruConfiguration;
import dev.recency.jcache.LruJCache;
import dev.recency.testing.Caches;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import javax.cache.Cache;
import javax.cache.event.CacheEntryEvent;
import javax.cache.event.EventType;
import javax.cache.integration.CompletionListener;
import javax.cache.processor.EntryProcessorResult;
import javax.cache.processor.MutableEntry;

/** Soaks a JCache cache in front of a database, with a listener of each kind. */
final class JCacheSoak extends Soak {
  private final LruJCache<Key, Long> cache;
  private final Database<Key, Long> database = new Database<>(mischief::stallOrThrow);
  private final Replay<Key, Long> replay = new Replay<>();
  private final LongAdder creations = new LongAdder();
  private final LongAdder removals = new LongAdder();

  // For each key, a hash of the sequence of its events.
  private final Map<Key, Integer> heardAtOnce = new ConcurrentHashMap<>();
  private final Map<Key, Integer> heardLater = new ConcurrentHashMap<>();

  JCacheSoak(Feature feature, Caches caches) {
    super(feature);
    LruConfiguration<Key, Long> configuration =
        database
            .behind(new LruConfiguration<>())
            .setCapacity(CAPACITY)
            .setClock(clock)
            .setExecutor(this::execute)
            .setStatisticsEnabled(true)
            .setStoreByValue(feature == Feature.LISTENERS)
            .setWriteThrough(writesThrough());
    if (feature.listens()) {
      configuration
          .setRemovalListener(this::onRemoval)
          .addCacheEntryListenerConfiguration(Replay.<Key, Long>listener(true, this::onEvent))
          .addCacheEntryListenerConfiguration(
              Replay.<Key, Long>listener(false, event -> hear(heardLater, event)));
    }
    switch (feature) {
      case PLAIN, LISTENERS -> {}
      case EXPIRY -> configuration.setExpireAfterAccess(AFTER_ACCESS);
      case WEIGHTS_AND_CURVE ->
          configuration.setMaxWeight(MAX_WEIGHT).setWeigher(this::weigh).setHitRateCurve(true);
      case REFRESH ->
          configuration.setExpireAfterWrite(AFTER_WRITE).setRefreshAfter(AFTER_ACCESS.dividedBy(9));
    }
    for (int id = 0; id < KEYS; id += 2) {
      database.rows.put(new Key(id), valueFor(new Key(id)));
    }
    cache = caches.create(configuration);
  }

  @Override
  LruOperations<Key, Long> cache() {
    return cache;
  }

  @Override
  Long get(Key key) {
    return cache.get(key);
  }

  @Override
  void callFace(Key key, int choice) {
    Long value = valueFor(key);
    switch (choice % 20) {
      case 0 -> cache.put(key, value);
      case 1 -> cache.remove(key);
      case 2, 17, 18 -> checkValue(key, cache.get(key));
      case 3, 4 -> checkValue(key, cache.invoke(key, this::process));
      case 5 -> checkValue(key, cache.getAndPut(key, value));
      case 6 -> cache.putIfAbsent(key, value);
      case 7 -> cache.replace(key, value);
      case 8 -> cache.replace(key, Objects.requireNonNullElse(cache.peek(key), value), value);
      case 9 -> checkValue(key, cache.getAndReplace(key, value));
      case 10 -> cache.remove(key, Objects.requireNonNullElse(cache.peek(key), value));
      case 11 -> checkValue(key, cache.getAndRemove(key));
      case 12 -> cache.getAll(someKeys()).forEach(Soak::checkValue);
      case 13 -> cache.putAll(someEntries());
      case 14 -> cache.removeAll(someKeys());
      case 15 -> cache.invokeAll(someKeys(), this::process).values().forEach(this::open);
      case 16 -> cache.loadAll(someKeys(), mischief.oneIn(2), new Completion());
      default -> callSeldom();
    }
  }

  @Override
  void checkFace(LruStats stats, Map<Key, Long> contents) {
    if (writesThrough()) {
      assertThat(database.rows).as("the database").containsAllEntriesOf(contents);
    }
    if (feature.listens()) {
      replay.checkAgainst(cache);
      // The removal listener also hears of the loaded values that were never stored.
      assertThat(stats.removals())
          .isEqualTo(removals.sum())
          .isLessThanOrEqualTo(departed(RemovalCause.REMOVED));
      assertThat(heardLater).as("the asynchronous listener's events").isEqualTo(heardAtOnce);
      assertThat(creations.sum() - departed(RemovalCause.CLEARED) - contents.size())
          .as("entries that were created, and are neither cleared nor there")
          .isEqualTo(stats.removals() + stats.evictions() + stats.expirations());
    }
  }

  /** Without a writer, plain writes take another path. */
  private boolean writesThrough() {
    return feature != Feature.PLAIN && feature != Feature.EXPIRY;
  }

  private void callSeldom() {
    if (mischief.oneIn(300)) {
      cache.clear();
    } else if (mischief.oneIn(300)) {
      cache.removeAll();
    } else if (mischief.oneIn(30)) {
      for (Cache.Entry<Key, Long> entry : cache) {
        checkValue(entry.getKey(), entry.getValue());
      }
    } else if (mischief.oneIn(30)) {
      var passing = Replay.<Key, Long>listener(true, event -> mischief.stall());
      cache.registerCacheEntryListener(passing);
      attempt(() -> callFace(anyKey(), 0));
      cache.deregisterCacheEntryListener(passing);
    }
  }

  private Long process(MutableEntry<Key, Long> entry, Object... unused) {
    Long value = entry.getValue();
    // The key is claimed, so nobody is between the database and the cache.
    require(
        !writesThrough() || Objects.equals(value, database.rows.get(entry.getKey())),
        "the cache and the database disagree");
    if (mischief.oneIn(5)) {
      entry.remove();
    } else if (mischief.oneIn(2)) {
      entry.setValue(valueFor(entry.getKey()));
    }
    misbehave();
    return value;
  }

  private void open(EntryProcessorResult<Long> result) {
    attempt(result::get);
  }

  private void onEvent(CacheEntryEvent<? extends Key, ? extends Long> event) {
    replay.apply(event);
    if (event.getEventType() == EventType.CREATED) {
      creations.increment();
    } else if (event.getEventType() == EventType.REMOVED
        && event.unwrap(RemovalCause.class) == RemovalCause.REMOVED) {
      removals.increment();
    }
    hear(heardAtOnce, event);
  }

  private void hear(Map<Key, Integer> heard, CacheEntryEvent<? extends Key, ? extends Long> event) {
    int hash = Objects.hash(event.getEventType(), event.getValue());
    heard.merge(event.getKey(), hash, (before, next) -> 31 * before + next);
    misbehave();
  }

  /** Only this listener hears of a clear. */
  private void onRemoval(Key key, Long value, RemovalCause cause) {
    countDeparture(cause);
    if (cause == RemovalCause.CLEARED) {
      replay.apply(key, value, null);
    }
    misbehave();
  }

  private Map<Key, Long> someEntries() {
    Map<Key, Long> entries = new HashMap<>();
    someKeys().forEach(key -> entries.put(key, valueFor(key)));
    return entries;
  }

  private static Set<Key> someKeys() {
    Set<Key> keys = new HashSet<>();
    for (int i = 0; i < 4; i++) {
      keys.add(anyKey());
    }
    return keys;
  }

  private final class Completion implements CompletionListener {
    @Override
    public void onCompletion() {
      misbehave();
    }

    @Override
    public void onException(Exception failure) {
      judge(failure);
    }
  }
}
