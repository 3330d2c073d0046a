package dev.recency.jcache.sharing;

import static java.util.Objects.requireNonNull;

import dev.recency.core.Claim;
import dev.recency.core.keys.Call;
import dev.recency.core.support.Failures;
import dev.recency.core.time.Lifetimes;
import dev.recency.jcache.operations.Codec;
import dev.recency.jcache.operations.Draft;
import dev.recency.jcache.operations.Draft.Outcome;
import dev.recency.jcache.operations.Operations.Decision;
import dev.recency.jcache.operations.Operations.Kind;
import dev.recency.jcache.operations.Timings;
import dev.recency.jcache.operations.Writer;
import dev.recency.jcache.sharing.WireFormat.Payload;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Carries out decisions against the engine, for any thread: read, decide, compare-and-set, and
 * decide again if another node came between. With a writer the compare-and-set takes a lease, and
 * the writer and the real write follow under it.
 */
final class Writes<K, V> {
  /** The most keys for one call of the writer, so that the first lease is not over by the last. */
  private static final int MOST_LEASES = 1000;

  private final NodeState<K> state;
  private final Codec<K, V> codec;
  private final Loads<K, V> loads;
  private final Renewals<K> renewals;
  private final @Nullable Writer<K, V> writer;
  private final Timings timings;

  Writes(
      NodeState<K> state,
      Codec<K, V> codec,
      Loads<K, V> loads,
      @Nullable Writer<K, V> writer,
      Timings timings) {
    this.state = state;
    this.codec = codec;
    this.loads = loads;
    this.renewals = new Renewals<>(state);
    this.writer = writer;
    this.timings = timings;
  }

  <R> @Nullable R apply(K key, Kind kind, Decision<K, V, R> decision) {
    return Call.<@Nullable R>get(call -> apply(call, key, kind, decision));
  }

  private <R> @Nullable R apply(Call call, K key, Kind kind, Decision<K, V, R> decision) {
    long start = timings.start();
    String address = state.wire.address(key);
    try (KeyTransaction<K> transaction =
        new KeyTransaction<>(state, key, address, state.keyLocks.claims().firm(call, key))) {
      transaction.read();
      while (true) {
        transaction.settle(true);
        if (kind == Kind.PROCESS && !transaction.mark()) {
          continue;
        }
        boolean isHit = transaction.entry() != null;
        Draft<K, V> draft = new Draft<>(key, stored(transaction, kind), codec, loads.readThrough());
        R result = decision.decide(draft);
        if (carryOut(transaction, draft)) {
          if (kind != Kind.WRITE) {
            state.counters.countRead(isHit);
          }
          timings.stop(start, draft.outcome());
          return result;
        }
      }
    }
  }

  void applyAll(Iterator<K> keys, Decision<K, V, Boolean> decision) {
    Failures failures = new Failures();
    if (writer == null) {
      keys.forEachRemaining(key -> attempt(failures, () -> apply(key, Kind.WRITE, decision)));
    } else {
      List<K> pending = new ArrayList<>();
      keys.forEachRemaining(pending::add);
      while (!pending.isEmpty()) {
        List<K> round = pending;
        List<K> busy = new ArrayList<>();
        failures.attempt(
            () -> Call.run(call -> busy.addAll(applyToFreeKeys(call, round, decision, failures))));
        pending = busy;
      }
    }
    failures.throwFirst();
  }

  /**
   * Prefers this node's copy of the very entry, which by reference is the object that was put. Not
   * for a processor: it may change that object and then have to run again.
   */
  private @Nullable Object stored(KeyTransaction<K> transaction, Kind kind) {
    Envelope entry = transaction.entry();
    Copy copy = entry == null || kind == Kind.PROCESS ? null : state.copies.peek(transaction.key);
    return entry != null && copy != null && copy.stamp.equals(entry.stamp())
        ? copy
        : Payload.of(entry);
  }

  private boolean carryOut(KeyTransaction<K> transaction, Draft<K, V> draft) {
    checkWeight(draft);
    if (writer == null || !concernsWriter(draft)) {
      return commit(transaction, draft);
    } else if (!transaction.lease()) {
      return false;
    }
    writer.write(draft);
    commitLeased(transaction, draft);
    return true;
  }

