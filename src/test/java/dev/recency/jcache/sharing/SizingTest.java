package dev.recency.jcache.sharing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.recency.jcache.LruCachingProvider;
import dev.recency.jcache.sharing.Cluster.Node;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** In a shared cache, the curve and the report are about this node's copies. */
class SizingTest {
  private static final int KEYS = 60;

  @RegisterExtension final Cluster cluster = new Cluster();

  @ParameterizedTest
  @ValueSource(ints = {5, 20, 40})
  void theCurveForetellsHowManyReadsAnotherCapacityWouldKeepFromTheEngine(int capacity) {
    Node measured = read(cluster.node(settings -> settings.setCapacity(10).setHitRateCurve(true)));
    Node other = read(cluster.node(settings -> settings.setCapacity(capacity)));

    assertThat(measured.cache().estimatedHitRate(capacity))
        .isCloseTo(1 - other.port().calls.size() / 2_000.0, within(0.001));
  }

  @Test
  void theReportSaysThatItsTwoHitRatesDiffer(@TempDir Path folder) throws IOException {
    Node node = read(cluster.node(settings -> settings.setCapacity(10).setHitRateCurve(true)));

    LruCachingProvider.writeReport(node.cache().getCacheManager(), folder.resolve("report.html"));

    assertThat(folder.resolve("report.html"))
        .content(UTF_8)
        .contains(
            "<dt>Size</dt><dd>10</dd>",
            "<dd>100%</dd>",
            "Twice the capacity would raise hits",
            "are about the copies in this JVM");
  }

  private Node read(Node node) {
    Node writer = cluster.node();
    IntStream.range(0, KEYS).forEach(key -> writer.cache().putIfAbsent(key, key));
    new Random(1).ints(2_000, 0, KEYS).forEach(node.cache()::get);
    return node;
  }
}
