package dev.recency.benchmarks.corpus;

import static dev.recency.benchmarks.corpus.Corpus.deserialize;
import static dev.recency.benchmarks.corpus.Corpus.serialize;
import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.jcache.LruCachingProvider;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;
import javax.cache.Cache;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.spi.CachingProvider;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Real libraries' values come out of a cache as they come out of Java serialization. */
class CorpusTest {
  private static final Logger LOG = Logger.getLogger("dev.recency.jcache.copying");

  /** Those that need a real stream for some part. */
  private static final Set<String> SERIALIZED =
      Set.of("`Properties`", "`synchronizedList`", "`GregorianCalendar`");

  private final CachingProvider provider = new LruCachingProvider();
  private final List<String> fallbacks = new ArrayList<>();

  @BeforeEach
  void listen() {
    LOG.setLevel(Level.FINE);
    LOG.setFilter(line -> !fallbacks.add(line.getMessage()));
  }

  @AfterEach
  void close() {
    LOG.setFilter(null);
    LOG.setLevel(null);
    provider.close();
  }

  static Stream<Arguments> values() throws IOException {
    return Corpus.values().entrySet().stream().map(it -> Arguments.of(it.getKey(), it.getValue()));
  }

  /** A serial form shows every class and field, and which references lead to one object. */
  @ParameterizedTest(name = "{0}")
  @MethodSource("values")
  void aCopyHasTheSerialFormOfADeserializedOne(String name, Object value) throws Exception {
    Cache<String, Object> cache =
        provider.getCacheManager().createCache("corpus", new MutableConfiguration<>());
    Object expected = deserialize(serialize(value));

    cache.put(name, value);
    Object copy = cache.get(name);

    assertThat(copy).isNotSameAs(value).isNotSameAs(cache.get(name)).hasSameClassAs(expected);
    assertThat(serialize(copy)).isEqualTo(serialize(expected));
    assertThat(copy.equals(value)).isEqualTo(expected.equals(value));
    assertThat(!fallbacks.isEmpty()).as("%s", fallbacks).isEqualTo(SERIALIZED.contains(name));
  }
}
