package dev.recency.behaviour;

import static dev.recency.behaviour.Answers.HOUR;
import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.behaviour.Face.Subject;
import dev.recency.behaviour.Threads.Gate;
import dev.recency.jcache.LruConfiguration;
import java.util.Set;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A removal listener can release resources: it hears of each value once, when that has left. */
class ReleasingTest extends Scenario {
  private final Postponed executor = new Postponed();

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.MATCH_ALL, names = "UPDATE.*")
  void anInstanceThatIsWrittenAgainHasNotLeft(Write write) {
    var cache = holding(withDepartures(plain()));
    cache.put("a", "A");
    write.apply(cache, "a", "A");
    cache.put("a", "A");
    assertThat(departures).isEmpty();

    cache.remove("a");
    assertThat(departures).containsExactly("REMOVED a=A");
  }

  @Face.Both
  void anEqualInstanceReplacesIt(Face face) {
    Subject cache = face.create(caches, withDepartures(plain()));
    String first = "A".repeat(2);
    cache.put("a", first);
    cache.put("a", first);
    cache.put("a", "A".repeat(2));
    assertThat(departures).containsExactly("REPLACED a=AA");
  }

  @Face.Both
  void aRefreshThatGivesTheSameInstanceReleasesNothing(Face face) {
    backend.rows.put("a", "old");
    refreshDuring(face, cache -> {});
    assertThat(departures).isEmpty();
  }

  @Face.Both
  void aRefreshThatAWriteOvertakesReleasesItsValue(Face face) {
    refreshDuring(face, cache -> cache.put("a", "new"));
    assertThat(departures).containsExactly("REPLACED a=old", "REPLACED a=A");
  }

  @Face.Both
  void aRefreshThatARemovalOvertakesReleasesItsValue(Face face) {
    refreshDuring(face, cache -> cache.remove("a"));
    assertThat(departures).containsExactly("REMOVED a=old", "REMOVED a=A");
  }

  @Face.Both
  void anOvertakenRefreshDoesNotReleaseTheOldInstanceTwice(Face face) {
    backend.rows.put("a", "old");
    refreshDuring(face, Subject::clear);
    assertThat(departures).containsExactly("CLEARED a=old");
  }

  @Face.Both
  void anOvertakenRefreshDoesNotReleaseWhatTheWriteStored(Face face) {
    backend.rows.put("a", "new");
    refreshDuring(face, cache -> cache.put("a", "new"));
    assertThat(departures).containsExactly("REPLACED a=old");
  }

  @Face.Both
  void aRefreshThatTheWeigherRefusesReleasesItsValue(Face face) {
    var settings = refreshing().setMaxWeight(9).setWeigher((key, value) -> value.length() - 2);
    Subject cache = face.create(caches, settings);
    cache.put("a", "old");
    clock.advance(HOUR);
    cache.get("a");
    executor.runAll();
    assertThat(departures).containsExactly("REPLACED a=A");
    assertThat(cache.view().peek("a")).isEqualTo("old");
  }

  @Test
  void aLoadAllThatIsOvertakenReleasesItsValueAndTellsNoOtherListener() {
    var cache = holding(withDepartures(wired()).setExecutor(Runnable::run));
    backend.onLoad = key -> cache.put("a", "new");
    cache.loadAll(Set.of("a"), false, null);
    assertThat(departures).containsExactly("REPLACED a=A");
    assertThat(listener.events).containsExactly("CREATED a=new");
  }

  @Face.Both
  void anOvertakenValueThatACallerGetsIsThatCallers(Face face) {
    Gate gate = threads.gate();
    backend.onLoad = key -> gate.pass();
    Subject cache = face.create(caches, refreshing());
    var load = threads.call(() -> cache.get("a"));
    gate.awaitArrival();
    cache.remove("a");
    gate.open();
    assertThat(load.result()).isEqualTo("A");
    assertThat(departures).isEmpty();
  }

  private LruConfiguration<String, String> refreshing() {
    return withDepartures(readThrough()).setRefreshAfter(HOUR).setExecutor(executor);
  }

  private void refreshDuring(Face face, Consumer<Subject> action) {
    Subject cache = face.create(caches, refreshing());
    cache.put("a", "old");
    backend.onLoad = key -> action.accept(cache);
    clock.advance(HOUR);
    cache.get("a");
    executor.runAll();
    assertThat(backend.calls).containsExactly("load a");
  }
}
