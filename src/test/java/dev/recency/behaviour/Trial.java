package dev.recency.behaviour;

import static dev.recency.behaviour.Answers.HOUR;

import dev.recency.LruEntry;
import dev.recency.LruOperations;
import dev.recency.behaviour.Face.Subject;
import dev.recency.jcache.LruConfiguration;
import dev.recency.jcache.LruJCache;
import dev.recency.testing.Caches;
import dev.recency.testing.FakeClock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.cache.event.EventType;
import javax.cache.integration.CompletionListenerFuture;

/** One call on a small, full cache of its own, and what must hold however that call ends. */
final class Trial {
  /** What the cache is set up with. */
  enum Kit {
    /** Only a loader. */
    BARE,
    /** Also lifetimes, refresh and weights. */
    TIMED,
    /** Also every kind of listener that the face has, and a writer. */
    WIRED
  }

  enum Call {
    HIT,
    LOAD,
    LOADER_CHAIN,
    INSERT,
    UPDATE,
    PUT_WITH_LIFETIME,
    GROW,
    REMOVE,
    CLEAR,
    RESIZE,
    POLL_ELDEST,
    KEYS,
    REFRESH,
    SIZE_OF_EXPIRED,
    GET_OF_EXPIRED,
    INVOKE_CHAIN,
    PUT_ALL,
    GET_ALL,
    LOAD_ALL,
    REMOVE_ALL,
    ITERATE;

    boolean suits(Face face, Kit kit) {
      boolean needsTime = this == REFRESH || name().endsWith("EXPIRED");
      return (face == Face.JCACHE || compareTo(INVOKE_CHAIN) < 0)
          && (kit != Kit.BARE || !needsTime);
    }
  }

  private static final int CAPACITY = 3;
  private static final int MAX_WEIGHT = 7;
  private static final List<String> KEYS = List.of("a", "b", "c", "x", "y");
  private static final List<String> MORE = IntStream.range(0, 16).mapToObj(n -> "k" + n).toList();
  private static final Set<String> SOME = Set.of("a", "x", "y");
  private static final Map<String, String> BATCH = Map.of("a", "new", "x", "new", "y", "new");
  private static final String LAST = "z";

  private final FakeClock clock = new FakeClock();
  private final Backend backend = new Backend();
  private final Set<String> told = ConcurrentHashMap.newKeySet();
  private final Kit kit;
  private final Call call;
  private final Subject cache;
  private final LruOperations<String, String> view;
  private int listeners;

  Trial(Caches caches, Face face, Kit kit, Call call) {
    this.kit = kit;
    this.call = call;
    cache = face.create(caches, settings(face));
    view = cache.view();
    KEYS.subList(0, CAPACITY).forEach(key -> cache.put(key, "vv"));
    switch (call) {
      case LOADER_CHAIN -> backend.onLoad = Backend.at("x", () -> cache.get("y"));
      case GROW -> view.resize(100);
      case REFRESH -> clock.advance(HOUR.dividedBy(2));
      case SIZE_OF_EXPIRED, GET_OF_EXPIRED -> clock.advance(HOUR);
      default -> {}
    }
  }

  /** Makes the call, and returns false if it threw. */
  boolean attempt() {
    try {
      call();
      return true;
    } catch (RuntimeException | Error exhausted) {
      return false;
    }
  }

  /** Throws if the counts are wrong or a key is unusable, and hangs if something stayed taken. */
  void check() {
    backend.onLoad = key -> {};
    checkCounts();
    view.resize(CAPACITY);
    for (String key : call == Call.GROW ? MORE : KEYS) {
      require(cache.get(key) != null, "no value was loaded for", key);
      cache.put(key, LAST);
      require(LAST.equals(view.peek(key)), "a put was lost for", key);
      told.clear();
      cache.remove(key);
      // An idle expiry may be the one who delivers to the asynchronous listener just now.
      while (told.size() < listeners) {
        Threads.giveWay();
      }
    }
    KEYS.forEach(key -> cache.put(key, "vv"));
    List<String> kept = view.keys();
    require(kept.equals(KEYS.subList(2, 5)), "five puts left", kept);
    checkCounts();
  }

  void close() {
    if (view instanceof LruJCache<String, String> jcache) {
      jcache.close();
    }
  }

