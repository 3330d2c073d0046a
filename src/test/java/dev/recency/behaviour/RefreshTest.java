package dev.recency.behaviour;

import static dev.recency.behaviour.Backend.throwing;
import static dev.recency.behaviour.Threads.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.EnumSource.Mode.MATCH_ANY;

import dev.recency.behaviour.Face.Subject;
import dev.recency.behaviour.Threads.Gate;
import dev.recency.jcache.LruConfiguration;
import dev.recency.jcache.LruJCache;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Function;
import javax.cache.Cache;
import javax.cache.expiry.CreatedExpiryPolicy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Refresh ahead: a read of an older entry returns it, and reloads it in the background. */
class RefreshTest extends Scenario {
  private static final Duration AGE = Duration.ofMinutes(1);

  private final Postponed executor = new Postponed();

  @Face.Both
  void readsOfAnOlderEntryReturnItAndStartOneReloadOnTheExecutor(Face face) {
    Subject cache = face.create(caches, refreshing(withDepartures(readThrough())));
    cache.put("a", "old");
    clock.advance(AGE.minusNanos(1));
    cache.get("a");
    assertThat(executor.tasks).isEmpty();
    clock.advance(Duration.ofNanos(1));
    threads.race(4, number -> assertThat(cache.get("a")).isEqualTo("old"));
    assertThat(backend.calls).isEmpty();
    executor.runAll();
    assertThat(cache.get("a")).isEqualTo("A");
    assertThat(backend.calls).containsExactly("load a");
    assertThat(departures).containsExactly("REPLACED a=old");
    assertThat(executor.tasks).as("the new value is young").isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void everyReadRefreshesAsAnUpdateThatNoWriterHearsOf(boolean inTheCallersThread) {
    List<Function<Cache<String, String>, String>> reads =
        List.of(
            cache -> cache.get("a"),
            cache -> cache.getAll(Set.of("a")).get("a"),
            cache -> cache.invoke("a", (entry, arguments) -> entry.getValue()));
    for (var read : reads) {
      var cache =
          aged(refreshing(wired()).setExecutor(inTheCallersThread ? Runnable::run : executor));
      assertThat(read.apply(cache)).isEqualTo("A");
      executor.runAll();
      assertThat(listener.events).containsExactly("UPDATED a=A>fresh");
      assertThat(backend.calls).containsExactly("load a");
    }
  }

  @Test
  void lookingStartsNoReload() {
    var cache = aged(refreshing(wired()));
    cache.peek("a");
    cache.containsKey("a");
    cache.entries();
    cache.iterator().next();
    assertThat(executor.tasks).isEmpty();
  }

  @Face.Both
  void aBlockedReloadDelaysNoRead(Face face) {
    Subject cache = face.create(caches, readThrough().setRefreshAfter(AGE));
    cache.put("a", "old");
    Gate gate = threads.gate();
    backend.onLoad = key -> gate.pass();
    clock.advance(AGE);
    cache.get("a");
    gate.awaitArrival();
    clock.advance(AGE);
    assertThat(cache.get("a")).isEqualTo("old");
    gate.open();
    eventually().until(() -> cache.get("a").equals("A"));
    assertThat(backend.calls).containsExactly("load a");
  }

  @Face.Both
  void aFailedReloadIsLoggedTriedAgainLaterAndKeepsTheValueUntilItExpires(Face face) {
    Subject cache =
        face.create(caches, refreshing(readThrough()).setExpireAfterWrite(AGE.multipliedBy(3)));
    cache.put("a", "old");
    backend.onLoad = throwing(new IllegalStateException("down"));
    for (int attempt = 1; attempt <= 2; attempt++) {
      clock.advance(AGE);
      for (int read = 0; read < 2; read++) {
        assertThat(cache.get("a")).isEqualTo("old");
        executor.runAll();
      }
      assertThat(log.warnings("could not refresh")).hasSize(attempt);
    }
    clock.advance(AGE);
    assertThat(cache.view().containsKey("a")).isFalse();
  }

  @Face.Both
  void anExecutorThatRefusesDoesNotFailTheRead(Face face) {
    Executor full = throwing(new RejectedExecutionException())::accept;
    Subject cache = face.create(caches, refreshing(readThrough()).setExecutor(full));
    cache.put("a", "old");
    clock.advance(AGE);
    assertThat(cache.get("a")).isEqualTo("old");
    assertThat(log.warnings("could not refresh")).hasSize(1);
  }

  @Face.Both
  void aReloadRestartsTheWriteLifetimeAndANullResultRemovesTheEntry(Face face) {
    Subject cache =
        face.create(caches, refreshing(readThrough()).setExpireAfterWrite(AGE.multipliedBy(2)));
    cache.put("a", "old");
    for (String next : List.of("second", "third", Backend.NOTHING)) {
      backend.rows.put("a", next);
      clock.advance(AGE);
      assertThat(cache.get("a")).isNotEqualTo(next).isNotNull();
      executor.runAll();
    }
    assertThat(cache.view().size()).isZero();
  }

  @ParameterizedTest
  @EnumSource(mode = MATCH_ANY, names = "(UPDATE|REMOVE).*")
  void aWriteOrRemovalWinsBeforeTheReloadStartsAndWhileItRuns(Write write) {
    for (boolean hasStarted : List.of(false, true)) {
      var cache = aged(refreshing(wired()));
      cache.get("a");
      if (hasStarted) {
        backend.onLoad = key -> threads.run(() -> write.apply(cache, "a", "B")).result();
      } else {
        write.apply(cache, "a", "B");
      }
      executor.runAll();
      assertThat(cache.peek("a")).isEqualTo(write.outcome());
      assertThat(listener.events).containsExactly(write.event());
    }
  }

  @Face.Both
  void aPutARemovalAndAClearDuringAReloadWinOnEitherFace(Face face) {
    Subject cache = face.create(caches, refreshing(readThrough()));
    for (Runnable change :
        List.<Runnable>of(() -> cache.put("a", "mine"), () -> cache.remove("a"), cache::clear)) {
      cache.put("a", "old");
      clock.advance(AGE);
      backend.onLoad = key -> change.run();
      cache.get("a");
      executor.runAll();
      assertThat(cache.view().peek("a")).isIn("mine", null);
    }
    assertThat(backend.calls).hasSize(3);
  }

  @Test
  void aReloadIsAnUpdateToTheExpiryPolicy() {
    var created = CreatedExpiryPolicy.factoryOf(javax.cache.expiry.Duration.FIVE_MINUTES);
    var cache = aged(refreshing(wired()).setExpiryPolicyFactory(created));
    cache.get("a");
    executor.runAll();
    assertThat(cache.peek("a")).isEqualTo("fresh");
    clock.advance(Duration.ofMinutes(5).minus(AGE));
    assertThat(cache.containsKey("a")).isFalse();
  }

  @Test
  void aReloadThatEndsAfterItsEntryWasEvictedCreatesItAgain() {
    var cache = aged(refreshing(wired()));
    backend.onLoad = key -> cache.pollEldest();
    cache.get("a");
    executor.runAll();
    assertThat(listener.events).containsExactly("REMOVED a=A", "CREATED a=fresh");
  }

  @Test
  void aListenerThatFailsOnAReloadIsNotReportedAsAFailedReload() {
    var cache = aged(refreshing(wired()));
    listener.onEvent = throwing(new IllegalStateException());
    cache.get("a");
    executor.runAll();
    assertThat(cache.peek("a")).isEqualTo("fresh");
    assertThat(log.warnings("keeps its value")).isEmpty();
    assertThat(log.warnings("listener")).hasSize(1);
  }

  @Test
  void aReloadThatIsQueuedWhenTheCacheClosesCallsNoLoader() {
    var cache = aged(refreshing(wired()));
    cache.get("a");
    cache.close();
    executor.runAll();
    assertThat(backend.calls).containsExactly("close");
  }

  private LruConfiguration<String, String> refreshing(LruConfiguration<String, String> settings) {
    return settings.setRefreshAfter(AGE).setExecutor(executor);
  }

  /** Makes a cache whose entry {@code a} is due, and would reload as {@code fresh}. */
  private LruJCache<String, String> aged(LruConfiguration<String, String> settings) {
    var cache = holding(settings, "a");
    backend.rows.put("a", "fresh");
    clock.advance(AGE);
    return cache;
  }
}
