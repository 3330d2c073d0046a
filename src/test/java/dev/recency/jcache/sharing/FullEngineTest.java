package dev.recency.jcache.sharing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.recency.jcache.sharing.Cluster.Node;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A refusal is no outage, and freeing room needs no room. */
class FullEngineTest {
  @RegisterExtension final Cluster cluster = new Cluster();
  private final Database database = new Database();
  private final Node a = cluster.node();
  private final Node b = cluster.node(settings -> settings.setMaxStaleness(Duration.ofDays(1)));

  private void fillWithK() {
    b.cache().put("k", "old");
    cluster.server.isFull = true;
  }

  @ParameterizedTest
  @EnumSource
  void aWriteIsRefusedAndARemovalWorksAndIsHeardOnce(Write write) {
    List<List<String>> heard = List.of(a.listen(), b.listen());
    fillWithK();
    heard.forEach(List::clear);

    if (write.leaves == null) {
      write.on(a);
      assertThat(heard).containsOnly(List.of("REMOVED k old>old"));
    } else {
      assertThatThrownBy(() -> write.on(a)).hasMessageContainingAll("'books'", "no room", "full");
    }

    assertThat(List.of(a, b))
        .extracting(node -> node.cache().get("k"))
        .containsOnly(write.leaves == null ? null : "old");
    assertThat(a.port().registrations).hasValue(1);
  }

  @Test
  void clearReachesTheOtherNodeThoughNoSignalFitsAndANewNodeCanJoin() {
    fillWithK();

    a.cache().clear();

    cluster.afterUpkeep(() -> assertThat(b.cache().get("k")).isNull());
    assertThat(cluster.node().cache().get("k")).isNull();
    cluster.server.isFull = false;
    cluster.afterUpkeep(
        () -> assertThat(cluster.server.cache(Cluster.NAME).get("signal")).isNotNull());
  }

  @Test
  void expiryFreesRoomAndIsHeardOnce() {
    a.cache().put("k", "v", Duration.ofSeconds(1));
    List<List<String>> heard = List.of(a.listen(), b.listen());
    cluster.server.isFull = true;

    cluster.afterUpkeep(() -> assertThat(heard).containsOnly(List.of("EXPIRED k v>v")));
    assertThat(cluster.server.addresses(Cluster.NAME)).isEmpty();
  }

  @Test
  void hitsDoNotKeepAskingToProlongALife() {
    Node sliding = cluster.node(settings -> settings.setExpireAfterAccess(Duration.ofSeconds(8)));
    sliding.cache().put("k", "v");
    cluster.server.isFull = true;
    cluster.clock.advance(Duration.ofSeconds(4));
    sliding.port().calls.clear();

    IntStream.range(0, 100).forEach(i -> assertThat(sliding.cache().get("k")).isEqualTo("v"));

    assertThat(sliding.port().calls).hasSizeLessThan(5);
  }

  @Test
  void aMissIsLoadedAndNotKept() {
    Node through = cluster.node(database::attachTo);
    database.rows.put("x", "loaded");
    fillWithK();

    assertThat(through.cache().get("x")).isEqualTo("loaded");
    assertThat(through.cache().getAll(Set.of("x", "k"))).hasSize(2);
    assertThat(through.cache().<Object>invoke("x", (entry, arguments) -> entry.getValue()))
        .isEqualTo("loaded");
    assertThat(through.cache().containsKey("x")).isFalse();
  }

  @ParameterizedTest
  @EnumSource
  void theWriterHearsOfARemovalAndOfNoRefusedWrite(Write write) {
    Node through = cluster.node(database::attachTo);
    database.rows.put("k", "old");
    fillWithK();

    Throwable thrown = catchThrowable(() -> write.on(through));

    assertThat(thrown == null).isEqualTo(write.leaves == null);
    assertThat(b.cache().peek("k"))
        .isEqualTo(database.rows.get("k"))
        .isEqualTo(write.leaves == null ? null : "old");
  }

  @Test
  void anEngineThatFillsUpWhileTheWriterRunsIsLeftWithoutTheEntry() {
    Node through = cluster.node(database::attachTo);
    b.cache().put("k", "old");
    through.port().beforeAnswering("replace", () -> cluster.server.isFull = true);

    through.cache().put("k", "new");

    assertThat(database.rows).containsEntry("k", "new");
    assertThat(b.cache().get("k")).isNull();
  }
}
