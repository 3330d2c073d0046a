package dev.recency.core;

import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.core.keys.Call;
import dev.recency.core.time.Lifetimes;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PlaceholderTest {
  @Test
  void theTableGrowsForKeysThatAreOnlyClaimedSoABulkWriteDoesNotSpill() {
    Store<Integer, Integer> store = new Store<>(new StoreSpec<>());

    Call.run(
        call -> {
          List<Claim<Integer, Integer>> claims =
              IntStream.range(0, 5_000).mapToObj(key -> store.claims().firm(call, key)).toList();
          for (Claim<Integer, Integer> claim : claims) {
            claim.set(1, Lifetimes.BY_RULES);
            claim.commit();
          }
        });

    // The hash is seeded at random, so a chain may be too long by chance.
    assertThat(store.ledger.table.spilled()).hasSizeLessThan(100);
    Structure.check(store);
  }

  @Test
  void aSmallCacheGivesBackTheTableThatABulkLoadNeeded() {
    StoreSpec<Integer, Integer> spec = new StoreSpec<>();
    spec.capacity = 20;
    Store<Integer, Integer> store = new Store<>(spec);
    List<Integer> keys = IntStream.range(0, 20_000).boxed().toList();

    store.loading().loadAll(keys, false, same -> same, (key, value) -> {});
    store.put(-1, -1, Lifetimes.BY_RULES);

    assertThat((Object[]) Rig.buckets(store)).hasSizeLessThan(20 * 64);
    Structure.check(store);
  }
}