  private void call() {
    switch (call) {
      case HIT, REFRESH, GET_OF_EXPIRED -> cache.get("a");
      case LOAD, LOADER_CHAIN -> cache.get("x");
      case INSERT -> cache.put("x", "heavy");
      case UPDATE -> cache.put("a", "heavy");
      case PUT_WITH_LIFETIME -> view.put("b", "new", Duration.ofMinutes(5));
      case GROW -> MORE.forEach(key -> cache.put(key, ""));
      case REMOVE -> cache.remove("a");
      case CLEAR -> cache.clear();
      case RESIZE -> view.resize(1);
      case POLL_ELDEST -> view.pollEldest();
      case KEYS -> view.keys();
      case SIZE_OF_EXPIRED -> view.size();
      case INVOKE_CHAIN ->
          Write.process(
              jcache(),
              "a",
              outer -> {
                Write.process(jcache(), "x", inner -> inner.setValue("new"));
                outer.setValue("new");
              });
      case PUT_ALL -> jcache().putAll(BATCH);
      case GET_ALL -> jcache().getAll(SOME);
      case LOAD_ALL -> loadAll();
      case REMOVE_ALL -> jcache().removeAll();
      case ITERATE -> jcache().forEach(entry -> {});
    }
  }

  /** The executor is the caller, so a load that has not reported by now never will. */
  private void loadAll() {
    var done = new CompletionListenerFuture();
    jcache().loadAll(SOME, true, done);
    try {
      done.get(0, TimeUnit.SECONDS);
    } catch (Exception failed) {
      throw new IllegalStateException(failed);
    }
  }

  private void checkCounts() {
    long size = view.size();
    long weight = view.weight();
    List<LruEntry<String, String>> entries = view.entries();
    require(size == entries.size(), "the size is", size, "with", entries);
    require(size <= view.capacity(), "the capacity is", view.capacity(), "with", entries);
    if (kit != Kit.BARE) {
      int sum = 0;
      for (var entry : entries) {
        sum += entry.value().length();
      }
      require(weight == sum && sum <= MAX_WEIGHT, "the weight is", weight, "with", entries);
    }
    List<String> keys = view.keys();
    for (String key : call == Call.GROW ? MORE : KEYS) {
      require(view.containsKey(key) == keys.contains(key), "containsKey of", key, "denies", keys);
    }
  }

  private LruConfiguration<String, String> settings(Face face) {
    var settings =
        new LruConfiguration<String, String>()
            .setCapacity(CAPACITY)
            .setStoreByValue(false)
            .setClock(clock)
            .setExecutor(Runnable::run)
            .setCacheLoaderFactory(() -> backend)
            .setReadThrough(true);
    if (kit != Kit.BARE) {
      settings
          .setExpireAfterAccess(HOUR)
          .setRefreshAfter(HOUR.dividedBy(2))
          .setMaxWeight(MAX_WEIGHT)
          .setWeigher((key, value) -> value.length());
    }
    if (kit == Kit.WIRED) {
      listeners = 1;
      settings.setRemovalListener((key, value, cause) -> tell("removal", value));
    }
    if (kit == Kit.WIRED && face == Face.JCACHE) {
      listeners = 3;
      settings
          .setCacheWriterFactory(() -> backend)
          .setWriteThrough(true)
          .addCacheEntryListenerConfiguration(telling("synchronous").synchronous())
          .addCacheEntryListenerConfiguration(telling("asynchronous").asynchronous());
    }
    return settings;
  }

  private Listener<String, String> telling(String name) {
    Listener<String, String> listener = new Listener<>();
    listener.onEvent =
        event -> {
          if (event.getEventType() == EventType.REMOVED) {
            tell(name, event.getOldValue());
          }
        };
    return listener;
  }

  private void tell(String listener, String departed) {
    if (departed.equals(LAST)) {
      told.add(listener);
    }
  }

  private LruJCache<String, String> jcache() {
    return (LruJCache<String, String>) view;
  }

  private static void require(boolean holds, Object... complaint) {
    if (!holds) {
      throw new AssertionError(
          String.join(" ", Stream.of(complaint).map(String::valueOf).toList()));
    }
  }
}
