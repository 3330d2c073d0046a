package dev.recency.behaviour;

import static dev.recency.behaviour.Answers.HOUR;
import static dev.recency.behaviour.Threads.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.behaviour.Face.Subject;
import dev.recency.jcache.LruConfiguration;
import dev.recency.jcache.LruJCache;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import javax.cache.event.EventType;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A listener that calls its cache while many entries leave does not nest once for each. */
@Tag("slow")
class ListenerCallbackTest extends Scenario {
  /** Here the listener stops calling back, well before the stack would run out. */
  private static final int TOO_DEEP = 40;

  private static final String OLD = "old";

  enum Hearer {
    REMOVAL_LISTENER_OF_LRU_CACHE,
    REMOVAL_LISTENER_OF_JCACHE,
    SYNCHRONOUS_LISTENER,
    ASYNCHRONOUS_LISTENER;

    boolean hearsOfClear() {
      return name().startsWith("REMOVAL");
    }
  }

  /** What the listener does. The next key is that of the entry put after the one it is told of. */
  enum Callback {
    SIZE,
    WEIGHT,
    KEYS,
    ENTRIES,
    ELDEST,
    TO_STRING,
    GET_NEXT,
    CONTAINS_NEXT,
    PEEK_NEXT,
    PUT_NEW_KEY,
    RESIZE,
    CLEAR,
    PUT_NEXT,
    REMOVE_NEXT,
    ITERATE,
    GET_ALL_NEXT,
    INVOKE_NEXT,
    REMOVE_ALL;

    boolean needsJCache() {
      return compareTo(ITERATE) >= 0;
    }

    /** On live entries, such a listener itself asks for one event inside the other. */
    boolean displacesNext() {
      return this == PUT_NEXT || this == REMOVE_NEXT;
    }
  }

  private final ThreadLocal<AtomicInteger> depth = ThreadLocal.withInitial(AtomicInteger::new);
  private final AtomicInteger deepest = new AtomicInteger();
  private final AtomicInteger running = new AtomicInteger();
  private final Queue<String> heard = new ConcurrentLinkedQueue<>();
  private final Queue<Throwable> failures = new ConcurrentLinkedQueue<>();
  private volatile Subject cache;

  static List<Arguments> everyCallback() {
    return cases(false, false);
  }

  static List<Arguments> amongLiveEntries() {
    return cases(true, false);
  }

  static List<Arguments> duringClear() {
    return cases(true, true);
  }

  @ParameterizedTest
  @MethodSource("everyCallback")
  void whileThousandsOfEntriesAreExpired(Hearer hearer, Callback callback) {
    check(
        hearer,
        callback,
        2_000,
        cache -> {
          clock.advance(HOUR);
          cache.get("0");
          cache.view().size();
        });
  }

  @ParameterizedTest
  @MethodSource("amongLiveEntries")
  void whileTheCacheShrinks(Hearer hearer, Callback callback) {
    check(hearer, callback, 200, cache -> cache.view().resize(0));
  }

  @ParameterizedTest
  @MethodSource("duringClear")
  void whileTheCacheIsCleared(Hearer hearer, Callback callback) {
    check(hearer, callback, 200, Subject::clear);
  }

  private static List<Arguments> cases(boolean areLive, boolean isClear) {
    List<Arguments> cases = new ArrayList<>();
    for (Hearer hearer : Hearer.values()) {
      for (Callback callback : Callback.values()) {
        if (!(hearer == Hearer.REMOVAL_LISTENER_OF_LRU_CACHE && callback.needsJCache())
            && !(areLive && callback.displacesNext())
            && (!isClear || hearer.hearsOfClear())) {
          cases.add(Arguments.of(hearer, callback));
        }
      }
    }
    return cases;
  }

  private void check(Hearer hearer, Callback callback, int count, Consumer<Subject> departure) {
    cache = create(hearer, callback, plain().setCapacity(count).setExpireAfterWrite(HOUR));
    for (int key = 0; key < count; key++) {
      cache.put("" + key, OLD);
    }

    threads.run(() -> departure.accept(cache)).result();

    boolean mayBeSilent = callback == Callback.CLEAR && !hearer.hearsOfClear();
    eventually()
        .atMost(Duration.ofSeconds(30))
        .until(() -> heard.size() >= (mayBeSilent ? 1 : count) && running.get() == 0);
    assertThat(deepest.get()).as("listener calls inside each other").isLessThan(TOO_DEEP);
    assertThat(failures).isEmpty();
    List<String> keys = List.copyOf(heard);
    assertThat(Set.copyOf(keys).size()).as("distinct events").isEqualTo(keys.size());
    assertThat(cache.view().entries()).noneMatch(entry -> entry.value().equals(OLD));
  }

  private Subject create(
      Hearer hearer, Callback callback, LruConfiguration<String, String> settings) {
    if (hearer.hearsOfClear()) {
      settings.setRemovalListener((key, value, cause) -> hear(key, value, callback));
    } else {
      listener.onEvent =
          event -> {
            if (event.getEventType() != EventType.CREATED) {
              hear(event.getKey(), event.getOldValue(), callback);
            }
          };
      settings.addCacheEntryListenerConfiguration(
          listener.configuration(hearer == Hearer.SYNCHRONOUS_LISTENER));
    }
    Face face = hearer == Hearer.REMOVAL_LISTENER_OF_LRU_CACHE ? Face.LRU_CACHE : Face.JCACHE;
    return face.create(caches, settings);
  }

  private void hear(String key, String value, Callback callback) {
    if (!value.equals(OLD)) {
      return;
    }
    running.incrementAndGet();
    heard.add(key);
    try {
      if (deepest.accumulateAndGet(depth.get().incrementAndGet(), Math::max) < TOO_DEEP) {
        callBack(callback, "" + (Integer.parseInt(key) + 1));
      }
    } catch (RuntimeException | Error failure) {
      failures.add(failure);
    } finally {
      depth.get().decrementAndGet();
      running.decrementAndGet();
    }
  }

  @SuppressWarnings("ReturnValueIgnored") // what matters is what the call does on its way
  private void callBack(Callback callback, String next) {
    var view = cache.view();
    switch (callback) {
      case SIZE -> view.size();
      case WEIGHT -> view.weight();
      case KEYS -> view.keys();
      case ENTRIES -> view.entries();
      case ELDEST -> view.eldest();
      case TO_STRING -> view.toString();
      case GET_NEXT -> cache.get(next);
      case CONTAINS_NEXT -> view.containsKey(next);
      case PEEK_NEXT -> view.peek(next);
      case PUT_NEW_KEY -> cache.put("new " + next, "new");
      case RESIZE -> view.resize(0);
      case CLEAR -> cache.clear();
      case PUT_NEXT -> cache.put(next, "new");
      case REMOVE_NEXT -> cache.remove(next);
      case ITERATE -> jcache().forEach(entry -> {});
      case GET_ALL_NEXT -> jcache().getAll(Set.of(next));
      case INVOKE_NEXT -> jcache().invoke(next, (entry, arguments) -> entry.exists());
      case REMOVE_ALL -> jcache().removeAll();
    }
  }

  private LruJCache<String, String> jcache() {
    return (LruJCache<String, String>) cache.view();
  }
}
