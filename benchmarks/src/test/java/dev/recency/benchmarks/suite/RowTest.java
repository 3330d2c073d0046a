package dev.recency.benchmarks.suite;

import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.benchmarks.Contender;
import dev.recency.benchmarks.KeyType;
import dev.recency.benchmarks.Workload;
import org.junit.jupiter.api.Test;

class RowTest {
  private final Library now = new Library("now", SuiteTest.LIBRARY);
  private final Library before = new Library("before", SuiteTest.LIBRARY);
  private final Row row = new Row(Workload.HITS, 1_000, KeyType.LONG, 1);

  @Test
  void aRatioPairsTheSlicesOfARoundSoThatDriftCancels() {
    Entrant ours = add(Contender.RECENCY, now, 20, 2, 6, 40, 3);
    Entrant peer = add(Contender.CACHE2K, now, 10, 1, 6, 10, 1);

    assertThat(row.rate(ours)).isEqualTo(row.rate(peer));
    assertThat(row.ratio(ours, peer::equals)).isEqualTo("2.00× (2.00–3.00)");
  }

  @Test
  void aBuildIsHeldAgainstTheFastestPeerAndTheSameFaceOfTheBaseline() {
    add(Contender.RECENCY, now, 12);
    add(Contender.RECENCY, before, 8);
    add(Contender.LRU_CACHE, before, 24);
    add(Contender.CACHE2K, now, 3);
    add(Contender.CAFFEINE, now, 6);
    add(Contender.MAP, now, 48);

    assertThat(Compare.describe(row, before).replaceAll(" +", " "))
        .contains("| recency@now | 12.0 | 0.0 | 2.00× (2.00–2.00) | 1.50× (1.50–1.50) |")
        .contains("| cache2k | 3.00 | 0.0 | – | – |");
  }

  private Entrant add(Contender contender, Library library, double... rates) {
    var entrant = new Entrant(contender, library);
    for (double rate : rates) {
      row.add(entrant, rate, 0);
    }
    return entrant;
  }
}
