package dev.recency.jcache.sharing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.recency.jcache.sharing.Cluster.Node;
import dev.recency.jcache.sharing.FakeEngine.Events;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.cache.Cache;
import javax.cache.event.CacheEntryListenerException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class WritesTest {
  @RegisterExtension final Cluster cluster = new Cluster();
  private final Node a = cluster.node();
  private final Node b = cluster.node();

  @Test
  void ofTwoNodesThatPutIfAbsentOneWins() {
    a.port().beforeAnswering("getAll", () -> assertThat(b.cache().putIfAbsent("k", "b")).isTrue());

    assertThat(a.cache().putIfAbsent("k", "a")).isFalse();
    assertThat(a.cache().get("k")).isEqualTo("b");
  }

  @Test
  void valuesAreComparedByEqualsAndNotByTheirBytes() {
    a.cache().put("k", new ArrayList<>(List.of(1, 2)));

    assertThat(b.cache().replace("k", List.of(1, 2), Set.of(3))).isTrue();
    assertThat(a.cache().remove("k", new TreeSet<>(Set.of(3)))).isTrue();
  }

  @Test
  void aProcessorRunsAgainAfterAnotherNodesWriteEvenOfTheSameValue() {
    a.cache().put("k", 1);
    AtomicInteger runs = new AtomicInteger();
    a.port().beforeAnswering("getAll", () -> b.cache().put("k", 1));

    increment(a, runs);

    assertThat(runs).hasValue(2);
    assertThat(b.cache().get("k")).isEqualTo(2);
  }

  @Test
  void aValueComputedBeforeAnotherNodesRemovalOrClearIsComputedAgain() {
    var invalidations = List.<Runnable>of(() -> b.cache().remove("k"), b.cache()::clear, () -> {});
    AtomicInteger runs = new AtomicInteger();

    a.cache()
        .invoke(
            "k",
            (entry, arguments) -> {
              invalidations.get(runs.get()).run();
              entry.setValue(runs.incrementAndGet());
              return null;
            });

    assertThat(b.cache().get("k")).isEqualTo(3);
  }

  @Test
  void racingIncrementsLoseNothingAndEachNodeHearsEachOnce() {
    List<String> heardByA = a.listen();
    List<String> heardByB = b.listen();

    Stream.of(a, a, b, b)
        .map(
            node ->
                CompletableFuture.runAsync(
                    () -> IntStream.range(0, 50).forEach(i -> increment(node, new AtomicInteger())),
                    task -> new Thread(task).start()))
        .toList()
        .forEach(CompletableFuture::join);

    assertThat(a.cache().get("k")).isEqualTo(200);
    assertThat(b.cache().get("k")).isEqualTo(200);
    assertThat(heardByA).hasSize(200).doesNotHaveDuplicates().hasSameElementsAs(heardByB);
    assertThat(heardByB).hasSize(200);
  }

  @Test
  void aProcessorThatWritesNothingOrFailsLeavesNothingInTheEngine() {
    a.cache().invoke("k", (entry, arguments) -> entry.exists());
    assertThatThrownBy(
            () -> a.cache().invoke("k", (entry, arguments) -> a.cache().getAndPut("k", 1)))
        .hasMessageContaining("inside that same key's entry processor");

    assertThat(cluster.server.addresses(Cluster.NAME)).isEmpty();
  }

  @Test
  void aProcessorHoldsUpNeitherReadersNorInvalidations() {
    a.cache().put("k", "old");

    Object read =
        a.cache()
            .invoke(
                "k",
                (entry, arguments) -> {
                  b.cache().put("k", "new");
                  return a.cache().get("k");
                });

    assertThat(read).isEqualTo("new");
  }

  @ParameterizedTest
  @EnumSource
  void eachNodesListenersHearOfAWriteOnce(Write write) {
    List<String> heardByA = a.listen();
    List<String> heardByB = b.listen();
    b.port().events = Events.HELD;
    a.cache().put("k", "old");

    write.on(a);
    assertThat(heardByB).isEmpty();
    b.port().releaseEvents();

    String change = write.leaves == null ? "REMOVED k old>old" : "UPDATED k old>new";
    assertThat(heardByA).containsExactly("CREATED k null>old", change).isEqualTo(heardByB);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aKeysEventsKeepTheirOrderThoughTheEngineSendsCreationsAnotherWay(boolean afterClear) {
    List<String> heard = b.listen();
    if (afterClear) {
      a.cache().clear();
    }
    b.port().events = Events.CREATIONS_HELD;

    a.cache().put("k", 1);
    a.cache().remove("k");
    a.cache().putAll(Map.of("k", 2));
    a.cache().put("k", 3);
    b.port().releaseEvents();

    assertThat(heard)
        .containsExactly("CREATED k null>1", "REMOVED k 1>1", "CREATED k null>2", "UPDATED k 2>3");
  }

  @Test
  void removingAnAbsentKeyTellsNoListener() {
    List<String> heardByA = a.listen();
    List<String> heardByB = b.listen();

    assertThat(a.cache().remove("k")).isFalse();

    assertThat(heardByA).isEqualTo(heardByB).isEmpty();
  }

  @Test
  void aListenerMayWriteTheKeyThatItHearsOf() {
    a.listen(event -> a.cache().replace("k", 1, 2));
    List<String> heard = a.listen();

    a.cache().put("k", 1);

    assertThat(heard).containsExactly("CREATED k null>1", "UPDATED k 1>2");
  }

  @Test
  void aFailingListenerBlamesOnlyACallerOnItsOwnNode() {
    a.listen(event -> List.of().get(0));

    b.cache().put("k", 1);
    assertThatThrownBy(() -> a.cache().put("k", 2)).isInstanceOf(CacheEntryListenerException.class);

    assertThat(b.cache().get("k")).isEqualTo(2);
  }

  @Test
  void aNodeCountsItsOwnCallsAndAValueFromTheEngineIsAHit() {
    a.cache().put("k", 1);
    a.cache().put("k", 2);
    b.cache().get("k");
    b.cache().get("k");
    b.cache().get("absent");
    b.cache().remove("k");

    assertThat(List.of(a.cache().stats(), b.cache().stats()))
        .map(
            stats ->
                List.of(
                    stats.hits(), stats.misses(), stats.puts(), stats.removals(), stats.loads()))
        .containsExactly(List.of(0L, 0L, 2L, 0L, 0L), List.of(2L, 1L, 0L, 1L, 0L));
  }

  @Test
  void eachOperationCostsTheCallsThatTheManualStates() {
    Database database = new Database();
    database.rows.put("loaded", "v");
    Node through = cluster.node(database::attachTo);

    assertThat(callsOf(a, cache -> cache.get("k"))).isEqualTo(1);
    assertThat(callsOf(a, cache -> cache.put("k", 1))).isEqualTo(2);
    assertThat(callsOf(a, cache -> cache.invoke("k", (entry, unused) -> entry.getValue())))
        .isEqualTo(1);
    assertThat(callsOf(through, cache -> cache.put("written", 2))).isEqualTo(2);
    assertThat(callsOf(through, cache -> cache.put("written", 3))).isEqualTo(3);
    assertThat(callsOf(a, cache -> cache.remove("k"))).isEqualTo(3);
    assertThat(callsOf(a, cache -> increment(a, new AtomicInteger()))).isEqualTo(3);
    assertThat(callsOf(through, cache -> cache.get("loaded"))).isEqualTo(3);
    Map<Integer, Integer> many =
        IntStream.range(0, 500).boxed().collect(Collectors.toMap(key -> key, key -> key));
    assertThat(callsOf(a, cache -> cache.putAll(many))).isEqualTo(505);
    assertThat(callsOf(a, cache -> cache.put(1, 2))).isEqualTo(2);
    assertThat(callsOf(b, cache -> cache.put(1, 3))).isEqualTo(3);
    assertThat(callsOf(a, cache -> cache.putIfAbsent("new", 1))).isEqualTo(3);
  }

  private static int callsOf(Node node, Consumer<Cache<Object, Object>> operation) {
    node.port().calls.clear();
    operation.accept(node.cache());
    return node.port().calls.size();
  }

  private static void increment(Node node, AtomicInteger runs) {
    node.cache()
        .invoke(
            "k",
            (entry, arguments) -> {
              runs.incrementAndGet();
              entry.setValue(entry.exists() ? (Integer) entry.getValue() + 1 : 1);
              return null;
            });
  }
}
