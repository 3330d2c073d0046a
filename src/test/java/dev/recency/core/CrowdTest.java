package dev.recency.core;

import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.LruCache;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What the crowd may skip. The test's thread gathers the crowd itself, so nothing is chance. */
class CrowdTest {
  private static final int SIZE = 400;

  /** So many uses make a lane due, and once replayed they are skipped. */
  private static final int BATCH = SIZE / 64;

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
  void aCrowdSkipsARepeatedUseButNotAFirstOne() {
    gather();
    read(0, BATCH);
    read(0, 1);
    read(BATCH, BATCH + 1);

    assertThat(cache.keys()).endsWith(0, 1, 2, 3, 4, 5, 6);
  }

  @Test
  void orderIsExactAgainOnceTheCreditIsSpent() {
    gather();
    read(0, BATCH);
    for (int uses = BATCH; uses < Credits.USES; uses++) {
      read(0, 1);
    }
    read(1, 2);

    assertThat(cache.keys()).endsWith(0, 2, 3, 4, 5, 1);
  }

  @Test
  void orderIsExactAgainAtAUseByAThreadWithoutCredit() {
    gather();
    read(0, BATCH + 1);
    CompletableFuture.runAsync(() -> read(1, 2), task -> new Thread(task).start()).join();
    read(0, 1);

    assertThat(cache.keys()).endsWith(BATCH, 1, 0);
  }

  @Test
  void orderIsExactAgainAfterAnInsertion() {
    gather();
    read(1, BATCH + 2);
    cache.put(SIZE, SIZE);
    read(1, 2);

    assertThat(cache.keys()).endsWith(BATCH + 1, SIZE, 1);
  }

  @Test
  void aUseCountsAgainBeforeTheOthersHaveOvertakenItsRecord() {
    gather();
    read(0, SIZE);
    read(0, 1);

    assertThat(cache.keys()).endsWith(0);
  }

  @Test
  void aCrowdThatGathersAgainDoesNotReviveARoundThatOthersHaveOutrun() {
    gather();
    read(0, BATCH);
    crowd.disperse();
    read(1, SIZE);
    gather();
    read(0, 1);

    assertThat(cache.keys()).endsWith(0);
  }

  @Test
  void usesThatWaitForTheLockCountAsOvertaking() {
    gather();
    read(0, BATCH);
    Semaphore done = new Semaphore(0);
    CompletableFuture<Void> held = new CompletableFuture<>();
    new Thread(
            () ->
                locked(
                    () -> {
                      held.complete(null);
                      done.acquireUninterruptibly();
                    }))
        .start();
    held.join();
    read(1, SIZE);
    read(0, 1);
    done.release();

    assertThat(cache.keys()).endsWith(0);
  }

  @Test
  void aUseCountsAgainBeforeTheEntriesBehindItsRecordHaveLeft() {
    int kept = 300;
    gather();
    read(0, kept);
    cache.resize(kept);
    gather();
    read(0, 1);

    assertThat(cache.keys()).endsWith(0);
  }

  private void gather() {
    locked(
        () -> {
          ledger.journal.catchUp();
          crowd.gather();
        });
  }

  private void locked(Runnable action) {
    ledger.lock.lock();
    try {
      action.run();
    } finally {
      ledger.lock.unlock();
    }
  }

  private void read(int from, int to) {
    IntStream.range(from, to).forEach(key -> assertThat(cache.get(key)).isEqualTo(key));
  }
}
