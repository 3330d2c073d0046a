package dev.recency.core;

import dev.recency.core.keys.Call;
import dev.recency.core.support.Failures;
import dev.recency.core.time.Expiry;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Does long work on the {@link Ledger} in short holds of its lock, for any thread. Each change is
 * delivered before the next is made, so a slow listener holds up only its own key.
 */
record Steps<K, V>(Ledger<K, V> ledger, Expiry<K, V> expiry) {
  private static final int STEPS_PER_HOLD = 64;

  /** A short piece of work under the lock. */
  interface Step<K, V> {
    /** Returns whether there is more to do. */
    boolean take(long now, Outbox<K, V> outbox);
  }

  /** Removes the entries that have expired by now. */
  void expireDue() {
    long due = ledger.timeIfNeeded(expiry);
    if (due != Expiry.UNREAD) {
      take(null, (now, outbox) -> ledger.expireOne(due, outbox));
    }
  }

  /** Takes steps to the end, whatever the observer throws, and then throws its first failure. */
  void take(@Nullable List<Map.Entry<K, V>> victims, Step<K, V> step) {
    Failures failures = new Failures();
    for (boolean[] more = {true}; more[0]; ) {
      more[0] = false;
      failures.attempt(
          () -> Call.run(call -> more[0] = takeSome(step, new Outbox<>(call, victims))));
    }
    failures.throwFirst();
  }

  private boolean takeSome(Step<K, V> step, Outbox<K, V> outbox) {
    long now = ledger.timeIfNeeded(expiry);
    return ledger.lock.call(
        () -> {
          boolean more = true;
          for (int left = STEPS_PER_HOLD; more && left > 0 && !outbox.call().hasEvents(); left--) {
            more = step.take(now, outbox);
          }
          ledger.shrinkIfSparse();
          return more;
        });
  }
}
