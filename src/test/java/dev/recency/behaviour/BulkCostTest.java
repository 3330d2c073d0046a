package dev.recency.behaviour;

import static dev.recency.behaviour.Answers.HOUR;
import static dev.recency.behaviour.Threads.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dev.recency.LruCache;
import dev.recency.LruOperations;
import dev.recency.jcache.LruConfiguration;
import dev.recency.testing.Policies;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import javax.cache.Cache;
import javax.cache.configuration.MutableCacheEntryListenerConfiguration;
import javax.cache.event.CacheEntryCreatedListener;
import javax.cache.event.CacheEntryEvent;
import javax.cache.event.CacheEntryRemovedListener;
import javax.cache.event.CacheEntryUpdatedListener;
import javax.cache.integration.CacheLoader;
import javax.cache.integration.CacheWriter;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** A bulk operation on a full cache with a writer costs the same for each key, however many. */
@Tag("slow")
class BulkCostTest extends Scenario {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  private static final int REWRITTEN = -1;

  enum Bulk {
    PUT_ALL,
    GET_ALL,
    LOAD_ALL,
    LOAD_ALL_REPLACING,
    INVOKE_ALL,
    REMOVE_KEYS,
    REMOVE_EVERYTHING,
    CLEAR,
    RESIZE,
    CLEAR_OF_LRU_CACHE,
    RESIZE_OF_LRU_CACHE
  }

  /** What listeners write when they are told of a key. */
  enum Echo {
    NOTHING,
    SAME_KEY,
    OTHER_KEY
  }

  /** Calls of a key's methods and of the clock, by the thread under test. */
  private long steps;

  private volatile Thread counted;
  private volatile boolean isEchoing;

  static List<Arguments> everyBulk() {
    List<Arguments> cases = new ArrayList<>();
    for (Bulk bulk : Bulk.values()) {
      for (Echo echo : Echo.values()) {
        cases.add(Arguments.of(bulk, echo));
      }
    }
    return cases;
  }

  @ParameterizedTest
  @MethodSource("everyBulk")
  void eightTimesTheKeysTakeAboutEightTimesTheStepsAndBytes(Bulk bulk, Echo echo) {
    long[] small = cost(prepare(bulk, echo, 200));
    long[] large = cost(prepare(bulk, echo, 1_600));

    assertThat(large[0]).as("steps").isLessThanOrEqualTo(16 * Math.max(small[0], 200));
    assertThat(large[1]).as("bytes").isLessThanOrEqualTo(16 * Math.max(small[1], 50_000));
  }

  /**
   * A walk along the cache's own structures calls nothing that a test could count. At this size one
   * walk for each key takes minutes, and the whole call otherwise a fraction of a second. The limit
   * is on the thread's processor time, which a busy machine does not use up.
   */
  @ParameterizedTest
  @CsvSource({
    "PUT_ALL, NOTHING",
    "PUT_ALL, SAME_KEY",
    "GET_ALL, SAME_KEY",
    "LOAD_ALL_REPLACING, OTHER_KEY",
    "INVOKE_ALL, NOTHING",
    "REMOVE_EVERYTHING, SAME_KEY",
    "CLEAR_OF_LRU_CACHE, SAME_KEY"
  })
  void aHugeCallWalksNothingOnceForEachKey(Bulk bulk, Echo echo) {
    var call = new Threads().run(prepare(bulk, echo, 80_000));
    long limit = Duration.ofSeconds(6).toNanos();

    eventually()
        .until(
            () -> !call.thread.isAlive() || THREADS.getThreadCpuTime(call.thread.getId()) > limit);

    assertThat(call.thread.isAlive()).as("the call is still at work").isFalse();
    call.result();
  }

  private long[] cost(Runnable call) {
    counted = Thread.currentThread();
    steps = 0;
    long before = THREADS.getCurrentThreadAllocatedBytes();
    call.run();
    return new long[] {steps, THREADS.getCurrentThreadAllocatedBytes() - before};
  }

  /** Fills a cache, and returns a call on as many new keys and then on all that it holds. */
  private Runnable prepare(Bulk bulk, Echo echo, int size) {
    isEchoing = false;
    Runnable call =
        bulk.name().endsWith("LRU_CACHE")
            ? onLruCache(bulk, echo, size)
            : onJCache(bulk, echo, size);
    isEchoing = true;
    return call;
  }

  private Runnable onLruCache(Bulk bulk, Echo echo, int size) {
    AtomicReference<LruCache<Key, Integer>> self = new AtomicReference<>();
    var builder = Policies.<Key, Integer>builder().capacity(size);
    if (echo != Echo.NOTHING) {
      builder.removalListener((key, value, cause) -> echo(echo, key, value, self.get()::put));
    }
    LruCache<Key, Integer> cache = builder.expireAfterWrite(HOUR).clock(this::now).build();
    self.set(cache);
    range(0, size).forEach(cache::put);
    return bulk == Bulk.CLEAR_OF_LRU_CACHE ? cache::clear : () -> cache.resize(size / 2);
  }

