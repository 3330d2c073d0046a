package dev.recency.jcache.sharing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.jcache.LruJCache;
import dev.recency.jcache.sharing.Cluster.Node;
import dev.recency.jcache.sharing.FakeEngine.Port;
import dev.recency.testing.Log;
import java.io.IOException;
import java.io.InvalidClassException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A value that another release of the application wrote, and that this one cannot read, is none.
 */
class ChangedClassTest {
  @RegisterExtension final Cluster cluster = new Cluster();
  @RegisterExtension final Log log = new Log();

  private final Node old = cluster.node(settings -> settings.setStoreByValue(false));
  private final Node current = cluster.node();

  static final class Changed implements Serializable {
    private static final long serialVersionUID = 1;

    private void readObject(ObjectInputStream in) throws IOException {
      throw new InvalidClassException("local class incompatible, in " + in.getClass());
    }
  }

  static Stream<Named<Function<LruJCache<Object, Object>, Object>>> callsThatFindNothing() {
    return Stream.of(
        Named.of("get", cache -> cache.get("k")),
        Named.of("peek", cache -> cache.peek("k")),
        Named.of("containsKey", cache -> cache.containsKey("k")),
        Named.of("getAll", cache -> cache.getAll(Set.of("k")).get("k")),
        Named.of("iterator", cache -> cache.iterator().hasNext()),
        Named.of("getAndPut", cache -> cache.getAndPut("k", 1)),
        Named.of("getAndRemove", cache -> cache.getAndRemove("k")),
        Named.of("putIfAbsent", cache -> !cache.putIfAbsent("k", 1)),
        Named.of("replace", cache -> cache.replace("k", 1, 2)),
        Named.of("remove", cache -> cache.remove("k")),
        Named.of("invoke", cache -> cache.invoke("k", (entry, arguments) -> entry.getValue())));
  }

  @ParameterizedTest
  @MethodSource("callsThatFindNothing")
  void itIsAMissThatIsLoggedOnce(Function<LruJCache<Object, Object>, Object> call) {
    for (int i = 0; i < 3; i++) {
      old.cache().put("k", new Changed());

      assertThat(call.apply(current.cache())).isIn(null, false);
    }
    assertThat(log.warnings("for a miss")).hasSize(1);
  }

  @Test
  void itIsLoadedAgainOnce() {
    var database = new Database();
    database.rows.put("k", "loaded");
    old.cache().put("k", new Changed());

    assertThat(cluster.node(database::attachTo).cache().get("k")).isEqualTo("loaded");
    assertThat(current.cache().get("k")).isEqualTo("loaded");
  }

  @Test
  void listenersHearWhatReadersSee() {
    List<String> heard = current.listen();

    old.cache().put("k", new Changed());
    old.cache().put("k", 1);
    old.cache().put("k", new Changed());
    current.cache().put("k", 2);

    assertThat(heard).containsExactly("CREATED k null>1", "REMOVED k 1>1", "CREATED k null>2");
  }

  @Test
  void soIsAValueOfAnotherTypeThanTheCacheNowHas() {
    old.cache().put("k", 1);

    var typed =
        cluster
            .manager(new Port(cluster.server), "recency.cache.books.shared", "true")
            .getCache(Cluster.NAME, String.class, String.class);

    assertThat(typed.get("k")).isNull();
  }
}
