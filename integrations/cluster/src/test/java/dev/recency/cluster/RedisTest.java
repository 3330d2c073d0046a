package dev.recency.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RedisTest extends Scenarios {
  RedisTest() {
    super(Engine.Kind.REDIS);
  }

  @Test
  void aFullRedisServesReadsAndMakesRoom() throws IOException {
    a.run(
        node -> {
          IntStream.range(0, 50).forEach(i -> node.cache("full").put(i, "v"));
          lru(node, "full").put("brief", "v", Duration.ofSeconds(1));
        });
    engine.command("CONFIG", "SET", "maxmemory", 1);
    try {
      b.run(
          node -> {
            node.listenTo("full");
            assertThatThrownBy(() -> node.cache("full").put("more", "v"))
                .hasMessageContaining("full");
            assertThat(node.cache("full").get(1)).isEqualTo("v");
            assertThat(node.cache("full").remove(2)).isTrue();
          });
      eventually(a, node -> node.cache("full").get(2), null);
      await().until(() -> engine.command("HLEN", "recency.full").strip().equals("50"));
      b.run(node -> node.cache("full").clear());
      eventually(a, node -> node.cache("full").get(1), null);
    } finally {
      engine.command("CONFIG", "SET", "maxmemory", 0);
    }
  }

  @Test
  void aNodeReadsItsOwnWritesThoughAReplicaLags() throws Exception {
    String single = engine.client;
    try (var replica = new Engine(Engine.Kind.REDIS, false)) {
      engine.command("CONFIG", "SET", "repl-diskless-sync-delay", 0);
      replica.command("REPLICAOF", "127.0.0.1", engine.port);
      await().until(() -> replica.command("INFO").contains("master_link_status:up"));
      engine.client =
          "masterSlaveServersConfig:\n  masterAddress: redis://127.0.0.1:%d\n  slaveAddresses: ['redis://127.0.0.1:%d']"
              .formatted(engine.port, replica.port);
      try (var c = new Node(engine)) {
        c.run(node -> node.cache("replicated").put("k", "old"));
        await().until(() -> replica.command("HLEN", "recency.replicated").strip().equals("2"));
        replica.command(
            "CLIENT", "PAUSE", 60_000, "WRITE"); // holds up the master's stream, and no read

        c.run(
            node -> {
              node.cache("replicated").remove("k");
              assertThat(node.cache("replicated").get("k")).isNull();
            });
        assertThat(c.endsWhenItsManagerCloses()).isTrue();
      }
    } finally {
      engine.client = single;
    }
  }
}
