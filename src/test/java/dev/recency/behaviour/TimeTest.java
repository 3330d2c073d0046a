package dev.recency.behaviour;

import static dev.recency.behaviour.Backend.at;
import static dev.recency.behaviour.Threads.eventually;
import static dev.recency.behaviour.Write.process;
import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.LruCache;
import dev.recency.LruOperations;
import dev.recency.LruStats;
import dev.recency.behaviour.Face.Subject;
import dev.recency.behaviour.Threads.Gate;
import dev.recency.jcache.LruConfiguration;
import dev.recency.jcache.LruJCache;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.cache.expiry.AccessedExpiryPolicy;
import javax.cache.expiry.CreatedExpiryPolicy;
import javax.cache.expiry.ExpiryPolicy;
import javax.cache.expiry.TouchedExpiryPolicy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Lifetimes: when they start, what moves them, and what their end looks like. */
class TimeTest extends Scenario {
  private static final Duration LIFETIME = Write.OWN_LIFETIME;
  private static final Duration HALF = LIFETIME.dividedBy(2);
  private static final Duration MOMENT = Duration.ofNanos(1);

  @Each.NewEntry
  void anEntryEndsAtItsDeadlineWithOneEventAndNoEviction(Write write) {
    var cache = holding(expiring());
    write.apply(cache, "a", "A");
    assertEndsAfter(LIFETIME, cache);
    eventually().until(() -> listener.events.size() == 2);
    assertThat(cache.size()).isZero();
    assertThat(listener.events).containsExactly("CREATED a=A", "EXPIRED a=A");
    assertThat(cache.stats())
        .extracting(LruStats::expirations, LruStats::evictions, LruStats::removals)
        .containsExactly(1L, 0L, 0L);
    assertThat(backend.calls).noneMatch(call -> call.startsWith("delete"));
  }

  @Test
  void getAllLoadsAgainAHitThatExpiredWhileItsMissesLoaded() {
    var cache = holding(readThrough().setExpireAfterWrite(LIFETIME), "a");
    backend.rows.put("a", "fresh");
    backend.onLoad = Backend.at("b", () -> clock.advance(LIFETIME));

    assertThat(cache.getAll(Set.of("a", "b"))).containsEntry("a", "fresh").containsEntry("b", "B");
    assertThat(backend.calls).containsExactly("loadAll [b]", "loadAll [a]");
  }

  @Test
  void noCallShowsAnExpiredEntryAlthoughNothingHasSweptIt() {
    List<Function<LruJCache<String, String>, Boolean>> sightings =
        List.of(
            cache -> cache.get("a") != null,
            cache -> cache.peek("a") != null,
            cache -> cache.containsKey("a"),
            cache -> !cache.getAll(Set.of("a")).isEmpty(),
            cache -> cache.getAndPut("a", "B") != null,
            cache -> cache.put("a", "B", LIFETIME) != null,
            cache -> cache.getAndReplace("a", "B") != null,
            cache -> cache.getAndRemove("a") != null,
            cache -> !cache.putIfAbsent("a", "B"),
            cache -> cache.replace("a", "B"),
            cache -> cache.replace("a", "A", "B"),
            cache -> cache.remove("a"),
            cache -> cache.remove("a", "A"),
            cache -> cache.invoke("a", (entry, arguments) -> entry.exists()),
            cache -> cache.invoke("a", (entry, arguments) -> entry.getValue() != null),
            cache -> cache.iterator().hasNext(),
            cache -> cache.eldest().isPresent(),
            cache -> cache.pollEldest().isPresent(),
            cache -> !cache.entries().isEmpty(),
            cache -> cache.size() > 0,
            cache -> cache.weight() > 0);
    for (var sighting : sightings) {
      var cache = holding(expiring().setReadThrough(false).setExecutor(new Postponed()), "a");
      clock.advance(LIFETIME);
      assertThat(sighting.apply(cache)).as("call %d", sightings.indexOf(sighting)).isFalse();
      cache.clear();
      assertThat(listener.events).containsOnlyOnce("EXPIRED a=A");
    }
  }

  @Face.Both
  void anIdleCacheExpiresItsEntriesByItself(Face face) {
    var onTheSystemClock = new LruConfiguration<String, String>();
    Subject cache =
        face.create(
            caches, withDepartures(onTheSystemClock).setExpireAfterWrite(Duration.ofMillis(1)));
    cache.put("a", "A");
    eventually().until(() -> !departures.isEmpty());
    assertThat(cache.get("a")).isNull();
    assertThat(departures).containsExactly("EXPIRED a=A");
  }

