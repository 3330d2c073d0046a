package dev.recency.jcache.sharing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.recency.core.keys.Awaited;
import dev.recency.jcache.sharing.Cluster.Node;
import dev.recency.jcache.sharing.FakeEngine.Events;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import javax.cache.integration.CacheLoaderException;
import javax.cache.integration.CompletionListenerFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class LoadsTest {
  @RegisterExtension final Cluster cluster = new Cluster();
  private final Database database = new Database();
  private final Node a = cluster.node(database::attachTo);
  private final Node b = cluster.node(database::attachTo);

  @Test
  void whatOneNodeLoadsServesAllAndIsNoPut() {
    database.rows.put("k", "v");
    List<String> heardByA = a.listen();
    List<String> heardByB = b.listen();

    assertThat(a.cache().get("k")).isEqualTo("v");
    assertThat(b.cache().get("k")).isEqualTo("v");

    assertThat(database.calls).containsExactly("load k");
    assertThat(heardByA).containsExactly("CREATED k null>v").isEqualTo(heardByB);
    var stats = a.cache().stats();
    assertThat(List.of(stats.misses(), stats.loads(), stats.puts())).containsExactly(1L, 1L, 0L);
  }

  @Test
  void threadsOfOneNodeShareOneLoad() {
    database.rows.put("k", "v");
    CompletableFuture<Object> second = new CompletableFuture<>();
    Thread thread = new Thread(() -> second.complete(a.cache().get("k")));
    database.beforeAnswering(
        () -> {
          thread.start();
          await().until(() -> LockSupport.getBlocker(thread) instanceof Awaited);
        });

    assertThat(a.cache().get("k")).isEqualTo("v").isEqualTo(second.join());
    assertThat(database.calls).containsExactly("load k");
  }

  @ParameterizedTest
  @EnumSource(names = {"PUT", "PUT_ALL", "INVOKE", "REMOVE", "REMOVE_KEYS", "REMOVE_ALL"})
  void aWriteOnAnotherNodeWinsOverALoadEvenUnheard(Write write) {
    database.rows.put("k", "old");
    a.port().events = Events.LOST;
    database.beforeAnswering(() -> write.on(b));

    assertThat(a.cache().get("k")).isEqualTo("old");

    assertThat(a.cache().peek("k")).isEqualTo(write.leaves).isEqualTo(b.cache().peek("k"));
  }

  @Test
  void aClearOnAnotherNodeWinsOverALoad() {
    database.rows.put("k", "old");
    database.beforeAnswering(b.cache()::clear);

    a.cache().get("k");

    assertThat(a.cache().containsKey("k")).isFalse();
  }

  @Test
  void aReadAfterTheNodesOwnRemovalJoinsNoEarlierLoad() {
    database.rows.put("k", "old");
    database.beforeAnswering(
        () -> {
          a.cache().remove("k");
          assertThat(a.cache().get("k")).isNull();
        });

    assertThat(a.cache().get("k")).isEqualTo("old");
  }

  @Test
  void aNullOrAFailureLeavesNothingInTheEngine() {
    database.refusedKey = "refused";

    assertThat(a.cache().get("absent")).isNull();
    assertThatThrownBy(() -> a.cache().get("refused")).isInstanceOf(CacheLoaderException.class);

    assertThat(cluster.server.addresses(Cluster.NAME)).isEmpty();
  }

  @Test
  void getAllSendsWhatTheEngineLacksToOneLoadAll() {
    b.cache().put("x", 1);
    database.rows.putAll(Map.of("y", 2, "z", 3));
    database.calls.clear();

    assertThat(a.cache().getAll(new TreeSet<>(Set.of("x", "y", "z")))).isEqualTo(database.rows);

    assertThat(database.calls).containsExactly("loadAll [y, z]");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void loadAllReplacesOnlyIfAsked(boolean replace) throws Exception {
    b.cache().put("k", "old");
    database.rows.put("k", "new");
    var done = new CompletionListenerFuture();

    a.cache().loadAll(Set.of("k"), replace, done);
    done.get();

    assertThat(b.cache().get("k")).isEqualTo(replace ? "new" : "old");
  }

  @Test
  void aProcessorReadsThrough() {
    database.rows.put("k", "v");

    Object read = a.cache().invoke("k", (entry, arguments) -> entry.getValue());

    assertThat(read).isEqualTo("v").isEqualTo(b.cache().peek("k"));
    assertThat(database.calls).containsExactly("load k");
  }

  @Test
  void aReadOfAnOldEntryRefreshesItForAllNodes() {
    Node refreshing =
        cluster.node(
            settings -> database.attachTo(settings.setRefreshAfter(Duration.ofMinutes(1))));
    refreshing.cache().putAll(Map.of("k", "old", "gone", "old"));
    database.rows.put("k", "new");
    database.rows.remove("gone");
    cluster.clock.advance(Duration.ofSeconds(59));
    refreshing.cache().get("k");
    assertThat(b.cache().get("k")).isEqualTo("old");

    cluster.clock.advance(Duration.ofSeconds(1));

    assertThat(refreshing.cache().get("k")).isEqualTo("old");
    assertThat(refreshing.cache().get("gone")).isEqualTo("old");
    assertThat(b.cache().get("k")).isEqualTo("new");
    assertThat(b.cache().containsKey("gone")).isFalse();
  }

  @Test
  void aWaiterLoadsForItselfIfTheLoaderIsCancelled() {
    database.rows.put("k", "v");
    CompletableFuture<Object> second = new CompletableFuture<>();
    Thread thread = new Thread(() -> second.complete(a.cache().get("k")));
    database.beforeAnswering(
        () -> {
          thread.start();
          await().until(() -> LockSupport.getBlocker(thread) instanceof Awaited);
          throw new CancellationException();
        });

    assertThatThrownBy(() -> a.cache().get("k")).hasCauseInstanceOf(CancellationException.class);
    assertThat(second).succeedsWithin(Duration.ofMinutes(1)).isEqualTo("v");
  }

  @Test
  void theRemovalListenerHearsOfARefreshThatAnotherNodeOvertakes() {
    List<Object> left = new ArrayList<>();
    Node refreshing =
        cluster.node(
            settings -> {
              database.attachTo(settings);
              settings.setRefreshAfter(Duration.ofSeconds(1));
              settings.setRemovalListener((key, value, cause) -> left.add(value));
            });
    refreshing.cache().put("k", "old");
    database.rows.put("k", "refreshed");
    cluster.clock.advance(Duration.ofSeconds(2));
    database.beforeAnswering(() -> b.cache().put("k", "new"));

    refreshing.cache().get("k");

    assertThat(left).containsExactlyInAnyOrder("old", "refreshed");
  }
}
