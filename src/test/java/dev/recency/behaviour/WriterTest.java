package dev.recency.behaviour;

import static dev.recency.behaviour.Backend.at;
import static dev.recency.behaviour.Backend.throwing;
import static dev.recency.behaviour.Write.process;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.recency.LruEntry;
import dev.recency.behaviour.Threads.Gate;
import dev.recency.jcache.LruJCache;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import javax.cache.integration.CacheWriterException;
import javax.cache.processor.EntryProcessorException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Write-through: the cache and the system behind it hold the same. */
class WriterTest extends Scenario {
  @Each.WriteOrRemoval
  void theWriterIsCalledOnceAndBeforeTheChangeShows(Write write) {
    var cache = readyFor(write, wired().setReadThrough(false));
    List<String> seen = new ArrayList<>();
    backend.onWrite = key -> seen.add(cache.peek(key));
    write.apply(cache, "a", "B");
    assertThat(seen).containsExactly(write.needsEntry() ? "A" : null);
    assertThat(backend.rows.get("a")).isEqualTo(write.outcome());
    assertThat(backend.calls).hasSize(1);
  }

  @Each.WriteOrRemoval
  void aRefusedWriteChangesCountsAndEmitsNothing(Write write) {
    var cache = readyFor(write, wired());
    var before = cache.entries();
    var failure = new IOException("refused");
    backend.onWrite = throwing(failure);
    assertThatThrownBy(() -> write.apply(cache, "a", "B"))
        .isInstanceOf(CacheWriterException.class)
        .hasMessageContaining(cache.getName())
        .hasCause(failure);
    assertThat(cache.entries()).isEqualTo(before);
    assertThat(cache.stats().puts() + cache.stats().removals()).isEqualTo(before.size());
    assertThat(listener.events).isEmpty();
  }

  @Each.WriteOrRemoval
  void withWriteThroughOffTheWriterIsNeverCalledAndNoWriteLoads(Write write) {
    write.apply(readyFor(write, wired().setWriteThrough(false)), "a", "B");
    assertThat(listener.events).containsExactly(write.event());
    assertThat(backend.calls).isEmpty();
  }

  @Test
  void withReadThroughOffNoReadLoads() {
    var cache = holding(wired().setReadThrough(false));
    assertThat(cache.get("a")).isNull();
    assertThat(cache.getAll(Set.of("a"))).isEmpty();
    process(cache, "a", entry -> assertThat(entry.getValue()).isNull());
    assertThat(backend.calls).isEmpty();
  }

  @Test
  void aConditionThatFailsNeitherWritesNorLoads() {
    var cache = holding(wired(), "a");
    assertThat(cache.putIfAbsent("a", "B")).isFalse();
    assertThat(cache.replace("a", "wrong", "B")).isFalse();
    assertThat(cache.remove("a", "wrong")).isFalse();
    assertThat(cache.replace("b", "B")).isFalse();
    assertThat(cache.getAndReplace("b", "B")).isNull();
    assertThat(cache.containsKey("b")).isFalse();
    assertThat(backend.calls).isEmpty();
  }

  @Test
  void aHalfRefusedPutAllCachesJustTheAcceptedPartAndLeavesTheCallersMapAlone() {
    var cache = holding(wired());
    refuse("b");
    Map<String, String> given = Map.of("a", "A", "b", "B", "c", "C");
    Map<String, String> mutable = new HashMap<>(given);
    assertThatThrownBy(() -> cache.putAll(given)).isInstanceOf(CacheWriterException.class);
    assertThat(listener.events).containsExactlyInAnyOrder("CREATED a=A", "CREATED c=C");
    assertThatThrownBy(() -> cache.putAll(mutable)).isInstanceOf(CacheWriterException.class);
    assertThat(mutable).isEqualTo(given);
    assertThat(contentsOf(cache)).isEqualTo(backend.rows).containsOnlyKeys("a", "c");
    assertThat(backend.calls).containsExactly("writeAll [a, b, c]", "writeAll [a, b, c]");
  }