  @Test
  void idleExpiryEventsRunOnTheExecutor() {
    Postponed executor = new Postponed();
    holding(expiring().setExecutor(executor), "a");
    clock.advance(LIFETIME);
    eventually().until(() -> !executor.tasks.isEmpty());
    assertThat(listener.events).isEmpty();
    executor.runAll();
    assertThat(listener.events).containsExactly("EXPIRED a=A");
  }

  @Test
  void threadsThatFindTheSameExpiredEntriesEmitEachEventOnce() {
    String[] keys = IntStream.range(0, 200).mapToObj(Integer::toString).toArray(String[]::new);
    var cache = holding(expiring().setExecutor(new Postponed()), keys);
    clock.advance(LIFETIME);
    threads.race(4, number -> assertThat(keys).noneMatch(cache::containsKey));
    assertThat(listener.events).hasSize(keys.length).doesNotHaveDuplicates();
  }

  @Each.Update
  void anUpdateUnderCreatedExpiryPolicyKeepsTheFirstDeadline(Write write) {
    var cache = holding(expiring(), "a");
    clock.advance(HALF);
    write.apply(cache, "a", "B");
    assertEndsAfter(write == Write.UPDATE_BY_PUT_WITH_LIFETIME ? LIFETIME : HALF, cache);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void underAccessedExpiryPolicyAProcessorsUpdateRenewsTheEntryIfItReadItFirst(boolean reads) {
    var accessed = AccessedExpiryPolicy.factoryOf(javax.cache.expiry.Duration.TEN_MINUTES);
    var cache = holding(plain().setExpiryPolicyFactory(accessed), "a");
    clock.advance(HALF);
    process(cache, "a", entry -> entry.setValue(reads ? entry.getValue() + "+" : "B"));
    assertEndsAfter(reads ? LIFETIME : HALF, cache);
  }

  @Each.NewEntry
  void aKeyThatHasJustExpiredIsCreatedAfresh(Write write) {
    // It drops the sweeps, so that the write itself must find the entry expired.
    Executor onlyForLoadAll = task -> at("scenario", task).accept(Thread.currentThread().getName());
    var cache = holding(expiring().setExecutor(onlyForLoadAll), "a");
    clock.advance(LIFETIME);
    threads.run(() -> write.apply(cache, "a", "A")).result();
    assertThat(listener.events).containsExactly("EXPIRED a=A", "CREATED a=A");
    assertEndsAfter(LIFETIME, cache);
  }

  @Each.Load
  void aLoadedEntrysLifetimeStartsWhenTheLoadEnds(Write write) {
    var cache = holding(expiring());
    backend.onLoad = key -> clock.advance(LIFETIME.multipliedBy(2));
    write.apply(cache, "a", "ignored");
    assertEndsAfter(LIFETIME, cache);
  }

  @Face.Both
  void readsExtendTheAccessLifetimeUpToTheWriteLifetime(Face face) {
    var settings =
        readThrough()
            .setExpireAfterAccess(LIFETIME)
            .setExpireAfterWrite(LIFETIME.plus(HALF).plus(MOMENT));
    Subject cache = face.create(caches, settings);
    backend.onLoad = key -> clock.advance(Duration.ofDays(1));
    for (int read = 0; read < 3; read++) {
      assertThat(cache.get("a")).isEqualTo("A");
      clock.advance(HALF);
    }
    assertThat(backend.calls).containsExactly("load a");
    assertEndsAfter(MOMENT, cache.view());
  }

  @Each.NewEntry
  void aCreationWithNoLifetimeStoresEvictsAndEmitsNothing(Write write) {
    var none = CreatedExpiryPolicy.factoryOf(javax.cache.expiry.Duration.ZERO);
    var cache = holding(wired().setCapacity(1).setExpiryPolicyFactory(none));
    cache.put("z", "Z", LIFETIME);
    if (write == Write.CREATE_BY_PUT_WITH_LIFETIME) {
      cache.put("a", "A", Duration.ZERO);
    } else {
      write.apply(cache, "a", "A");
    }
    assertThat(cache.keys()).containsExactly("z");
    assertThat(listener.events).containsExactly("CREATED z=Z");
  }

  @Test
  void aLifetimeTooLongToCountNeverEnds() {
    var longest = new javax.cache.expiry.Duration(TimeUnit.DAYS, Long.MAX_VALUE);
    var almost = new javax.cache.expiry.Duration(TimeUnit.MILLISECONDS, Long.MAX_VALUE / 1_000_000);
    Duration endless = Duration.ofSeconds(Long.MAX_VALUE);
    for (var settings :
        List.of(
            plain().setExpiryPolicyFactory(TouchedExpiryPolicy.factoryOf(longest)),
            plain().setExpiryPolicyFactory(TouchedExpiryPolicy.factoryOf(almost)),
            plain().setExpiryPolicyFactory(() -> new Policy(() -> longest)),
            plain().setExpireAfterWrite(endless).setExpireAfterAccess(endless))) {
      var cache = holding(settings);
      clock.advance(HALF);
      fill(cache, "a", "b", "b", "c");
      cache.get("c");
      cache.put("d", "D", endless);
      clock.advance(Duration.ofDays(200 * 365));
      assertThat(cache.keys()).containsExactly("a", "b", "c", "d");
    }
  }

  /** A test cannot move the wall clock, but it can show that nothing reads it. */
  @Test
  void lifetimesNeverReadTheWallClock() throws Exception {
    Path root = Path.of(LruCache.class.getResource("LruCache.class").toURI()).getParent();
    for (String folder : List.of("core", "jcache/operations")) {
      try (Stream<Path> files = Files.list(root.resolve(folder))) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          assertThat(Files.readString(file, StandardCharsets.ISO_8859_1))
              .as("the names in %s", file)
              .doesNotContain("currentTimeMillis", "java/time/Instant", "java/time/Clock");
        }
      }
    }
  }

  @Each.WriteOrRemoval
  void anEntryThatExpiresWhileItIsBeingWrittenStillCommits(Write write) {
    var cache = readyFor(write, expiring());
    backend.onWrite = key -> clock.advance(LIFETIME);
    write.apply(cache, "a", "B");
    assertThat(cache.peek("a")).isEqualTo(write.outcome()).isEqualTo(backend.rows.get("a"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anEntryThatExpiresWhileItsProcessorRunsStillCommits(boolean isSwept) {
    var cache = holding(expiring().setExecutor(new Postponed()), "a");
    process(
        cache,
        "a",
        entry -> {
          clock.advance(LIFETIME);
          if (isSwept) {
            assertThat(threads.call(cache::size).result()).isZero();
          }
          entry.setValue(entry.getValue() + "+");
        });
    assertThat(cache.peek("a")).isEqualTo("A+").isEqualTo(backend.rows.get("a"));
    assertThat(listener.events).containsExactly("EXPIRED a=A", "CREATED a=A+");
    assertEndsAfter(LIFETIME, cache);
  }

  @Test
  void aCallThatWaitedForItsKeyReadsTheClockAgain() {
    var cache = holding(expiring(), "a");
    Gate gate = threads.gate();
    threads.run(() -> process(cache, "a", entry -> gate.pass()));
    gate.awaitArrival();
    var late = threads.call(() -> cache.getAndPut("a", "B")).waiting();
    clock.advance(LIFETIME);
    gate.open();
    assertThat(late.result()).isNull();
  }

  @Each.Change
  void ifThePolicyThrowsANewEntryNeverEndsAndAPresentOneKeepsItsDeadline(Write write) {
    AtomicBoolean isBroken = new AtomicBoolean();
    Supplier<javax.cache.expiry.Duration> answer =
        () -> {
          if (isBroken.get()) {
            throw new IllegalStateException("no lifetime");
          }
          return javax.cache.expiry.Duration.TEN_MINUTES;
        };
    var cache = readyFor(write, wired().setExpiryPolicyFactory(() -> new Policy(answer)));
    isBroken.set(true);
    write.apply(cache, "a", "B");
    assertThat(cache.getAll(Set.copyOf(cache.keys())).get("a")).isEqualTo(write.outcome());
    boolean hasOwnLifetime = write.name().endsWith("WITH_LIFETIME");
    if (!write.removes()) {
      clock.advance(LIFETIME);
      assertThat(cache.containsKey("a")).isEqualTo(!write.needsEntry() && !hasOwnLifetime);
      assertThat(log.warnings("ExpiryPolicy")).hasSize(hasOwnLifetime ? 0 : 1);
    }
  }

  private LruConfiguration<String, String> expiring() {
    return wired()
        .setExpiryPolicyFactory(
            CreatedExpiryPolicy.factoryOf(javax.cache.expiry.Duration.TEN_MINUTES));
  }

  private void assertEndsAfter(Duration time, LruOperations<String, String> cache) {
    clock.advance(time.minus(MOMENT));
    assertThat(cache.containsKey("a")).as("just before the deadline").isTrue();
    clock.advance(MOMENT);
    assertThat(cache.containsKey("a")).as("at the deadline").isFalse();
  }

  private record Policy(Supplier<javax.cache.expiry.Duration> answer) implements ExpiryPolicy {
    @Override
    public javax.cache.expiry.Duration getExpiryForCreation() {
      return answer.get();
    }

    @Override
    public javax.cache.expiry.Duration getExpiryForAccess() {
      return answer.get();
    }

    @Override
    public javax.cache.expiry.Duration getExpiryForUpdate() {
      return answer.get();
    }
  }
}
