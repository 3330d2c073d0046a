package dev.recency.behaviour;

import dev.recency.jcache.LruConfiguration;
import dev.recency.jcache.LruJCache;
import dev.recency.testing.Caches;
import dev.recency.testing.FakeClock;
import dev.recency.testing.Log;
import dev.recency.testing.Policies;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import javax.cache.Cache;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What every behaviour test starts with. Its time limit only turns a hang into a failure. */
@Timeout(value = 5, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@Tag(Policies.BOTH)
abstract class Scenario {
  @RegisterExtension final Caches caches = new Caches();
  @RegisterExtension final Log log = new Log();
  final FakeClock clock = new FakeClock();
  final Backend backend = new Backend();
  final Listener<String, String> listener = new Listener<>();
  final Threads threads = new Threads();

  /** What the removal listener from {@link #withDepartures} heard, as in {@code EVICTED a=A}. */
  final List<String> departures = new CopyOnWriteArrayList<>();

  @AfterEach
  void finishThreads() {
    threads.finish();
  }

  /** Returns a configuration on the fake clock, with statistics and no user code. */
  LruConfiguration<String, String> plain() {
    return new LruConfiguration<String, String>().setClock(clock).setStatisticsEnabled(true);
  }

  /** Adds the synchronous {@link #listener}, and reads and writes through the {@link #backend}. */
  LruConfiguration<String, String> wired() {
    return readThrough()
        .setCacheWriterFactory(() -> backend)
        .setWriteThrough(true)
        .addCacheEntryListenerConfiguration(listener.synchronous());
  }

  LruConfiguration<String, String> readThrough() {
    return plain().setCacheLoaderFactory(() -> backend).setReadThrough(true);
  }

  LruConfiguration<String, String> withDepartures(LruConfiguration<String, String> configuration) {
    return configuration.setRemovalListener(
        (key, value, cause) -> departures.add(cause + " " + key + "=" + value));
  }

  /** Makes a cache that holds the keys, and forgets what was heard while it was filled. */
  LruJCache<String, String> holding(LruConfiguration<String, String> settings, String... keys) {
    LruJCache<String, String> cache = caches.create(settings);
    fill(cache, keys);
    listener.events.clear();
    backend.calls.clear();
    return cache;
  }

  /** Makes a cache in which the write can work on the key {@code a}. */
  LruJCache<String, String> readyFor(Write write, LruConfiguration<String, String> settings) {
    return write.needsEntry() ? holding(settings, "a") : holding(settings);
  }

  /** Puts each key with itself in capitals, which is also what the backend would load. */
  static void fill(Cache<String, String> cache, String... keys) {
    for (String key : keys) {
      cache.put(key, key.toUpperCase(Locale.ROOT));
    }
  }

  static <T> T anyOf(List<T> choices, Random random) {
    return choices.get(random.nextInt(choices.size()));
  }

  /** An executor whose tasks run only when the test says so. */
  static final class Postponed implements Executor {
    final List<Runnable> tasks = new CopyOnWriteArrayList<>();

    @Override
    public void execute(Runnable task) {
      tasks.add(task);
    }

    void runAll() {
      while (!tasks.isEmpty()) {
        tasks.remove(0).run();
      }
    }
  }
}
