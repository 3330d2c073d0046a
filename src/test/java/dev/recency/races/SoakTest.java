package dev.recency.races;

import dev.recency.races.Soak.Feature;
import dev.recency.testing.Caches;
import dev.recency.testing.Policies;
import java.time.Duration;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Far more threads than cores mix every operation with user code that stalls and throws. */
@Tag(Policies.BOTH)
@Tag("slow")
class SoakTest {
  private static final Duration EACH =
      Duration.ofSeconds(Long.getLong("soak.seconds", 5)).dividedBy(2L * Feature.values().length);

  @RegisterExtension final Caches caches = new Caches();

  private final Logger log = Logger.getLogger("dev.recency");
  private final Level level = log.getLevel();

  @BeforeEach
  void silenceTheWarningsAboutPlannedFailures() {
    log.setLevel(Level.OFF);
  }

  @AfterEach
  void restoreTheLog() {
    log.setLevel(level);
  }

  @ParameterizedTest
  @EnumSource
  void anLruCacheKeepsItsPromises(Feature feature) throws InterruptedException {
    new LruCacheSoak(feature).run(EACH);
  }

  @ParameterizedTest
  @EnumSource
  void aJCacheKeepsItsPromises(Feature feature) throws InterruptedException {
    new JCacheSoak(feature, caches).run(EACH);
  }
}
