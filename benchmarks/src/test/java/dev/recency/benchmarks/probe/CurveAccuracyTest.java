package dev.recency.benchmarks.probe;

import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.benchmarks.Trace;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.XZOutputStream;

class CurveAccuracyTest {
  @Test
  void findsNoErrorInAnExactCurveEvenWhereALifetimeEndsEveryHit(@TempDir Path folder)
      throws IOException {
    // Two laps, each longer than the lifetime, over more keys than the cache holds.
    Path file = folder.resolve("loop.xz");
    try (var out =
        new DataOutputStream(
            new XZOutputStream(Files.newOutputStream(file), new LZMA2Options(0)))) {
      for (int i = 0; i < 42_000; i++) {
        out.writeInt(i % 21_000);
      }
    }

    double[] errors = CurveAccuracy.errors(Trace.read(file), 3_000);

    assertThat(errors).startsWith(0, 0, 0);
    assertThat(errors[4]).as("with a lifetime").isZero();
    assertThat(errors[5]).as("adaptive").isLessThan(2);
  }
}
