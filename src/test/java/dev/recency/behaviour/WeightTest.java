package dev.recency.behaviour;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.recency.LruCache;
import dev.recency.LruEntry;
import dev.recency.LruOperations;
import dev.recency.behaviour.Face.Subject;
import dev.recency.jcache.LruConfiguration;
import dev.recency.jcache.LruJCache;
import dev.recency.testing.Policies;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A bound on weight. Here a value weighs its length, and the bound is 10. */
class WeightTest extends Scenario {
  private static final String TOO_HEAVY = "x".repeat(11);

  @Face.Both
  void asManyOfTheOldestEntriesGoAsAreNeeded(Face face) {
    Subject cache = face.create(caches, weighed(plain()));
    List.of("a", "b", "c", "d", "e").forEach(key -> cache.put(key, "xx"));
    cache.get("a");
    cache.put("f", "xxxxx");
    assertThat(departures).containsExactly("EVICTED b=xx", "EVICTED c=xx", "EVICTED d=xx");
    assertThat(cache.view().keys()).containsExactly("e", "a", "f");
    assertThat(cache.view().weight()).isEqualTo(9);
  }

  @Face.Both
  void anUpdateReweighsAndNeverEvictsItself(Face face) {
    Subject cache = face.create(caches, weighed(plain()));
    cache.put("a", "xxxxx");
    cache.put("b", "xxxxx");
    cache.put("a", "x");
    assertThat(cache.view().weight()).isEqualTo(6);
    cache.put("b", "x".repeat(10));
    assertThat(cache.view().keys()).containsExactly("b");
    cache.remove("b");
    assertThat(cache.view().weight()).isZero();
  }

  @Each.NewValue
  void everyWayToStoreAValueWeighsIt(Write write) {
    var cache = readyFor(write, weighed(wired()));
    cache.put("y", "xxxx");
    cache.put("z", "xxxx");
    store(write, cache, "xxxxxx");
    assertThat(cache.keys()).containsExactlyInAnyOrder("z", "a");
    assertThat(cache.weight()).isEqualTo(10);
  }

  @Each.NewValue
  void anEntryHeavierThanTheBoundIsEvictedAtOnceAndAlone(Write write) {
    var cache = readyFor(write, weighed(wired()));
    cache.put("z", "Z");
    listener.events.clear();
    store(write, cache, TOO_HEAVY);
    assertThat(listener.events)
        .containsExactly(
            (write.needsEntry() ? "UPDATED a=A>" : "CREATED a=") + TOO_HEAVY,
            "REMOVED a=" + TOO_HEAVY);
    assertThat(cache.keys()).containsExactly("z");
    assertThat(cache.stats().evictions()).isOne();
    assertThat(backend.rows).containsEntry("a", TOO_HEAVY);
  }

  @Face.Both
  void anEntryHeavierThanTheBoundFlushesNothingFromACacheThatIsFullByCount(Face face) {
    Subject cache = face.create(caches, weighed(readThrough()).setCapacity(2));
    cache.put("a", "A");
    cache.put("b", "B");
    cache.put("c", TOO_HEAVY);
    assertThat(cache.get(TOO_HEAVY)).as("loaded, returned and not kept").hasSize(11);
    assertThat(cache.view().keys()).containsExactly("a", "b");
    cache.put("b", TOO_HEAVY);
    assertThat(cache.view().keys()).containsExactly("a");
  }

  @Each.NewValue
  void aNegativeWeightFailsTheWriteBeforeTheWriterHearsOfIt(Write write) {
    var cache =
        readyFor(write, wired().setMaxWeight(10).setWeigher((key, value) -> 1 - value.length()));
    var before = cache.entries();
    assertThatThrownBy(() -> store(write, cache, "xx"))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContainingAll(cache.getName(), "'a'", "-1");
    assertThat(cache.entries()).isEqualTo(before);
    assertThat(backend.calls).noneMatch(call -> call.startsWith("write"));
  }

  @Face.Both
  void aNegativeWeightKeepsTheOlderValue(Face face) {
    Subject cache =
        face.create(
            caches, plain().setMaxWeight(10).setWeigher((key, value) -> Long.parseLong(value)));
    cache.put("a", "1");
    assertThatThrownBy(() -> cache.put("a", "-1")).isInstanceOf(IllegalArgumentException.class);
    assertThat(cache.get("a")).isEqualTo("1");
  }

  @Face.Both
  void theLargestWeightsDoNotOverflow(Face face) {
    long huge = Long.MAX_VALUE - 1;
    Subject cache =
        face.create(caches, plain().setMaxWeight(huge).setWeigher((key, value) -> huge));
    cache.put("a", "A");
    cache.put("b", "B");
    assertThat(cache.view().keys()).containsExactly("b");
    assertThat(cache.view().weight()).isEqualTo(huge);
  }

  @Face.Both
  void aBoundOnWeightLiftsTheDefaultCapacityAndWeightlessEntriesFit(Face face) {
    Subject cache = face.create(caches, weighed(plain()));
    cache.put("full", "x".repeat(10));
    cache.put("weightless", "");
    assertThat(cache.view().size()).isEqualTo(2);
    assertThat(cache.view().capacity()).isEqualTo(LruOperations.UNBOUNDED);
  }

  @Face.Both
  void expiredEntriesMakeRoomFirst(Face face) {
    Subject cache = face.create(caches, weighed(plain()));
    cache.put("a", "xxxxx");
    cache.view().put("b", "xxxxx", Duration.ofSeconds(1));
    clock.advance(Duration.ofSeconds(1));
    cache.put("c", "xxxxx");
    assertThat(cache.view().keys()).containsExactly("a", "c");
  }

  @Test
  void pushReturnsEveryEntryThatItEvicted() {
    var builder = Policies.<String, String>builder().maxWeight(10, (key, value) -> value.length());
    LruCache<String, String> cache = caches.track(builder.build());
    List.of("a", "b", "c").forEach(key -> cache.put(key, "xxx"));
    assertThat(cache.push("d", "xxxxxx")).hasToString("[a:xxx, b:xxx]");
    assertThat(cache.push("e", TOO_HEAVY)).containsExactly(new LruEntry<>("e", TOO_HEAVY));
  }

  private LruConfiguration<String, String> weighed(LruConfiguration<String, String> settings) {
    return withDepartures(settings).setMaxWeight(10).setWeigher((key, value) -> value.length());
  }

  private void store(Write write, LruJCache<String, String> cache, String value) {
    if (write.loads()) {
      backend.rows.put("a", value);
    }
    write.apply(cache, "a", value);
  }
}
