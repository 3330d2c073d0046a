package dev.recency.jcache.sharing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.recency.Eviction;
import dev.recency.jcache.sharing.Cluster.Node;
import dev.recency.jcache.sharing.FakeEngine.Events;
import dev.recency.testing.Policies;
import dev.recency.testing.Workloads;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Tag(Policies.BOTH)
class CopiesTest {
  @RegisterExtension final Cluster cluster = new Cluster();
  private final Node a = cluster.node();
  private final Node b = cluster.node(settings -> settings.setCapacity(2));

  @Test
  void aNodeAsksTheEngineOnceAndThenHitsItsCopy() {
    a.cache().put("k", "v");
    a.port().calls.clear();

    for (int i = 0; i < 3; i++) {
      assertThat(a.cache().get("k")).isEqualTo("v");
      assertThat(b.cache().get("k")).isEqualTo("v");
    }

    assertThat(a.port().calls).isEmpty();
    assertThat(b.port().calls).containsOnlyOnce("getAll");
  }

  @ParameterizedTest
  @EnumSource
  void aWriteShowsOnItsOwnNodeWithoutEventsAndOnAnotherWithThem(Write write) {
    a.cache().put("k", "old");
    b.cache().get("k");
    a.port().events = Events.LOST;

    write.on(a);

    assertThat(a.cache().get("k")).isEqualTo(write.leaves);
    assertThat(b.cache().get("k")).isEqualTo(write.leaves);
    assertThat(cluster.server.addresses(Cluster.NAME)).hasSize(write.leaves == null ? 0 : 1);
  }

  @ParameterizedTest
  @EnumSource
  void aReadThatAnInvalidationOvertakesKeepsNothing(Write write) {
    a.cache().put("k", "old");
    b.port().beforeAnswering("getAll", () -> write.on(a));

    assertThat(b.cache().get("k")).isEqualTo("old");
    assertThat(b.cache().get("k")).isEqualTo(write.leaves);
  }

  @ParameterizedTest
  @EnumSource
  void aWriteThatAnInvalidationOvertakesKeepsNothing(Write write) {
    b.port().beforeAnswering("replace", () -> write.on(a));

    b.cache().put("k", "old");

    assertThat(b.cache().get("k")).isEqualTo(write.leaves);
  }

  @Test
  void adaptiveEvictionKeepsTheCopiesOfALoop() {
    Node c = cluster.node(settings -> settings.setCapacity(100).setEviction(Eviction.ADAPTIVE));
    IntStream.range(0, 150).forEach(key -> a.cache().put("" + key, key));
    Arrays.stream(Workloads.loop(3_000, 150)).forEach(key -> c.cache().get("" + key));
    c.port().calls.clear();

    IntStream.range(0, 150).forEach(key -> assertThat(c.cache().get("" + key)).isEqualTo(key));

    assertThat(c.port().calls).filteredOn("getAll"::equals).hasSizeBetween(50, 80);
  }

  @Test
  void clearReachesCopiesAndReadsThatAreUnderWay() {
    a.cache().putAll(Map.of("copied", 1, "being read", 2));
    b.cache().get("copied");
    List<String> heard = b.listen();
    b.port().beforeAnswering("getAll", a.cache()::clear);

    b.cache().get("being read");

    assertThat(b.cache().getAll(Set.of("copied", "being read"))).isEmpty();
    assertThat(a.cache().size()).isZero();
    assertThat(heard).isEmpty();
  }

  @Test
  void withoutEventsACopyEndsAtMaxStalenessCountedFromTheQuestion() {
    a.cache().put("k", "old");
    b.port().events = Events.LOST;
    b.port().beforeAnswering("getAll", () -> cluster.clock.advance(Duration.ofSeconds(4)));
    b.cache().get("k");
    a.cache().put("k", "new");

    cluster.clock.advance(Duration.ofMillis(5999));
    assertThat(b.cache().get("k")).isEqualTo("old");
    cluster.clock.advance(Duration.ofMillis(1));
    assertThat(b.cache().get("k")).isEqualTo("new");
  }

  @Test
  void aFailedConditionCorrectsTheCopyThatMisledTheCaller() {
    b.cache().put("k", "old");
    b.port().events = Events.LOST;
    a.cache().put("k", "new");

    assertThat(b.cache().replace("k", "old", "mine")).isFalse();
    assertThat(b.cache().get("k")).isEqualTo("new");
  }

