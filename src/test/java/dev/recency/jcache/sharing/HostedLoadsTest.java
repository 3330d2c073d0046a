package dev.recency.jcache.sharing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.jcache.LruCachingProvider;
import dev.recency.jcache.LruConfiguration;
import dev.recency.jcache.provider.Host;
import dev.recency.jcache.settings.HostKey;
import java.net.URI;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The loads that the Spring Boot starter makes, on a shared cache. */
class HostedLoadsTest {
  @RegisterExtension final Cluster cluster = new Cluster();
  private final Cluster.Node other = cluster.node();
  private final FakeEngine.Port port = new FakeEngine.Port(cluster.server);
  private final Host host =
      new Host(
          new LruCachingProvider(),
          URI.create("hosted"),
          null,
          getClass().getClassLoader(),
          new Properties(),
          List.of(
              new HostKey("recency.shared.provider", FakeEngine.class.getName(), "test", false),
              new HostKey("recency.shared.uri", port.uri.toString(), "test", false)));
  private final Host.Hosted hosted =
      host.obtain(Cluster.NAME, new LruConfiguration<>().setShared(true).setClock(cluster.clock));

  @AfterEach
  void close() {
    host.close();
  }

  @Test
  void aLoadServesAllNodesAndAHitStaysLocal() {
    assertThat(hosted.get("k", key -> "v")).isEqualTo("v");
    assertThat(other.cache().get("k")).isEqualTo("v");

    port.isDown = true;
    assertThat(hosted.get("k", key -> "again")).isEqualTo("v");
    assertThat(hosted.getAsync("k", key -> new CompletableFuture<>())).isCompletedWithValue("v");
  }

  @Test
  void aFutureIsSharedOnItsNodeAndItsValueWithAll() {
    var load = new CompletableFuture<Object>();
    var first = hosted.getAsync("k", key -> load);
    var second = hosted.getAsync("k", key -> new CompletableFuture<>());

    load.complete("v");

    assertThat(List.of(first, second)).allMatch(future -> "v".equals(future.getNow(null)));
    assertThat(other.cache().get("k")).isEqualTo("v");
  }

  @Test
  void anotherNodesRemovalWinsOverAFutureEvenUnheard() {
    var load = new CompletableFuture<Object>();
    var overtaken = hosted.getAsync("k", key -> load);
    port.events = FakeEngine.Events.LOST;
    other.cache().remove("k");

    load.complete("v");

    assertThat(overtaken).isCompletedWithValue("v");
    assertThat(hosted.cache().get("k")).isNull();
  }
}
