package dev.recency.core;

import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.LruCache;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What the crowd may skip. The test's thread reports its own collisions, so nothing is chance. */
class CrowdTest {
  private static final int SIZE = 400;

  private final LruCache<Integer, Integer> cache = LruCache.withCapacity(SIZE);
  private final Ledger<?, ?> ledger = Structure.storeOf(cache).ledger;
  private final Crowd crowd = ledger.journal.crowd;

  @BeforeEach
  void fill() {
    IntStream.range(0, SIZE).forEach(key -> cache.put(key, key));
  }

  @AfterEach
  void checkStructure() {
    Structure.check(cache);
  }

  @Test
  void aThreadThatCollidedSkipsARepeatedUseButNotAFirstOne() {
    crowd.collided(0);
    read(0, 2);
    read(0, 1);

    assertThat(cache.keys()).endsWith(0, 1);
  }

  @Test
  void orderIsExactAgainOnceTheCreditIsSpent() {
    crowd.collided(0);
    for (int uses = 0; uses < 512; uses += 2) {
      read(0, 2);
    }
    read(0, 1);

    assertThat(cache.keys()).endsWith(1, 0);
  }

  @Test
  void orderIsExactAgainAfterAUseByAThreadThatDidNotCollide() {
    crowd.collided(0);
    read(0, 2);
    CompletableFuture.runAsync(() -> read(1, 2), task -> new Thread(task).start()).join();
    read(0, 1);

    assertThat(cache.keys()).endsWith(1, 0);
  }

  @Test
  void orderIsExactAgainAfterAnInsertion() {
    crowd.collided(0);
    read(1, 3);
    cache.put(SIZE, SIZE);
    read(1, 2);

    assertThat(cache.keys()).endsWith(2, SIZE, 1);
  }

  @Test
  void aUseCountsAgainBeforeTheOthersHaveOvertakenItsRecord() {
    crowd.collided(0);
    read(0, SIZE);
    read(0, 1);

    assertThat(cache.keys()).endsWith(0);
  }

  @Test
  void aCollisionReportedLateDoesNotReviveARoundThatOthersHaveOutrun() {
    crowd.collided(0);
    read(0, 1);
    crowd.disperse();
    read(1, SIZE);
    crowd.collided(1);
    read(0, 1);

    assertThat(cache.keys()).endsWith(0);
  }

  @Test
  void usesInTheOverflowCountAsOvertaking() {
    ledger.lock.lock();
    try {
      Runnable reader =
          () -> {
            int uses = 510;
            IntStream.range(0, uses).forEach(unused -> read(1, 2));
            crowd.collided(uses);
            read(0, SIZE);
            read(0, 1);
          };
      CompletableFuture.runAsync(reader, task -> new Thread(task).start()).join();
    } finally {
      ledger.lock.unlock();
    }

    assertThat(cache.keys()).endsWith(0);
  }

  @Test
  void aUseCountsAgainBeforeTheEntriesBehindItsRecordHaveLeft() {
    int kept = 300;
    crowd.collided(0);
    read(0, kept);
    cache.resize(kept);
    crowd.collided(kept);
    read(0, 1);

    assertThat(cache.keys()).endsWith(0);
  }

  private void read(int from, int to) {
    IntStream.range(from, to).forEach(key -> assertThat(cache.get(key)).isEqualTo(key));
  }
}
