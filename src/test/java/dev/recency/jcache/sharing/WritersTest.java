package dev.recency.jcache.sharing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import dev.recency.jcache.sharing.Cluster.Node;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import javax.cache.CacheException;
import javax.cache.integration.CacheWriterException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class WritersTest {
  @RegisterExtension final Cluster cluster = new Cluster();
  private final Database database = new Database();
  private final Node a = cluster.node(database::attachTo);
  private final Node b = cluster.node(database::attachTo);

  @ParameterizedTest
  @EnumSource
  void aWriteThatFirstLosesARaceReachesOneWriterAndEachListenerOnce(Write write) {
    a.cache().put("k", "old");
    List<String> heard = b.listen();
    a.port().beforeAnswering("getAll", () -> b.cache().put("k", "old"));
    database.calls.clear();

    write.on(a);

    assertThat(database.calls).hasSize(2);
    assertThat(heard).hasSize(2);
    assertThat(b.cache().peek("k")).isEqualTo(write.leaves).isEqualTo(database.rows.get("k"));
  }

  @Test
  void theWriterHearsNothingOfAConditionThatARaceMadeFalse() {
    a.port().beforeAnswering("getAll", () -> b.cache().put("k", "b"));

    assertThat(a.cache().putIfAbsent("k", "a")).isFalse();

    assertThat(database.rows).containsExactly(entry("k", "b"));
  }

  @ParameterizedTest
  @EnumSource
  void aWriteThatTheWriterRefusesChangesNothingAndHoldsNobodyUp(Write write) {
    a.cache().put("k", "old");
    List<String> heard = b.listen();
    database.refusedKey = "k";

    assertThatThrownBy(() -> write.on(a)).isInstanceOf(CacheWriterException.class);

    assertThat(a.cache().get("k")).isEqualTo("old").isEqualTo(b.cache().get("k"));
    assertThat(heard).isEmpty();
    database.refusedKey = null;
    assertThat(b.cache().replace("k", "old", "next")).isTrue();
  }

  @Test
  void aBulkWriteKeepsJustWhatTheWriterAccepted() {
    database.refusedKey = "y";

    assertThatThrownBy(() -> a.cache().putAll(new TreeMap<>(Map.of("x", 1, "y", 2))))
        .isInstanceOf(CacheWriterException.class);

    assertThat(cluster.server.addresses(Cluster.NAME)).containsExactly("s:x");
    assertThat(b.cache().peek("x")).isEqualTo(1);
  }

  @Test
  void whileOneNodesWriterRunsAnotherReadsTheOldValueAndWaitsToWrite() {
    a.cache().put("k", "old");
    AtomicReference<CompletableFuture<Object>> second = new AtomicReference<>();
    database.beforeAnswering(
        () -> {
          assertThat(b.cache().get("k")).isEqualTo("old");
          CompletableFuture<Void> hasMetLease = new CompletableFuture<>();
          b.port().beforeAnswering("getAll", () -> hasMetLease.complete(null));
          second.set(CompletableFuture.supplyAsync(() -> b.cache().getAndPut("k", "b")));
          hasMetLease.join();
        });

    a.cache().put("k", "a");

    assertThat(second.get().join()).isEqualTo("a");
    assertThat(a.cache().peek("k")).isEqualTo("b").isEqualTo(database.rows.get("k"));
  }

  @Test
  void aWriterThatOutlastsItsLeaseLeavesTheKeyToBeLoadedAgain() {
    database.beforeAnswering(
        () -> {
          cluster.clock.advance(Duration.ofMinutes(1));
          b.cache().put("k", "b");
          database.rows.put("k", "a");
        });

    a.cache().put("k", "a");

    assertThat(b.cache().peek("k")).isNull();
    assertThat(b.cache().get("k")).isEqualTo("a");
  }

  @Test
  void theValueFromBeforeIsDroppedIfTheEngineFailsAfterTheWriter() {
    a.cache().put("k", "old");
    database.beforeAnswering(() -> a.port().isDown = true);

    assertThatThrownBy(() -> a.cache().put("k", "new")).isInstanceOf(CacheException.class);
    a.port().isDown = false;

    cluster.afterUpkeep(() -> assertThat(b.cache().get("k")).isEqualTo("new"));
  }

  @Test
  void racingBulkWritesInOppositeOrdersLeaveCacheAndStoreEqual() {
    Stream.of(a, b)
        .map(
            node ->
                CompletableFuture.runAsync(
                    () -> {
                      for (int round = 0; round < 10; round++) {
                        var batch = new TreeMap<>(Map.of(1, node.port().uri, 2, node.port().uri));
                        node.cache().putAll(node.equals(a) ? batch : batch.descendingMap());
                      }
                    },
                    task -> new Thread(task).start()))
        .toList()
        .forEach(CompletableFuture::join);

    assertThat(database.calls).hasSize(40);
    assertThat(a.cache().getAll(Set.of(1, 2))).isEqualTo(database.rows);
    assertThat(b.cache().getAll(Set.of(1, 2))).isEqualTo(database.rows);
  }
}