  private Runnable onJCache(Bulk bulk, Echo echo, int size) {
    AtomicReference<Cache<Key, Integer>> self = new AtomicReference<>();
    BiConsumer<Key, Integer> hear = (key, value) -> echo(echo, key, value, self.get()::put);
    var settings =
        new LruConfiguration<Key, Integer>()
            .setCapacity(size)
            .setStoreByValue(false)
            .setExpireAfterWrite(HOUR)
            .setClock(this::now)
            .setExecutor(Runnable::run)
            .setCacheLoaderFactory(Accepting::new)
            .setReadThrough(true)
            .setCacheWriterFactory(Accepting::new)
            .setWriteThrough(true);
    if (echo != Echo.NOTHING) {
      if (bulk == Bulk.CLEAR || bulk == Bulk.RESIZE) {
        settings.setRemovalListener((key, value, cause) -> hear.accept(key, value));
      } else {
        var hearing = new Hearing(hear, bulk.name().startsWith("REMOVE"));
        settings.addCacheEntryListenerConfiguration(
            new MutableCacheEntryListenerConfiguration<>(() -> hearing, null, true, true));
      }
    }
    // Not tracked: a check of the structure would wait for a call that has been given up.
    Cache<Key, Integer> cache = caches.manager().createCache("of " + size, settings);
    self.set(cache);
    range(size, 2 * size).forEach(cache::put);
    Map<Key, Integer> entries = range(0, 2 * size);
    return switch (bulk) {
      case PUT_ALL -> () -> cache.putAll(entries);
      case GET_ALL -> () -> cache.getAll(entries.keySet());
      case LOAD_ALL -> () -> Write.loadAll(cache, entries.keySet(), false);
      case LOAD_ALL_REPLACING -> () -> Write.loadAll(cache, entries.keySet(), true);
      case INVOKE_ALL ->
          () ->
              cache.invokeAll(
                  entries.keySet(),
                  (entry, arguments) -> {
                    entry.setValue(1);
                    return null;
                  });
      case REMOVE_KEYS -> () -> cache.removeAll(entries.keySet());
      case REMOVE_EVERYTHING -> cache::removeAll;
      case CLEAR, CLEAR_OF_LRU_CACHE -> cache::clear;
      case RESIZE, RESIZE_OF_LRU_CACHE -> () -> ((LruOperations<?, ?>) cache).resize(size / 2);
    };
  }

  /** A write that evicts is told of its victim, which must not set off a write in turn. */
  private void echo(Echo echo, Key key, int value, BiConsumer<Key, Integer> put) {
    if (isEchoing && value != REWRITTEN) {
      isEchoing = false;
      put.accept(echo == Echo.SAME_KEY ? key : new Key(-1 - key.number), REWRITTEN);
      isEchoing = true;
    }
  }

  private Map<Key, Integer> range(int from, int to) {
    Map<Key, Integer> entries = new LinkedHashMap<>();
    for (int number = from; number < to; number++) {
      entries.put(new Key(number), 0);
    }
    return entries;
  }

  private long now() {
    step();
    return clock.getAsLong();
  }

  private void step() {
    if (Thread.currentThread().equals(counted)) {
      steps++;
    }
  }

  private final class Key {
    final int number;

    Key(int number) {
      this.number = number;
    }

    @Override
    public boolean equals(Object other) {
      step();
      return other instanceof Key key && key.number == number;
    }

    @Override
    public int hashCode() {
      step();
      return number;
    }
  }

  /** Passes on either removals or new values, and listens to both. */
  private record Hearing(BiConsumer<Key, Integer> hear, boolean ofRemovals)
      implements CacheEntryCreatedListener<Key, Integer>,
          CacheEntryUpdatedListener<Key, Integer>,
          CacheEntryRemovedListener<Key, Integer> {
    @Override
    public void onCreated(Iterable<CacheEntryEvent<? extends Key, ? extends Integer>> events) {
      if (!ofRemovals) {
        events.forEach(event -> hear.accept(event.getKey(), event.getValue()));
      }
    }

    @Override
    public void onUpdated(Iterable<CacheEntryEvent<? extends Key, ? extends Integer>> events) {
      onCreated(events);
    }

    @Override
    public void onRemoved(Iterable<CacheEntryEvent<? extends Key, ? extends Integer>> events) {
      if (ofRemovals) {
        events.forEach(event -> hear.accept(event.getKey(), event.getOldValue()));
      }
    }
  }

  /** A backend that costs next to nothing itself. */
  private static final class Accepting
      implements CacheLoader<Key, Integer>, CacheWriter<Key, Integer> {
    @Override
    public Integer load(Key key) {
      return 1;
    }

    @Override
    public Map<Key, Integer> loadAll(Iterable<? extends Key> keys) {
      Map<Key, Integer> loaded = new HashMap<>();
      keys.forEach(key -> loaded.put(key, 1));
      return loaded;
    }

    @Override
    public void write(Cache.Entry<? extends Key, ? extends Integer> entry) {}

    @Override
    public void writeAll(Collection<Cache.Entry<? extends Key, ? extends Integer>> entries) {
      takeOneByOne(entries);
    }

    @Override
    public void delete(Object key) {}

    @Override
    public void deleteAll(Collection<?> keys) {
      takeOneByOne(keys);
    }

    private static void takeOneByOne(Collection<?> items) {
      for (var rest = items.iterator(); rest.hasNext(); ) {
        rest.next();
        rest.remove();
      }
    }
  }
}