  @ParameterizedTest
  @EnumSource(names = {"PUT", "REMOVE", "REMOVE_ALL"})
  void aWriteReachesTheCopyOfAnEntryThatTheEngineHasEvicted(Write write) {
    b.cache().put("k", "old");
    a.port().events = Events.LOST;
    b.port().events = Events.LOST;
    cluster.server.evictEntries(Cluster.NAME);
    b.port().events = Events.DELIVERED;

    write.on(a);

    assertThat(b.cache().get("k")).isEqualTo(write.leaves);
  }

  @Test
  void aRemovalMadeInTheEngineItselfDropsTheCopies() {
    a.cache().put("k", "v");

    cluster.server.cache(Cluster.NAME).remove("s:k");

    assertThat(a.cache().get("k")).isNull();
  }

  @Test
  void aLocalEvictionGoesInLruOrderAndIsNoRemoval() {
    List<String> heard = b.listen();
    b.cache().put("x", 1);
    b.cache().put("y", 2);
    b.cache().get("x");
    b.cache().put("z", 3);

    assertThat(b.cache().keys()).containsExactly("x", "z");
    assertThat(b.cache().pollEldest().orElseThrow().value()).isEqualTo(1);
    assertThat(b.cache().resize(0)).isEqualTo(1);

    assertThat(b.cache().stats().evictions()).isEqualTo(3);
    assertThat(heard).hasSize(3).allMatch(event -> event.startsWith("CREATED"));
    assertThat(b.cache().getAll(Set.of("x", "y", "z"))).hasSize(3);
  }

  @Test
  void lookingSeesTheWholeCacheAndCopiesNothing() {
    a.cache().put("k", "v");

    assertThat(b.cache().containsKey("k")).isTrue();
    assertThat(b.cache().peek("k")).isEqualTo("v");
    assertThat(b.cache()).extracting(Object::toString).containsExactly("k:v");
    assertThat(b.cache().size()).isZero();
  }

  @Test
  void hibernatesTimestampsAreAlwaysReadFromTheEngine() {
    Node writer = cluster.node("app.default-update-timestamps-region", settings -> {});
    Node reader = cluster.node("app.default-update-timestamps-region", settings -> {});
    reader.port().events = Events.LOST;
    reader.cache().put("table", 1L);
    reader.cache().get("table");

    writer.cache().put("table", 2L);

    assertThat(reader.cache().get("table")).isEqualTo(2L);
  }

  @Test
  void changingAValueAfterAWriteOrAReadChangesNoCopy() {
    List<String> value = new ArrayList<>(List.of("x"));
    a.cache().put("k", value);
    value.clear();
    ((List<?>) b.cache().get("k")).clear();

    assertThat(a.cache().get("k")).isEqualTo(List.of("x"));
    assertThat(b.cache().get("k")).isEqualTo(List.of("x"));
  }

  @Test
  void byReferenceANodeGetsItsOwnObjectBackButAProcessorGetsTheEnginesValue() {
    Node own = cluster.node(settings -> settings.setStoreByValue(false));
    List<String> value = new ArrayList<>(List.of("x"));
    own.cache().put("k", value);

    Object processed = own.cache().invoke("k", (entry, arguments) -> entry.getValue());

    assertThat(processed).isEqualTo(value).isNotSameAs(value);
    assertThat(own.cache().get("k")).isSameAs(value);
    assertThat(own.cache().getAndRemove("k")).isSameAs(value);
  }

  @Test
  void copiesAreBoundByWeightAndARefusedWeightWritesNothing() {
    Node weighed =
        cluster.node(
            settings -> settings.setMaxWeight(10).setWeigher((key, value) -> (Integer) value));
    weighed.cache().put("x", 6);
    weighed.cache().put("y", 7);

    assertThatThrownBy(() -> weighed.cache().put("z", -1))
        .isInstanceOf(IllegalArgumentException.class);

    assertThat(weighed.cache().weight()).isEqualTo(7);
    assertThat(a.cache().getAll(Set.of("x", "y", "z"))).containsOnlyKeys("x", "y");
  }
}
