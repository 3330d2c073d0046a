package dev.recency.jcache.operations;

import dev.recency.core.keys.Call;
import dev.recency.core.support.Failures;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;

/**
 * Runs a bulk write that has a writer. Each round takes the first key that is left and all others
 * that are free, for one call of the writer. Since no round waits for a key while it holds one, no
 * two bulk writes can deadlock.
 */
public final class Rounds {
  private Rounds() {}

  /** Repeats a round, each time as one call and on the keys that the last one returned as busy. */
  public static <T> void run(
      List<T> keys, Failures failures, BiFunction<Call, List<T>, List<T>> round) {
    for (List<T> pending = keys; !pending.isEmpty(); ) {
      List<T> given = pending;
      List<T> busy = new ArrayList<>();
      failures.attempt(() -> Call.run(call -> busy.addAll(round.apply(call, given))));
      pending = busy;
    }
  }
}
