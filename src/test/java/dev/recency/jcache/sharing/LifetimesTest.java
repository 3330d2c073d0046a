package dev.recency.jcache.sharing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.core.StoreSpec;
import dev.recency.jcache.sharing.Cluster.Node;
import dev.recency.jcache.sharing.FakeEngine.Events;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import javax.cache.expiry.CreatedExpiryPolicy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class LifetimesTest {
  private static final Duration HOUR = Duration.ofHours(1);

  @RegisterExtension final Cluster cluster = new Cluster();

  @Test
  void aCopyNeverOutlivesItsEntryThoughItsNodeHasNoLifetimesAndNoEvents() {
    Node a = cluster.node(settings -> settings.setExpireAfterWrite(HOUR));
    Node b = cluster.node(settings -> settings.setMaxStaleness(Duration.ofDays(1)));
    b.port().events = Events.LOST;
    a.cache().put("k", "v");
    a.cache().put("own", "v", Duration.ofHours(2));

    advanceMinutes(59);
    assertThat(b.cache().getAll(Set.of("k", "own"))).hasSize(2);
    advanceMinutes(2);
    assertThat(b.cache().getAll(Set.of("k", "own"))).containsOnlyKeys("own");
    advanceMinutes(60);
    assertThat(b.cache().containsKey("own")).isFalse();
    assertThat(b.cache()).isEmpty();
  }

  @Test
  void anUpdateOnAnotherNodeKeepsTheDeadlineOfCreation() {
    var policy = CreatedExpiryPolicy.factoryOf(javax.cache.expiry.Duration.ONE_HOUR);
    Node a = cluster.node(settings -> settings.setExpiryPolicyFactory(policy));
    Node b = cluster.node(settings -> settings.setExpiryPolicyFactory(policy));
    a.cache().put("k", 1);
    advanceMinutes(50);
    b.cache().put("k", 2);
    advanceMinutes(11);

    assertThat(a.cache().get("k")).isNull();
    assertThat(b.cache().putIfAbsent("k", 3)).isTrue();
  }

  @Test
  void anIdleEntryLeavesTheEngineAndEachNodeHearsItExpireOnce() {
    Node a = cluster.restedNode();
    Node b = cluster.node();
    a.cache().put("k", "v", HOUR);
    a.cache().put("later", "v", Duration.ofDays(1));
    List<String> heardByA = a.listen();
    List<String> heardByB = b.listen();

    advanceMinutes(61);

    cluster.afterUpkeep(
        () -> {
          assertThat(cluster.server.addresses(Cluster.NAME)).containsOnly("s:later");
          assertThat(heardByA).containsExactly("EXPIRED k v>v").isEqualTo(heardByB);
        });
    assertThat(a.cache().stats().expirations() + b.cache().stats().expirations()).isEqualTo(1);
    assertThat(a.port().walks).hasValue(1);
  }

  @Test
  void anEntryLeavesTheEngineThoughTheNodeThatWroteItHasGone() {
    Node gone = cluster.node();
    Node staying = cluster.node();
    gone.cache().put("k", "v", HOUR);
    gone.cache().close();
    List<String> heard = staying.listen();

    advanceMinutes(61);

    cluster.afterUpkeep(() -> assertThat(heard).containsExactly("EXPIRED k v>v"));
    assertThat(cluster.server.addresses(Cluster.NAME)).isEmpty();
  }

  @Test
  void anEntryLeavesTheEngineThoughNewsOfEarlierWritesComesAfterIt() {
    Node gone = cluster.node();
    Node staying = cluster.node();
    staying.port().events = Events.HELD;
    gone.cache().put("k", "for ever");
    gone.cache().remove("k");
    gone.cache().close();
    staying.cache().put("k", "v", HOUR);
    staying.port().releaseEvents();

    advanceMinutes(61);

    cluster.afterUpkeep(() -> assertThat(cluster.server.addresses(Cluster.NAME)).isEmpty());
  }

  @Test
  void anEntryWhoseDeadlineWasPutOffLeavesTheEngineAtTheNewOne() {
    Node a = cluster.restedNode();
    a.cache().put("k", "v", HOUR);
    a.cache().put("k", "v", Duration.ofHours(2));
    a.port().calls.clear();

    advanceMinutes(61);
    cluster.afterUpkeep(() -> assertThat(a.port().calls).containsExactly("getAll"));
    advanceMinutes(60);

    cluster.afterUpkeep(() -> assertThat(cluster.server.addresses(Cluster.NAME)).isEmpty());
  }

  @Test
  void aDeadlineThatTheScheduleHasNoRoomForIsLeftToAWalk() {
    StoreSpec<Integer, Object> spec = new StoreSpec<>();
    spec.clock = cluster.clock;
    Clocks clocks = new Clocks(cluster.clock);
    ExpirySchedule<Integer> schedule = new ExpirySchedule<>(spec, clocks);
    advanceMinutes(1);
    assertThat(schedule.takeWalk()).as("at the start").isTrue();
    schedule.expect(-1, clocks.wall() + HOUR.toMillis());
    IntStream.range(0, 10_000).forEach(key -> schedule.expect(key, Long.MAX_VALUE - 1));
    assertThat(schedule.takeWalk()).isFalse();

    advanceMinutes(60);

    assertThat(schedule.takeDueKeys(1)).isEmpty();
    assertThat(schedule.takeWalk()).isTrue();
    schedule.close();
  }

  @Test
  void theNodeWhoseClockIsAheadEndsAnEntryForAll() {
    Node ahead = cluster.node();
    advanceMinutes(10);
    Node behind = cluster.node(); // an injected clock starts at the real time
    behind.cache().put("k", "v", HOUR);

    advanceMinutes(49);
    assertThat(ahead.cache().get("k")).isEqualTo("v");
    advanceMinutes(2);
    assertThat(ahead.cache().putIfAbsent("k", "next")).isTrue();
    assertThat(behind.cache().get("k")).isEqualTo("next");
  }

  @Test
  void aNodeThatStartsRemovesWhatExpiredWhileNoneRan() {
    Node gone = cluster.node(settings -> settings.setExpireAfterWrite(HOUR));
    gone.cache().put("k", "v");
    gone.cache().close();
    cluster.server.cache(Cluster.NAME).put("s:foreign", "recency/2 something new");

    cluster.node(settings -> settings.setExpireAfterWrite(HOUR));
    advanceMinutes(61);

    cluster.afterUpkeep(
        () -> assertThat(cluster.server.addresses(Cluster.NAME)).containsExactly("s:foreign"));
  }

  @Test
  void soDoesOneWithNoLifetimesOfItsOwn() {
    Node gone = cluster.node();
    gone.cache().put("k", "v", HOUR);
    gone.cache().close();

    cluster.node();
    advanceMinutes(61);

    cluster.afterUpkeep(() -> assertThat(cluster.server.addresses(Cluster.NAME)).isEmpty());
  }

  @Test
  void writersRemoveWhatTheUpkeepCannotKeepUpWith() {
    Node a = cluster.restedNode();
    var release = new CompletableFuture<Void>();
    var stuck = new CompletableFuture<Void>();
    a.cache().put("first", "v", Duration.ofSeconds(1));
    a.port()
        .beforeAnswering(
            "getAll",
            () -> {
              stuck.complete(null);
              release.join();
            });
    cluster.afterUpkeep(() -> assertThat(stuck).isDone());

    try {
      for (int key = 0; key < 5_000; key++) {
        a.cache().put(key, "v", Duration.ofSeconds(1));
        cluster.clock.advance(Duration.ofMillis(10));
      }
      assertThat(cluster.server.addresses(Cluster.NAME)).hasSizeLessThan(1_200);
    } finally {
      release.complete(null);
    }
  }

  @Test
  void moreEntriesThanTheScheduleHoldsAllLeave() {
    Node a = cluster.node(settings -> settings.setExpireAfterWrite(HOUR));
    IntStream.range(0, 13_000).forEach(key -> a.cache().put(key, "v"));

    advanceMinutes(61);

    cluster.afterUpkeep(() -> assertThat(cluster.server.addresses(Cluster.NAME)).isEmpty());
  }

  @Test
  void getAllLoadsAgainTheHitsThatExpireWhileItLoads() {
    Database database = new Database();
    database.rows.putAll(Map.of("hit", "fresh", "miss", "loaded"));
    Node a = cluster.node(database::attachTo);
    cluster.node().cache().put("hit", "stale", HOUR);
    a.port().beforeAnswering("replace", () -> advanceMinutes(61));

    assertThat(a.cache().getAll(Set.of("hit", "miss"))).isEqualTo(database.rows);
  }

  @Test
  void localHitsKeepAnEntryAliveForAllNodesAndSeldomTellTheEngine() {
    Node a = cluster.node(settings -> settings.setExpireAfterAccess(HOUR).setMaxStaleness(HOUR));
    Node b = cluster.node();
    a.cache().put("k", "v");
    a.port().calls.clear();
    List<String> heard = b.listen();
    for (int minute = 0; minute < 120; minute++) {
      advanceMinutes(1);
      assertThat(a.cache().get("k")).isEqualTo("v");
    }

    assertThat(a.port().calls).filteredOn("replace"::equals).hasSize(120 / 8);
    assertThat(heard).isEmpty();
    advanceMinutes(52);
    assertThat(b.cache().containsKey("k")).isTrue();
    advanceMinutes(9);
    assertThat(b.cache().containsKey("k")).isFalse();
  }

  @Test
  void readsMoveNeitherAnEntrysOwnDeadlineNorTheWriteLifetime() {
    Node a =
        cluster.node(
            settings ->
                settings.setExpireAfterAccess(HOUR).setExpireAfterWrite(Duration.ofMinutes(90)));
    a.cache().put("own", "v", HOUR);
    a.cache().put("k", "v");

    advanceMinutes(50);
    assertThat(a.cache().getAll(Set.of("k", "own"))).hasSize(2);
    advanceMinutes(39);
    assertThat(a.cache().getAll(Set.of("k", "own"))).containsOnlyKeys("k");
    advanceMinutes(1);
    assertThat(a.cache().get("k")).isNull();
  }

  @Test
  void aReadThatMovesTheDeadlineMakesNoProcessorRunAgain() {
    Node a = cluster.node(settings -> settings.setExpireAfterAccess(HOUR));
    Node b = cluster.node(settings -> settings.setExpireAfterAccess(HOUR));
    a.cache().put("k", 0);
    advanceMinutes(30);
    AtomicInteger runs = new AtomicInteger();

    a.cache()
        .invoke(
            "k",
            (entry, arguments) -> {
              b.cache().get("k");
              entry.setValue(runs.incrementAndGet());
              return null;
            });

    assertThat(b.port().calls).contains("replace");
    assertThat(b.cache().get("k")).isEqualTo(1);
  }

  @Test
  void aZeroLifetimeStoresNothingAndTheLongestSaturates() {
    Node a = cluster.node();

    a.cache().put("never", "v", Duration.ZERO);
    a.cache().put("always", "v", Duration.ofSeconds(Long.MAX_VALUE));
    cluster.clock.advance(Duration.ofDays(36_500));

    assertThat(cluster.server.addresses(Cluster.NAME)).containsExactly("s:always");
    assertThat(a.cache().get("always")).isEqualTo("v");
  }

  private void advanceMinutes(int minutes) {
    cluster.clock.advance(Duration.ofMinutes(minutes));
  }
}
