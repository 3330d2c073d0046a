package dev.recency.jcache.sharing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.recency.jcache.sharing.Cluster.Node;
import dev.recency.jcache.sharing.FakeEngine.Events;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import javax.cache.CacheException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An engine's client may send a write twice, and may read from a replica. */
@Tag("slow")
class ResendTest {
  @RegisterExtension final Cluster cluster = new Cluster();
  private final Node a = cluster.node();
  private final Node b = cluster.node();

  private void stall() {
    cluster.clock.advance(Duration.ofSeconds(4));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 50})
  void anIncrementCountsOnceHoweverManyFollowBeforeItIsRepeated(int others) {
    b.cache().put("k", 0);
    a.port().beforeRepeating =
        () -> {
          stall();
          IntStream.range(0, others).forEach(i -> increment(b));
        };

    increment(a);

    assertThat(a.cache().get("k")).isEqualTo(others + 1);
  }

  @Test
  void soDoesACreation() {
    a.port()
        .beforeAnswering(
            "putIfAbsent",
            () ->
                a.port().beforeRepeating =
                    () -> {
                      stall();
                      increment(b);
                    });

    assertThat(a.cache().putIfAbsent("k", 1)).isTrue();
    assertThat(a.cache().get("k")).isEqualTo(2);
  }

  @Test
  void aRepeatedCreationDoesNotUndoARemoval() {
    a.port().events = Events.LOST;
    a.port().beforeAnswering("putIfAbsent", () -> a.port().beforeRepeating = this::stallAndRemove);

    assertThatThrownBy(() -> a.cache().put("k", 1)).hasMessageContaining("cannot tell whether");
    assertThat(b.cache().get("k")).isNull();
  }

  @Test
  void inBulkItMayButThenThrows() {
    a.port().beforeRepeating = this::stallAndRemove;

    assertThatThrownBy(() -> a.cache().putAll(Map.of("k", 1)))
        .hasMessageContaining("cannot tell whether");
  }

  private void stallAndRemove() {
    stall();
    assertThat(b.cache().remove("k")).isTrue();
  }

  @Test
  void aRemovalThatTimesOutAfterItWasMadeIsReportedOnce() {
    a.cache().put("k", "v");
    List<String> heard = a.listen();
    a.port()
        .beforeAnswering(
            "replace",
            () -> {
              stall();
              throw new IllegalStateException("timed out");
            });

    assertThat(a.cache().getAndRemove("k")).isEqualTo("v");
    assertThat(heard).containsExactly("REMOVED k v>v");
  }

  @Test
  void aRaceThatIsReallyLostIsRunAgainHoweverLateTheAnswer() {
    b.cache().put("k", 0);
    a.port().beforeAnswering("getAll", () -> IntStream.range(0, 50).forEach(i -> increment(b)));
    a.port().beforeAnswering("replace", this::stall);

    increment(a);

    assertThat(b.cache().get("k")).isEqualTo(51);
  }

  @ParameterizedTest
  @EnumSource
  void aWriteWhoseTrailIsLostThrowsRatherThanHappenTwice(Write write) {
    a.cache().put("k", "old");
    a.port().beforeRepeating =
        () -> {
          stall();
          b.cache().clear();
          b.cache().put("k", "later");
        };

    assertThatThrownBy(() -> write.on(a))
        .isInstanceOf(CacheException.class)
        .hasMessageContaining("cannot tell whether");
    assertThat(a.cache().get("k")).isEqualTo("later");
  }

  @Test
  void aTrailNamesEachNodeOnceAndStaysShort() {
    IntStream.range(0, 40).forEach(i -> increment(i % 2 == 0 ? a : b));
    assertThat(stamp().split("/", -1)).hasSize(3);

    IntStream.range(0, 30).forEach(i -> increment(cluster.node()));
    assertThat(stamp()).hasSizeLessThan(250);
  }

  @Test
  void aWriteThatOnlyEverReadsTheOldValueBacksOffAndGivesUp() {
    a.cache().put("k", 1);
    a.port().oldAnswer = cluster.server.cache(Cluster.NAME).getAll(Set.of("s:k"));
    b.cache().put("k", 2);
    a.port().calls.clear();

    assertThatThrownBy(() -> a.cache().put("k", 3)).hasMessageContaining("replica");
    assertThat(a.port().calls).filteredOn("replace"::equals).hasSizeLessThan(20);
  }

  @Test
  void soDoesOneThatLosesEveryRace() {
    b.cache().put("k", 0);

    assertThatThrownBy(
            () ->
                a.cache()
                    .invoke(
                        "k",
                        (entry, arguments) -> {
                          increment(b);
                          entry.setValue(-1);
                          return null;
                        }))
        .hasMessageContaining("200 times");
    assertThat(a.cache().get("k")).isEqualTo(200);
  }

  private String stamp() {
    return Envelope.parse("", cluster.server.cache(Cluster.NAME).get("s:k")).stamp();
  }

  private static void increment(Node node) {
    node.cache()
        .invoke(
            "k",
            (entry, arguments) -> {
              entry.setValue(entry.exists() ? (Integer) entry.getValue() + 1 : 1);
              return null;
            });
  }
}