  @Test
  void aHalfRefusedRemoveAllKeepsJustTheRefusedPartAndLeavesTheCallersSetAlone() {
    var cache = holding(wired(), "a", "b", "c", "d");
    refuse("b");
    Set<String> given = new HashSet<>(Set.of("a", "b"));
    assertThatThrownBy(() -> cache.removeAll(given)).isInstanceOf(CacheWriterException.class);
    assertThat(given).containsOnly("a", "b");
    assertThat(cache.keys()).containsOnly("b", "c", "d");
    assertThatThrownBy(cache::removeAll).isInstanceOf(CacheWriterException.class);
    assertThat(contentsOf(cache)).isEqualTo(backend.rows).containsOnlyKeys("b");
    assertThat(cache.stats().removals()).isEqualTo(3);
  }

  @Test
  void invokeAllReportsARefusalForItsKeyOnly() {
    var cache = holding(wired());
    refuse("b");
    var results =
        cache.invokeAll(
            Set.of("a", "b", "c"),
            (entry, arguments) -> {
              entry.setValue("new");
              return "done";
            });
    assertThat(results.get("c").get()).isEqualTo("done");
    assertThatThrownBy(results.get("b")::get)
        .isInstanceOf(EntryProcessorException.class)
        .hasCauseInstanceOf(CacheWriterException.class);
    assertThat(contentsOf(cache)).isEqualTo(backend.rows).containsOnlyKeys("a", "c");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anEntryThatCannotBeStoredDoesNotStopTheRestOfAPutAll(boolean writeThrough) {
    var cache =
        holding(
            wired()
                .setWriteThrough(writeThrough)
                .setWeigher((key, value) -> Long.parseLong(value)));
    assertThatThrownBy(() -> cache.putAll(new TreeMap<>(Map.of("a", "1", "b", "-1", "c", "1"))))
        .isInstanceOf(IllegalArgumentException.class);
    assertThat(cache.keys()).containsExactly("a", "c");
    assertThat(backend.rows).isEqualTo(writeThrough ? contentsOf(cache) : Map.of());
  }

  @Each.WriteOrRemoval
  void aSecondWriteReachesTheWriterOnlyOnceTheFirstIsCommitted(Write first) {
    var cache = readyFor(first, wired());
    Gate gate = threads.gate();
    backend.onWrite = key -> gate.pass();
    threads.run(() -> first.apply(cache, "a", "B"));
    gate.awaitArrival();
    var second = threads.run(() -> cache.putAll(Map.of("a", "C"))).waiting();
    assertThat(backend.calls).hasSize(1);
    gate.open();
    second.result();
    assertThat(contentsOf(cache)).isEqualTo(backend.rows).isEqualTo(Map.of("a", "C"));
  }

  @Test
  void racingSingleAndBulkWritesLeaveCacheAndStoreEqual() {
    var cache = holding(wired().setReadThrough(false));
    List<Write> writes = Stream.of(Write.values()).filter(write -> !write.loads()).toList();
    backend.onWrite = key -> Threads.giveWay();
    for (int round = 0; round < 10; round++) {
      int firstSeed = 4 * round;
      threads.race(
          4,
          number -> {
            Random random = new Random(firstSeed + number);
            for (int step = 0; step < 10; step++) {
              String value = number + "." + step;
              Map<String, String> batch = new LinkedHashMap<>();
              random.ints(3, 0, 4).forEach(key -> batch.put("k" + key, value));
              cache.putAll(batch);
              anyOf(writes, random).apply(cache, "k" + step % 4, value + "!");
            }
          });
      assertThat(contentsOf(cache)).isEqualTo(backend.rows);
    }
  }

  private void refuse(String key) {
    backend.onWrite = at(key, () -> throwing(new IOException("refused")).accept(key));
  }

  private static Map<String, String> contentsOf(LruJCache<String, String> cache) {
    return cache.entries().stream().collect(toMap(LruEntry::key, LruEntry::value));
  }
}
