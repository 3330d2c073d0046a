package dev.recency.behaviour;

import static dev.recency.behaviour.Answers.HOUR;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.EnumSource.Mode.MATCH_ANY;

import dev.recency.behaviour.Face.Subject;
import dev.recency.behaviour.Threads.Gate;
import dev.recency.behaviour.Threads.Task;
import dev.recency.jcache.LruJCache;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import javax.cache.integration.CacheLoader;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Two loads of one key never undo each other. The later call may join the earlier load, wait for
 * it, or run its own.
 */
class OverlappingLoadsTest extends Scenario {
  private static final Write GET = Write.LOAD_BY_GET;
  private static final Write REPLACING = Write.LOAD_BY_LOAD_ALL_REPLACING;
  private static final List<Write> LOADS =
      List.of(GET, Write.LOAD_BY_GET_ALL, Write.LOAD_BY_INVOKE, Write.LOAD_BY_LOAD_ALL, REPLACING);
  private static final String OLD = "old";
  private static final String FAILED = "failed";

  /** The state of the key. A read of an entry that is due refreshes it. */
  enum Start {
    ABSENT,
    DUE,
    DUE_AND_EVICTED_BETWEEN_THE_CALLS
  }

  static List<Arguments> pairs() {
    List<Arguments> pairs = new ArrayList<>();
    for (Start start : Start.values()) {
      pairs.add(Arguments.of(Face.LRU_CACHE, start, GET, GET));
      for (Write first : start == Start.ABSENT ? LOADS : List.of(GET, REPLACING)) {
        LOADS.forEach(second -> pairs.add(Arguments.of(Face.JCACHE, start, first, second)));
      }
    }
    return pairs;
  }

