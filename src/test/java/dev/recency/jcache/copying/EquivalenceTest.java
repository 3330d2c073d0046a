package dev.recency.jcache.copying;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.recency.jcache.copying.Graphs.Kind;
import dev.recency.jcache.copying.Graphs.Node;
import java.io.IOException;
import java.util.Collections;
import java.util.EnumSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import javax.cache.CacheException;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.Tuple;
import net.jqwik.api.statistics.Statistics;
import net.jqwik.api.statistics.StatisticsReport;
import net.jqwik.api.statistics.StatisticsReport.StatisticsReportMode;

/** Holds the copier against real serialization, over generated object graphs. */
@StatisticsReport(StatisticsReportMode.OFF)
class EquivalenceTest {
  private final Copier copier =
      Copier.byValue("graphs", "a.setting = false", getClass().getClassLoader());

  @Property(tries = 6000, edgeCases = EdgeCasesMode.NONE)
  void aCopyCannotBeToldFromWhatSerializationGives(
      @ForAll("nodes") List<Node> nodes, @ForAll boolean cyclic) throws Exception {
    Object original = Graphs.build(nodes, cyclic);
    Object expected;
    try {
      expected = Samples.serializedCopy(original);
    } catch (IOException | RuntimeException refused) {
      assertThatThrownBy(() -> copier.freeze(original)).isInstanceOf(CacheException.class);
      return;
    }
    String pristine = new Description(expected).text();

    Object frozen = copier.freeze(original);
    var given = new Description(original);
    given.disturb();
    Object copy = copier.thaw(frozen);
    var first = new Description(copy);
    assertThat(first.text()).isEqualTo(pristine);

    first.disturb();
    new Description(expected).disturb();
    assertThat(new Description(copy).text()).isEqualTo(new Description(expected).text());

    var second = new Description(copier.thaw(frozen));
    assertThat(second.text()).isEqualTo(pristine);
    assertNothingShared(given, first, second);

    // A copier that serialized everything would pass all of the above.
    Statistics.collect(frozen instanceof Serialized);
    Statistics.coverage(form -> form.check(false).percentage(share -> share > 50));
  }

  private static void assertNothingShared(Description... graphs) {
    Set<Object> all = Collections.newSetFromMap(new IdentityHashMap<>());
    for (Description graph : graphs) {
      for (Object object : graph.mutables()) {
        assertThat(all.add(object)).as("a %s of its own", object.getClass()).isTrue();
      }
    }
  }

  @Provide
  Arbitrary<List<Node>> nodes() {
    Arbitrary<Kind> kinds =
        Arbitraries.frequencyOf(
            Tuple.of(4, Arbitraries.of(Kind.PLAIN, Kind.ARRAY, Kind.ARRAY_LIST, Kind.REBUILDING)),
            Tuple.of(1, Arbitraries.just(Kind.VIEW)),
            Tuple.of(7, Arbitraries.of(EnumSet.range(Kind.IMMUTABLE, Kind.RECORD))),
            Tuple.of(7, Arbitraries.of(EnumSet.range(Kind.COUNTING_RECORD, Kind.CLOSED))));
    Arbitrary<Integer> places = Arbitraries.of(1, 1, 2, 3, 4);
    return Combinators.combine(kinds, places, places, Arbitraries.longs())
        .as(Node::new)
        .list()
        .ofMinSize(1)
        .ofMaxSize(8);
  }
}
