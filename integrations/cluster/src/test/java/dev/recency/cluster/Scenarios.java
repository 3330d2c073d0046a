package dev.recency.cluster;

import static java.time.DayOfWeek.MONDAY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.recency.cluster.Node.Question;
import dev.recency.cluster.Node.Task;
import dev.recency.jcache.LruJCache;
import java.io.IOException;
import java.io.InvalidClassException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.cache.Cache;
import javax.cache.CacheException;
import javax.cache.Caching;
import org.h2.tools.Server;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.Timeout;

/** What two nodes, each a JVM, must do on any engine. */
@Timeout(value = 5, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
abstract class Scenarios {
  private final Engine.Kind kind;
  Engine engine;
  Node a;
  Node b;

  Scenarios(Engine.Kind kind) {
    this.kind = kind;
  }

  @BeforeAll
  void start() throws IOException {
    engine = new Engine(kind, false);
    a = new Node(engine);
    b = new Node(engine);
    onBoth(node -> node.cache("first"));
  }

  @AfterAll
  void stop() throws Exception {
    for (AutoCloseable process : Arrays.asList(a, b, engine)) {
      if (process != null) {
        process.close();
      }
    }
  }

  @Test
  void theEnginesJarMakesTheDefaultProviderAmbiguousAndOneLineChoosesRecency() {
    a.run(
        node -> {
          assertThatThrownBy(Caching::getCachingProvider).hasMessageContaining("Multiple");
          assertThat(node.cache("first")).isInstanceOf(LruJCache.class);
        });
  }

  @Test
  void nodesConvergeAfterRacingWrites() {
    Set<Integer> keys = Set.of(0, 1, 2, 3, 4);
    onBoth(node -> node.cache("races"));

    onBoth(
        node ->
            inThreads(
                () -> {
                  Random random = new Random();
                  for (int i = 0; i < 150; i++) {
                    int key = random.nextInt(keys.size());
                    try {
                      switch (random.nextInt(6)) {
                        case 0 -> node.cache("races").remove(key);
                        case 1 -> node.cache("races").putIfAbsent(key, random.nextLong());
                        case 2, 3 -> node.cache("races").put(key, random.nextLong());
                        default -> node.cache("races").get(key);
                      }
                    } catch (CacheException lateAnswer) {
                      assertThat(lateAnswer).hasMessageContaining("cannot tell whether");
                    }
                  }
                }));

    Map<Object, Object> inEngine = a.ask(node -> walk(node.cache("races")));
    eventually(a, node -> node.cache("races").getAll(keys), inEngine);
    eventually(b, node -> node.cache("races").getAll(keys), inEngine);
  }

  @Test
  void concurrentIncrementsByALambdaLoseNothing() {
    a.run(node -> node.cache("counters").put("n", 0));

    onBoth(
        node ->
            inThreads(
                () -> {
                  for (int i = 0; i < 100; i++) {
                    node.increment("counters", () -> {});
                  }
                }));

    eventually(a, node -> node.cache("counters").get("n"), 400);
    eventually(b, node -> node.cache("counters").get("n"), 400);
  }

  /** The stall outlasts Redisson's timeout, so that it sends the write again. */
  @Test
  void anIncrementThatMeetsAStallCountsOnce() throws InterruptedException {
    b.run(node -> node.cache("stalled").put("n", 0));
    a.run(node -> node.cache("stalled"));
    long pid = engine.pid();

    CompletableFuture<Void> stalled =
        a.start(
            node -> {
              var isFirst = new AtomicBoolean(true);
              node.increment(
                  "stalled",
                  () -> {
                    if (isFirst.getAndSet(false)) {
                      signal("STOP", pid);
                    }
                  });
            });
    Thread.sleep(3_500);
    signal("CONT", pid);
    Thread.sleep(100);
    b.run(node -> node.increment("stalled", () -> {}));
    stalled.join();

    eventually(b, node -> node.cache("stalled").get("n"), 2);
  }

  private static void signal(String name, long pid) {
    try {
      new ProcessBuilder("sh", "-c", "kill -" + name + " " + pid).start().onExit().join();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Test
  void aListenerHearsAKeysChangesInTheirOrder() {
    b.run(node -> node.listenTo("ordered"));

    a.run(
        node ->
            IntStream.range(0, 500)
                .forEach(
                    i -> {
                      node.cache("ordered").put("k", i);
                      node.cache("ordered").remove("k");
                    }));

    eventually(
        b,
        node -> List.copyOf(node.events),
        IntStream.range(0, 500)
            .boxed()
            .flatMap(i -> Stream.of("CREATED null>" + i, "REMOVED " + i + ">" + i))
            .toList());
  }

  @Test
  void aNodeRemovesWhatExpiresAfterItsWriterHasGone() {
    a.run(
        node -> {
          IntStream.range(0, 300)
              .forEach(i -> lru(node, "litter").put(i, i, Duration.ofSeconds(1)));
          node.cache("litter").close();
        });

    b.run(node -> node.cache("litter"));

    Engine.Kind engineKind = kind;
    eventually(a, node -> walk(Direct.cache(engineKind, "recency.litter")).size(), 1);
  }

  @Test
  void aValueThatOnlyTheOtherNodeCanReadIsAMiss() {
    a.run(node -> node.cache("changed").put("k", new Native(ProcessHandle.current().pid())));

    b.run(
        node -> {
          assertThat(node.cache("changed").get("k")).isNull();
          assertThat(node.cache("changed").putIfAbsent("k", "new")).isTrue();
        });
  }

  /** Fails in another JVM as a class does that has changed. */
  private record Native(long pid) implements Serializable {
    private Object readResolve() throws InvalidClassException {
      if (pid != ProcessHandle.current().pid()) {
        throw new InvalidClassException("local class incompatible");
      }
      return this;
    }
  }

  @Test
  void clearReachesTheOtherNode() {
    b.run(node -> node.cache("cleared").put("k", "v"));
    assertThat(b.<Long>ask(node -> lru(node, "cleared").size())).isEqualTo(1);

    a.run(node -> node.cache("cleared").clear());

    eventually(b, node -> node.cache("cleared").get("k"), null);
  }

  @Test
  void aLocalEvictionRemovesNothingFromTheEngine() {
    a.run(
        node -> {
          lru(node, "small").resize(2);
          IntStream.range(0, 50).forEach(i -> node.cache("small").put(i, i));
          assertThat(lru(node, "small").keys()).containsExactly(48, 49);
        });

    assertThat(b.<Map<Object, Object>>ask(node -> walk(node.cache("small")))).hasSize(50);
  }

  @Test
  void eachNodeHearsEachChangeOnceAndAnExpiredEntryLeavesTheEngine() {
    onBoth(node -> node.listenTo("heard"));

    a.run(node -> node.cache("heard").put("k", 1));
    b.run(node -> node.cache("heard").put("k", 2));
    a.run(node -> node.cache("heard").remove("k"));
    b.run(node -> lru(node, "heard").put("k", 3, Duration.ofMillis(300)));

    var all =
        List.of("CREATED null>1", "CREATED null>3", "EXPIRED 3>3", "REMOVED 2>2", "UPDATED 1>2");
    eventually(a, node -> node.events.stream().sorted().toList(), all);
    eventually(b, node -> node.events.stream().sorted().toList(), all);
    Engine.Kind engineKind = kind;
    eventually(
        a, node -> walk(Direct.cache(engineKind, "recency.heard")).keySet().toString(), "[signal]");
  }

  @Test
  void springNodesShareResultsNullsAndEvictions() {
    onBoth(node -> node.shop = Shop.start(node.settings));
    String same = "Oslo";

    String quote = a.ask(node -> node.shop.quote(same, same, MONDAY));
    a.run(node -> node.shop.quote("nowhere", same, MONDAY));

    // Here the two parts of the key are equal, but are not one object.
    Question<String> again = node -> node.shop.quote(same, new String(same.toCharArray()), MONDAY);
    assertThat(b.ask(again)).isEqualTo(quote);
    assertThat(b.<String>ask(node -> node.shop.quote("nowhere", same, MONDAY))).isNull();
    a.run(node -> node.shop.reprice());
    assertThat(b.ask(again)).isNotEqualTo(quote);
  }

  @Test
  void hibernateNodesOnOneDatabaseSeeEachOthersUpdates() {
    int port = Jvm.freePort();
    String url = "jdbc:h2:tcp://127.0.0.1:" + port + "/mem:library;DB_CLOSE_DELAY=-1";
    a.run(
        node -> {
          assertThat(System.getProperty("h2.bindAddress")).isEqualTo("127.0.0.1");
          Server.createTcpServer("-tcpPort", "" + port, "-tcpDaemon", "-ifNotExists").start();
        });
    CompletableFuture.allOf(
            a.start(node -> node.library = new Library(url, node.settings, "create")),
            b.start(node -> node.library = new Library(url, node.settings, "none")))
        .join();
    a.run(node -> node.library.add(1, "Emma"));
    Question<List<Object>> everyWay =
        node ->
            List.of(
                node.library.title(1),
                node.library.titleOf("isbn-1"),
                node.library.titlesLike("E%"));
    // Hibernate trusts no query result that is as recent as the table's last update.
    eventually(a, node -> List.of(everyWay.ask(node), node.library.statements()).get(1), 0L);

    b.run(node -> node.library.statements());
    assertThat(b.ask(everyWay)).containsExactly("Emma", "Emma", List.of("Emma"));
    assertThat(b.<Long>ask(node -> node.library.statements())).as("SQL on a cold node").isZero();

    a.run(node -> node.library.rename(1, "Evelina"));
    assertThat(b.<List<String>>ask(node -> node.library.titlesLike("E%")))
        .containsExactly("Evelina");
    eventually(b, everyWay, List.of("Evelina", "Evelina", List.of("Evelina")));

    b.run(node -> node.library.renameAll("Ulysses"));
    eventually(a, everyWay, List.of("Ulysses", "Ulysses", List.of()));
  }

  @Test
  @Order(Integer.MAX_VALUE - 1)
  void serviceResumesAfterTheEngineIsKilledAndRestarted() throws IOException {
    onBoth(node -> node.cache("outage"));
    a.run(node -> node.cache("outage").put("k", "before"));
    eventually(
        b, node -> node.cache("outage").get("k") + " " + lru(node, "outage").size(), "before 1");

    engine.kill();

    assertThat(a.<Object>ask(node -> node.cache("outage").get("k"))).isEqualTo("before");
    // By default, Hazelcast's calls wait two minutes for the cluster.
    if (kind == Engine.Kind.REDIS) {
      a.run(
          node ->
              assertThatThrownBy(() -> node.cache("outage").put("k", "failed"))
                  .isInstanceOf(CacheException.class)
                  .hasMessageContainingAll("'outage'", Engine.Kind.REDIS.provider));
    }

    engine.start();

    // The second node has made no call meanwhile, and must notice by itself.
    eventually(b, node -> lru(node, "outage").size(), 0L);
    eventually(a, node -> node.cache("outage").putIfAbsent("k", "after"), true);
    eventually(b, node -> node.cache("outage").get("k"), "after");
    b.run(node -> node.listenTo("outage"));
    // Events are lost until the node has subscribed again.
    await()
        .atMost(Duration.ofMinutes(1))
        .until(
            () -> {
              a.run(node -> node.cache("outage").put("k", "after"));
              return b.ask(node -> node.events.contains("UPDATED after>after"));
            });
    eventually(
        b, node -> node.cache("outage").get("k") + " " + lru(node, "outage").size(), "after 1");
    a.run(node -> node.cache("outage").put("k", "later"));
    eventually(b, node -> node.cache("outage").get("k"), "later");
  }

  @Test
  @Order(Integer.MAX_VALUE)
  void aNodeThatClosesEndsAndLeavesItsEntries() throws Exception {
    // After the restart, Redisson takes some seconds to mend its pool of subscriptions.
    eventually(a, node -> node.cache("kept").getName(), "kept");
    eventually(b, node -> node.cache("kept").getName(), "kept");
    a.run(node -> node.cache("kept").put("k", "v"));
    a.run(node -> Direct.close());

    assertThat(a.endsWhenItsManagerCloses()).isTrue();

    assertThat(b.<Object>ask(node -> node.cache("kept").get("k"))).isEqualTo("v");
  }

  private void onBoth(Task task) {
    CompletableFuture.allOf(a.start(task), b.start(task)).join();
  }

  static void eventually(Node node, Question<?> question, Object expected) {
    await()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(50))
        .atMost(Duration.ofMinutes(1))
        .untilAsserted(() -> assertThat((Object) node.ask(question)).isEqualTo(expected));
  }

  private static void inThreads(Runnable work) {
    Stream.of(0, 1)
        .map(i -> CompletableFuture.runAsync(work, task -> new Thread(task).start()))
        .toList()
        .forEach(CompletableFuture::join);
  }

  static LruJCache<Object, Object> lru(Application node, String name) {
    return (LruJCache<Object, Object>) node.cache(name);
  }

  private static Map<Object, Object> walk(Cache<Object, Object> cache) {
    Map<Object, Object> entries = new HashMap<>();
    cache.forEach(entry -> entries.put(entry.getKey(), entry.getValue()));
    return entries;
  }
}
