package dev.recency;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.testing.ConcurrentMapTestSuiteBuilder;
import com.google.common.collect.testing.TestStringMapGenerator;
import com.google.common.collect.testing.features.CollectionFeature;
import com.google.common.collect.testing.features.CollectionSize;
import com.google.common.collect.testing.features.MapFeature;
import java.util.Collections;
import java.util.Map;
import java.util.stream.Stream;
import junit.framework.TestResult;
import junit.framework.TestSuite;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs Guava's suite for a {@link ConcurrentMap} on the view. */
class MapContractTest {
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theViewKeepsTheContract(boolean hidesANull) {
    TestSuite suite =
        ConcurrentMapTestSuiteBuilder.using(
                new TestStringMapGenerator() {
                  @Override
                  protected Map<String, String> create(Map.Entry<String, String>[] entries) {
                    LruCache<String, String> cache = LruCache.withCapacity(100);
                    if (hidesANull) {
                      cache.put(samples().e3().getKey(), null);
                    }
                    Stream.of(entries)
                        .forEach(entry -> cache.asMap().put(entry.getKey(), entry.getValue()));
                    return cache.asMap();
                  }
                })
            .named("asMap")
            .withFeatures(
                MapFeature.GENERAL_PURPOSE,
                CollectionFeature.SUPPORTS_ITERATOR_REMOVE,
                CollectionSize.ANY)
            .createTestSuite();
    var result = new TestResult();

    suite.run(result);

    assertThat(Collections.list(result.failures())).isEmpty();
    assertThat(Collections.list(result.errors())).isEmpty();
    assertThat(result.runCount()).isGreaterThan(900);
  }
}