  @ParameterizedTest
  @MethodSource("pairs")
  void successMeansStoredAndTheLatestLoadThatSucceededStays(
      Face face, Start start, Write first, Write second) {
    for (int endsFirst = 0; endsFirst < 2; endsFirst++) {
      for (int failing = -1; failing < 2; failing++) {
        overlap(face, start, List.of(first, second), endsFirst, failing);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(mode = MATCH_ANY, names = "UPDATE_BY_PUT(_ALL)?|REMOVE_(BY_KEY|EVERYTHING)")
  void aWriteWinsOverBothLoads(Write write) {
    for (int endsFirst = 0; endsFirst < 2; endsFirst++) {
      Numbered loader = new Numbered(-1);
      Subject cache = create(Face.JCACHE, Start.DUE, loader);
      var first = begin(cache, REPLACING);
      loader.gates.get(0).awaitArrival();
      var calls = List.of(first, Stillness.reached(begin(cache, REPLACING)));
      boolean bothBegan = loader.begun.get() == 2;
      write.apply(jcache(cache), "a", "B");
      loader.end(calls, endsFirst);
      assertThat(cache.view().peek("a")).isIn(write.outcome(), bothBegan ? write.outcome() : "1");
    }
  }

  @ParameterizedTest
  @EnumSource(mode = MATCH_ANY, names = "UPDATE_BY_PUT(_ALL)?|REMOVE_(BY_KEY|EVERYTHING)")
  void aLaterLoadThatFailsDoesNotReviveOneThatAWriteOvertook(Write write) {
    for (int endsFirst = 0; endsFirst < 2; endsFirst++) {
      Numbered loader = new Numbered(1);
      Subject cache = create(Face.JCACHE, Start.DUE, loader);
      var first = begin(cache, REPLACING);
      loader.gates.get(0).awaitArrival();
      write.apply(jcache(cache), "a", "B");
      loader.end(List.of(first, Stillness.reached(begin(cache, REPLACING))), endsFirst);
      assertThat(cache.view().peek("a")).isEqualTo(write.outcome());
    }
  }

  private void overlap(Face face, Start start, List<Write> loads, int endsFirst, int failing) {
    Numbered loader = new Numbered(failing);
    Subject cache = create(face, start, loader);
    var first = begin(cache, loads.get(0));
    loader.gates.get(0).awaitArrival();
    if (start == Start.DUE_AND_EVICTED_BETWEEN_THE_CALLS) {
      assertThat(cache.view().pollEldest()).isPresent();
    }
    var calls = List.of(first, Stillness.reached(begin(cache, loads.get(1))));

    loader.end(calls, endsFirst);

    String order = "load " + endsFirst + " ends first and load " + failing + " fails";
    for (int call = 0; call < 2; call++) {
      var seen = assertThat(calls.get(call).result()).as("%s: after call %d", order, call);
      boolean isRefresh = call == 0 && start != Start.ABSENT && loads.get(0) == GET;
      if (!isRefresh) {
        seen.isNotNull();
      }
      if (loads.get(call) == REPLACING) {
        seen.isNotEqualTo(OLD);
      }
    }
    if (failing != 0) {
      assertThat(first.result()).as(order).isNotEqualTo(FAILED);
    }
    if (failing == -1) {
      assertThat(calls.get(1).result()).as(order).isNotEqualTo(FAILED);
    }
    int latest = loader.latestSuccess.get();
    assertThat(cache.view().peek("a"))
        .as("%s: in the end", order)
        .isEqualTo(latest >= 0 ? "" + latest : start == Start.DUE ? OLD : null);
  }

  /** Loads and refreshes run in the calling thread, so a call that has returned has none left. */
  private Subject create(Face face, Start start, Numbered loader) {
    var settings = plain().setCacheLoaderFactory(() -> loader).setReadThrough(true);
    Subject cache = face.create(caches, settings.setRefreshAfter(HOUR).setExecutor(Runnable::run));
    if (start != Start.ABSENT) {
      cache.put("a", OLD);
      clock.advance(HOUR);
    }
    return cache;
  }

  /** Starts a call, whose result is what the cache holds as soon as it has reported success. */
  private Task<String> begin(Subject cache, Write load) {
    return threads.call(
        () -> {
          try {
            if (load == GET) {
              cache.get("a");
            } else {
              load.apply(jcache(cache), "a", "ignored");
            }
          } catch (RuntimeException failure) {
            assertThat(failure).hasStackTraceContaining("the backend is down");
            return FAILED;
          }
          return cache.view().peek("a");
        });
  }

  private static LruJCache<String, String> jcache(Subject cache) {
    return (LruJCache<String, String>) cache.view();
  }

  /** Gives each load its number, from 0, as the value. The first two stop at a gate. */
  private final class Numbered implements CacheLoader<String, String> {
    final List<Gate> gates = List.of(threads.gate(), threads.gate());
    final AtomicInteger begun = new AtomicInteger();
    final AtomicInteger latestSuccess = new AtomicInteger(-1);
    private final CompletableFuture<Boolean> passed = new CompletableFuture<>();
    private final int failing;

    Numbered(int failing) {
      this.failing = failing;
    }

    void end(List<Task<String>> calls, int endsFirst) {
      gates.get(endsFirst).open();
      if (begun.get() > endsFirst) {
        Threads.resultOf(passed);
        Stillness.reached(calls.get(endsFirst));
      }
      gates.get(1 - endsFirst).open();
      calls.forEach(Task::result);
    }

    @Override
    public String load(String key) {
      int number = begun.getAndIncrement();
      if (number < gates.size()) {
        gates.get(number).pass();
        passed.complete(true);
      }
      if (number == failing) {
        throw new IllegalStateException("the backend is down");
      }
      latestSuccess.accumulateAndGet(number, Math::max);
      return "" + number;
    }

    @Override
    public Map<String, String> loadAll(Iterable<? extends String> keys) {
      Map<String, String> loaded = new HashMap<>();
      keys.forEach(key -> loaded.put(key, load(key)));
      return loaded;
    }
  }
}
