package dev.recency.jcache.sharing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.recency.jcache.copying.Copier;
import dev.recency.jcache.sharing.Cluster.Node;
import java.io.IOException;
import java.io.Serializable;
import java.math.BigDecimal;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Stream;
import javax.cache.Cache;
import javax.cache.CacheException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What is in the engine outlives releases, so an expectation here is never changed. */
class FormatTest {
  private static final String K = "rO0ABXQAAWs=";
  private static final String V = "rO0ABXQAAXY=";
  private static final long FOREVER = Long.MAX_VALUE;

  @RegisterExtension final Cluster cluster = new Cluster();
  private final WireFormat wire =
      new WireFormat("Cache", "", Copier.byReference(), getClass().getClassLoader(), value -> true);

  record Key(Object first, Object second) implements Serializable {}

  @Test
  void anEntryIsWrittenInVersionOne() {
    cluster.node().cache().putAll(Map.of("k", "v"));

    assertThat(cluster.server.cache("books").get("s:k"))
        .matches(
            "recency/1 [0-9a-f]{16}:\\d+ CREATED \\d{13} %d %d 0 %s %s"
                .formatted(FOREVER, FOREVER, K, V));
    assertThat(cluster.server.cache("books").get("signal")).matches("recency/1 [0-9a-f]{16}:\\d+");
  }

  @Test
  void anEntryInVersionOneIsReadAndReplaced() {
    Node a = cluster.node();
    plant("recency/1 00000000000000ab:7 UPDATED 1700000000000 9000000000000 -1 0 " + K + " " + V);

    assertThat(a.cache()).extracting(Object::toString).containsExactly("k:v");
    assertThat(a.cache().replace("k", "v", "w")).isTrue();
  }

  @Test
  void everyFieldAndStepOfVersionOneKeepsItsPlaceAndName() {
    String text = "recency/1 ab:7 LEASED 1 2 3 4 " + K + " -";
    var envelope = new Envelope("ab:7", Envelope.Step.LEASED, new EntryTimes(1, 2, 3), 4, K, null);

    assertThat(Envelope.parse("Cache", text)).isEqualTo(envelope);
    assertThat(envelope.text()).isEqualTo(text);
    assertThat(Arrays.toString(Envelope.Step.values()))
        .isEqualTo("[CREATED, UPDATED, TOUCHED, LEASED, LOADING, REMOVED, EXPIRED]");
  }

  @Test
  void addressesNeverChange() {
    assertThat(
            Stream.of(
                    "plain: key",
                    7L,
                    7,
                    "Zürich",
                    new UUID(1, 2),
                    new Key(DayOfWeek.MONDAY, LocalDate.of(2020, 1, 2)),
                    new Key(Map.of(1, List.of("x")), new Object[] {Set.of(new BigDecimal("1.0"))}))
                .map(wire::address))
        .containsExactly(
            "s:plain: key",
            "l:7",
            "i:7",
            "h:9gs6dccmBDQe0H7XxftRNQL_ZpYXJdYm291dpb8wOAQ",
            "h:O3bTy_tp-3iuxvWXNMgn5X_ERdKx3XWPH7ZkxtSodo4",
            "h:8K1h5Jhis6sG638S6lTsKDhYNNxkc3y3gye9JCZaf-0",
            "h:l2x449G65TyKH9TmOIVc6M9gIuRvtqBLfPrjCooXW9o");
  }

  static Stream<Arguments> equalKeys() {
    String twice = "MONDAY";
    Set<Object> roomy = new HashSet<>(1024);
    roomy.addAll(List.of(1, 17, 33));
    Key part = new Key(1000L, null);
    return Stream.of(
        Arguments.of(new Key(twice, twice), new Key(twice, new String(twice.toCharArray()))),
        Arguments.of(
            new Key(DayOfWeek.MONDAY, twice),
            new Key(DayOfWeek.MONDAY, new String(twice.toCharArray()))),
        Arguments.of(new Key(part, part), new Key(part, new Key(1000L, null))),
        Arguments.of(List.of(1, 2), new ArrayList<>(List.of(1, 2))),
        Arguments.of(new Key(List.of(1, 2), 0), new Key(Arrays.asList(1, 2), 0)),
        Arguments.of(new Key(roomy, 0), new Key(Set.of(33, 17, 1), 0)),
        Arguments.of(
            new Key(EnumSet.of(DayOfWeek.MONDAY), 0), new Key(Set.of(DayOfWeek.MONDAY), 0)),
        Arguments.of(
            new Key(Map.of(1, "x", 2, "y"), 0),
            new Key(new TreeMap<>(Map.of(1, "x", 2, "y")).descendingMap(), 0)));
  }

  @ParameterizedTest
  @MethodSource("equalKeys")
  void equalKeysHaveOneAddressHoweverTheyAreBuilt(Object one, Object other) {
    assertThat(one).isEqualTo(other);
    assertThat(wire.address(one)).isEqualTo(wire.address(other));
  }