  /**
   * Does one call of the writer for the first key and all others that are free, and returns the
   * rest. Since it never waits for a key while it holds one, no two nodes can deadlock.
   */
  private List<K> applyToFreeKeys(
      Call call, List<K> keys, Decision<K, V, Boolean> decision, Failures failures) {
    long start = timings.start();
    List<K> busy = new ArrayList<>();
    List<KeyTransaction<K>> held = new ArrayList<>();
    Map<Draft<K, V>, KeyTransaction<K>> leased = new LinkedHashMap<>();
    try {
      for (K key : keys) {
        boolean isFirst = held.isEmpty();
        KeyTransaction<K> transaction =
            held.size() < MOST_LEASES ? beginIfFree(call, key, isFirst) : null;
        if (transaction != null) {
          held.add(transaction);
        }
        if (transaction == null || !prepare(transaction, decision, isFirst, leased)) {
          busy.add(key);
        }
      }
      requireNonNull(writer).writeAll(leased.keySet(), failures);
      leased.values().forEach(KeyTransaction::spendLease);
      leased.forEach(
          (draft, transaction) -> attempt(failures, () -> commitLeased(transaction, draft)));
      leased.keySet().stream()
          .findFirst()
          .ifPresent(first -> timings.stop(start, first.outcome(), leased.size()));
    } catch (Throwable failure) {
      failures.add(failure);
      busy.clear();
    }
    held.forEach(transaction -> failures.attempt(transaction::close));
    return busy;
  }

  private @Nullable KeyTransaction<K> beginIfFree(Call call, K key, boolean isFirst) {
    String address = state.wire.address(key);
    Claim<K, Object> claim = state.keyLocks.claims().firmOfMany(call, key, isFirst);
    return claim == null ? null : new KeyTransaction<>(state, key, address, claim);
  }

  /** Decides on a key and leases it, or returns false if another node has a lease. */
  private boolean prepare(
      KeyTransaction<K> transaction,
      Decision<K, V, Boolean> decision,
      boolean mayWait,
      Map<Draft<K, V>, KeyTransaction<K>> leased) {
    transaction.read();
    while (transaction.settle(mayWait)) {
      Draft<K, V> draft =
          new Draft<>(transaction.key, Payload.of(transaction.entry()), codec, null);
      decision.decide(draft);
      checkWeight(draft);
      if (transaction.lease()) {
        leased.put(draft, transaction);
        return true;
      }
    }
    return false;
  }

  /**
   * A lease is lost by lapsing or by a clear. Then nobody knows whose write the writer's store took
   * last, and only an absent entry is sure to agree with it.
   */
  private void commitLeased(KeyTransaction<K> transaction, Draft<K, V> draft) {
    transaction.spendLease();
    for (boolean isDone = commit(transaction, draft); !isDone; isDone = transaction.remove()) {
      transaction.settle(true);
    }
  }

  private boolean commit(KeyTransaction<K> transaction, Draft<K, V> draft) {
    return switch (draft.outcome()) {
      case KEEP -> true;
      case ACCESS -> {
        Envelope entry = transaction.entry();
        if (entry != null) {
          renewals.onAccess(transaction.key, entry.stamp(), entry.times());
          loads.refreshIfDue(transaction.key, state.copies.peek(transaction.key));
        }
        yield true;
      }
      case LOAD -> transaction.write((Payload) draft.newStored(), Lifetimes.BY_RULES, false);
      case WRITE -> transaction.write((Payload) draft.newStored(), draft.lifetime(), true);
      case DELETE, STAY_ABSENT -> transaction.remove();
    };
  }

  private void checkWeight(Draft<K, V> draft) {
    if (draft.outcome() == Outcome.WRITE || draft.outcome() == Outcome.LOAD) {
      state.copies.checkWeight(draft.getKey(), draft.newStored());
    }
  }

  private static boolean concernsWriter(Draft<?, ?> draft) {
    return draft.outcome() == Outcome.WRITE || draft.outcome() == Outcome.DELETE;
  }

  /** Gives up at the engine's first failure, since each further key would wait for a timeout. */
  private static void attempt(Failures failures, Runnable step) {
    try {
      step.run();
    } catch (EngineException e) {
      throw e;
    } catch (Throwable failure) {
      failures.add(failure);
    }
  }
}
