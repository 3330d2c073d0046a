package dev.recency.jcache.sharing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.recency.jcache.LruConfiguration;
import dev.recency.jcache.sharing.Cluster.Node;
import dev.recency.jcache.sharing.FakeEngine.Events;
import dev.recency.jcache.sharing.FakeEngine.Port;
import java.time.Duration;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.FutureTask;
import javax.cache.CacheException;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableConfiguration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class EngineTest {
  @RegisterExtension final Cluster cluster = new Cluster();

  @ParameterizedTest
  @EnumSource
  void withTheEngineDownAWriteFailsNamingItAndNeverShows(Write write) {
    Node a = cluster.node();
    a.cache().put("k", "old");
    a.port().isDown = true;

    assertThatThrownBy(() -> write.on(a))
        .isInstanceOf(CacheException.class)
        .hasMessageContainingAll("'books'", FakeEngine.class.getName(), "connection refused");

    assertThat(a.cache().get("k")).isEqualTo("old");
    a.port().isDown = false;
    write.on(a);
    assertThat(a.cache().get("k")).isEqualTo(write.leaves);
  }

  @Test
  void withTheEngineDownCopiesServeUntilMaxStalenessAndMissesFail() {
    Node a = cluster.node();
    a.cache().put("k", "v");
    a.port().isDown = true;

    assertThatThrownBy(() -> a.cache().get("other")).isInstanceOf(CacheException.class);
    assertThat(a.cache().get("k")).isEqualTo("v");
    cluster.clock.advance(Duration.ofSeconds(10));
    assertThatThrownBy(() -> a.cache().get("k")).isInstanceOf(CacheException.class);
  }

  @Test
  void aWriteWhoseAnswerIsLostLeavesNoCopy() {
    Node a = cluster.node();
    a.cache().put("k", "old");
    a.port().beforeAnswering("replace", () -> List.of().get(0));

    assertThatThrownBy(() -> a.cache().put("k", "new")).isInstanceOf(CacheException.class);

    assertThat(a.cache().size()).isZero();
  }

  @Test
  void afterARestartAnIdleNodeGetsItsCacheAndItsEventsBack() {
    Node a = cluster.node(settings -> settings.setMaxStaleness(Duration.ofDays(1)));
    Node b = cluster.node();
    a.cache().put("k", "lost");

    cluster.server.restart();

    cluster.afterUpkeep(
        () -> {
          assertThat(a.cache().size()).isZero();
          assertThat(b.port().registrations).hasValue(2);
        });
    List<String> heard = a.listen();
    b.cache().put("k", "new");
    assertThat(heard).containsExactly("CREATED k null>new");
  }

  @Test
  void aClearWhoseEventIsLostIsNoticedWithinSeconds() {
    Node a = cluster.node(settings -> settings.setMaxStaleness(Duration.ofDays(1)));
    Node b = cluster.node();
    a.cache().put("k", "v");
    a.port().events = Events.LOST;

    b.cache().clear();

    cluster.afterUpkeep(() -> assertThat(a.cache().get("k")).isNull());
  }

  @Test
  void aReaderIsNotFailedByTheWriteThatItWaitsFor() {
    Node a = cluster.node(settings -> settings.setCapacity(0));
    a.cache().put("k", "old");
    var read = new FutureTask<>(() -> a.cache().get("k"));
    var reader = new Thread(read);
    a.port()
        .beforeAnswering(
            "replace",
            () -> {
              reader.start();
              await().until(() -> reader.getState() != Thread.State.RUNNABLE);
              throw new IllegalStateException("refused");
            });

    assertThatThrownBy(() -> a.cache().put("k", "new")).hasMessageContaining("refused");
    assertThat(read).succeedsWithin(Duration.ofSeconds(30)).isEqualTo("new");
  }

  @Test
  void aConnectionThatHasClosedIsMadeAgain() {
    Node a = cluster.node();
    a.cache().put("k", "v");
    a.port().isClosed = true;

    assertThatThrownBy(() -> a.cache().put("k", "w")).isInstanceOf(CacheException.class);

    assertThat(a.cache().getAndPut("k", "w")).isEqualTo("v");
  }

  @Test
  void closingANodeLeavesTheEntriesAndDestroyingACacheEmptiesItForAll() {
    Node a = cluster.node();
    Node b = cluster.node();
    Node c = cluster.node();
    a.cache().put("k", "v");

    a.cache().getCacheManager().close();
    assertThat(a.port().isClosed).isTrue();
    assertThat(b.cache().get("k")).isEqualTo("v");

    c.cache().getCacheManager().destroyCache(Cluster.NAME);
    assertThat(b.cache().putIfAbsent("k", "again")).isTrue();
  }

  @Test
  void destroyingADeclaredCacheThatThisNodeNeverUsedEmptiesItToo() {
    Node a = cluster.node();
    a.cache().put("k", "v");

    cluster
        .manager(new Port(cluster.server), "recency.cache.books.shared", "true")
        .destroyCache(Cluster.NAME);

    assertThat(a.cache().get("k")).isNull();
  }

  @Test
  void settingsShareSomeCachesAndTheOthersNeverMeetTheEngine() {
    Port port = new Port(cluster.server);
    CacheManager manager =
        cluster.manager(
            port, "recency.default.shared", "true", "recency.cache.local.shared", "false");
    port.isDown = true;

    manager.getCache("local").put("k", "v");
    assertThatThrownBy(() -> manager.createCache(Cluster.NAME, new MutableConfiguration<>()))
        .hasMessageContaining("could not use its engine");

    port.isDown = false;
    manager.createCache(Cluster.NAME, new MutableConfiguration<>()).put("k", "v");
    assertThat(cluster.server.addresses(Cluster.NAME)).containsExactly("s:k");
    assertThat(cluster.server.cache("local")).isNull();
  }

  @Test
  void hibernatesTimestampsAreSharedOnceThereIsAnEngineUnlessSetNotToBe() {
    CacheManager manager =
        cluster.manager(new Port(cluster.server), "recency.cache.own.*.shared", "false");

    for (String prefix : List.of("app.", "own.")) {
      manager.createCache(
          prefix + "default-update-timestamps-region", new MutableConfiguration<>());
    }

    assertThat(cluster.server.cache("app.default-update-timestamps-region")).isNotNull();
    assertThat(cluster.server.cache("own.default-update-timestamps-region")).isNull();
  }

  @Test
  void sharingWithoutAProviderSaysWhatToSet() {
    CacheManager manager = cluster.manager(new Properties());

    assertThatThrownBy(() -> manager.createCache("c", new LruConfiguration<>().setShared(true)))
        .isInstanceOf(CacheException.class)
        .hasMessageContainingAll("'c'", "Set recency.shared.provider");
    assertThat(manager.getCacheNames()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "recency.shared.provider, com.example.Missing, class path",
    "recency.shared.provider, java.lang.String, gives no CachingProvider",
    "recency.shared.provider, dev.recency.jcache.LruCachingProvider, Recency itself",
    "recency.shared.uri, classpath:missing.xml, names no file",
    "recency.shared.uri, file:/missing.xml, names no file",
    "recency.shared.uri, missing.xml, names no file"
  })
  void aWrongEngineSettingIsNamed(String setting, String value, String hint) {
    CacheManager manager = cluster.manager(new Port(cluster.server), setting, value);

    assertThatThrownBy(() -> manager.createCache("c", new LruConfiguration<>().setShared(true)))
        .isInstanceOf(CacheException.class)
        .hasMessageContainingAll("'c'", setting, hint);
  }
}