  @Test
  void differentKeysHaveDifferentAddressesEvenWithCycles() {
    Object[] cycle = {null};
    cycle[0] = new Key(cycle, 1);
    List<Object> keys =
        List.of(
            1,
            1L,
            "1",
            (short) 1,
            "signal",
            String.valueOf((char) 0xd800),
            String.valueOf((char) 0xd801),
            List.of(1, 2),
            List.of(2, 1),
            Set.of(1, 2),
            Map.of(1, 2),
            Map.of(2, 1),
            new Key(1, 2),
            new Key(2, 1),
            new Key(1, 1),
            new Key(1, null),
            cycle[0]);

    assertThat(keys).map(wire::address).doesNotHaveDuplicates().doesNotContain("signal");
  }

  @Test
  void aLaterVersionIsRefusedAndLeftAlone() {
    Node a = cluster.node();
    a.cache().put("k", "v");
    plant("recency/2 something new");

    for (Runnable call : List.<Runnable>of(() -> a.cache().get("k"), () -> a.cache().put("k", 1))) {
      assertThatThrownBy(call::run)
          .isInstanceOf(CacheException.class)
          .hasMessageContainingAll("'books'", "recency/2", "Upgrade this node");
    }
    assertThat(cluster.server.cache("books").get("s:k")).isEqualTo("recency/2 something new");

    cluster.server.cache("books").put("signal", "recency/2 x");
    assertThatThrownBy(cluster::node).hasMessageContaining("recency/2");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "a stranger's", "recency/1 cut", "recency/1 s FLOWN 1 2 3 4 k v"})
  void foreignOrDamagedDataIsRefusedUntilTheCacheIsCleared(String text) {
    Node a = cluster.node();
    plant(text);

    assertThatThrownBy(() -> a.cache().get("k"))
        .isInstanceOf(CacheException.class)
        .hasMessageContaining("'books'");
    a.cache().clear();
    assertThat(a.cache().get("k")).isNull();
  }

  @Test
  void whatTheFirstReleaseWroteIsReadWhole() throws IOException {
    Node a = cluster.node();
    Files.readAllLines(Path.of("src/test/resources/sharing/version-1.txt")).stream()
        .skip(1)
        .map(line -> line.split(" ", 2))
        .forEach(line -> cluster.server.cache("books").put(line[0], line[1]));
    cluster.clock.advance(Duration.ofDays(365));
    Map<Object, Object> written =
        Map.of(
            "plain",
            "v",
            "Zürich",
            2L,
            7,
            List.of("a", 1),
            7L,
            LocalDate.of(2020, 2, 29),
            List.of(1, "a"),
            Map.of("k", DayOfWeek.MONDAY),
            new UUID(1, 2),
            new BigDecimal("1.50"));

    assertThat(a.cache().getAll(written.keySet())).isEqualTo(written);
    assertThat(a.cache()).extracting(Cache.Entry::getKey).hasSameElementsAs(written.keySet());
    written.forEach((key, value) -> assertThat(a.cache().replace(key, value, "new")).isTrue());
  }

  @Test
  void whatCannotBeSerializedIsRefusedEvenByReference() {
    Node a = cluster.node(settings -> settings.setStoreByValue(false));
    var unserializable = new Key(new Object(), 1);

    for (var pair : List.of(Map.entry("k", unserializable), Map.entry(unserializable, "v"))) {
      assertThatThrownBy(() -> a.cache().put(pair.getKey(), pair.getValue()))
          .isInstanceOf(CacheException.class)
          .hasMessageContainingAll(
              "'books'", Key.class.getName(), "recency.tune.books.shared = false");
    }
    assertThat(cluster.server.addresses("books")).isEmpty();
  }

  @Test
  void valuesAreReadWithTheManagersClassLoader() throws IOException {
    URL[] classes = {Key.class.getProtectionDomain().getCodeSource().getLocation()};
    try (var loader = new URLClassLoader(classes, null)) {
      var payload = new WireFormat.Payload(wire.writeKey(new Key(1, 2)), null);

      Object read =
          new WireFormat("Cache", "", Copier.byReference(), loader, value -> true).thaw(payload);

      assertThat(read.getClass().getClassLoader()).isSameAs(loader);
    }
  }

  @Test
  void aListenerThatTheEngineSerializesNeedsNoClassOfOursToBeRead() {
    String text = wire.writeKey(new EngineListener(true, event -> {}));

    assertThat(new String(Base64.getDecoder().decode(text), UTF_8))
        .contains("recency/1 ")
        .doesNotContain("dev.recency", "dev/recency");
  }

  private void plant(String text) {
    cluster.server.cache("books").put("s:k", text);
  }

  @Test
  void aKeyThatIsNotEqualToItsCopyKeepsNoLocalCopyThatCouldGoStale() {
    var cache = cluster.node(settings -> settings.setStoreByValue(false)).cache();
    byte[] key = {1};
    cache.put(key, "v");
    assertThat(cache.get(key)).isEqualTo("v");

    var entries = cache.iterator();
    entries.next();
    entries.remove();

    assertThat(cache.get(key)).isNull();
  }
}
