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
import dev.recency.jcache.operations.Rounds;
import dev.recency.jcache.operations.Timings;
import dev.recency.jcache.operations.Writer;
import dev.recency.jcache.sharing.EngineException.Refusal;
import dev.recency.jcache.sharing.WireFormat.Payload;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Carries out decisions against the engine, for any thread: read, decide, compare-and-set, and
 * decide again if another node came between. With a writer the compare-and-set takes a lease, and
 * the writer and the real write follow under it.
 */
final class Writes<K, V> {
  /** The most keys for one call of the writer, so that the first lease is not over by the last. */
  private static final int MOST_LEASES = 1000;

  /** How many keys of a bulk write are read in one call. */
  private static final int READ_TOGETHER = 100;

  private final NodeState<K> state;
  private final Codec<K, V> codec;
  private final Loads<K, V> loads;
  private final Renewals<K> renewals;
  private final @Nullable Writer<K, V> writer;
  private final Timings timings;
  private final Reaper<K> reaper;

  /** A key, and what the engine held for it a moment ago or is likely to. */
  private record Target<K>(K key, String address, @Nullable Envelope found, boolean isOfMany) {}

  Writes(
      NodeState<K> state,
      Codec<K, V> codec,
      Loads<K, V> loads,
      @Nullable Writer<K, V> writer,
      Timings timings,
      Reaper<K> reaper) {
    this.reaper = reaper;
    this.state = state;
    this.codec = codec;
    this.loads = loads;
    this.renewals = new Renewals<>(state);
    this.writer = writer;
    this.timings = timings;
  }

  <R> @Nullable R apply(K key, Kind kind, Decision<K, V, R> decision) {
    return apply(key, null, kind, decision);
  }

  /** A key without a copy is most likely new, and then marking it makes the read needless. */
  <R> @Nullable R put(K key, Decision<K, V, R> decision) {
    boolean isLikelyNew = state.copies.isKeeping() && state.copies.peek(key) == null;
    return apply(
        key,
        isLikelyNew ? new Target<>(key, state.wire.address(key), null, false) : null,
        Kind.WRITE,
        decision);
  }

  void applyAll(Iterator<K> keys, Decision<K, V, Boolean> decision) {
    Failures failures = new Failures();
    while (keys.hasNext()) {
      List<Target<K>> targets =
          readNext(keys, writer == null ? READ_TOGETHER : MOST_LEASES, failures);
      if (writer == null) {
        targets.forEach(
            target -> attempt(failures, () -> apply(target.key, target, Kind.WRITE, decision)));
      } else {
        targets.forEach(target -> reaper.help());
        Rounds.run(
            targets, failures, (call, round) -> applyToFreeKeys(call, round, decision, failures));
      }
    }
    failures.throwFirst();
  }

  private List<Target<K>> readNext(Iterator<K> keys, int most, Failures failures) {
    Map<String, K> byAddress = new LinkedHashMap<>();
    while (byAddress.size() < most && keys.hasNext()) {
      K key = keys.next();
      failures.attempt(() -> byAddress.put(state.wire.address(key), key));
    }
    Iterator<@Nullable Envelope> found =
        state.connection.readAll(List.copyOf(byAddress.keySet())).iterator();
    List<Target<K>> targets = new ArrayList<>();
    byAddress.forEach(
        (address, key) -> targets.add(new Target<>(key, address, found.next(), true)));
    return targets;
  }

  private <R> @Nullable R apply(
      K key, @Nullable Target<K> target, Kind kind, Decision<K, V, R> decision) {
    reaper.help();
    long start = timings.start();
    String address = target == null ? state.wire.address(key) : target.address;
    return Call.<@Nullable R>get(
        call -> {
          try (var transaction =
              new KeyTransaction<K>(state, key, address, state.keyLocks.claims().firm(call, key))) {
            if (target == null) {
              transaction.read();
            } else {
              transaction.startFrom(target.found);
              if (target.isOfMany) {
                transaction.beOfMany();
              }
            }
            return decide(transaction, kind, decision, start);
          }
        });
  }

  private <R> @Nullable R decide(
      KeyTransaction<K> transaction, Kind kind, Decision<K, V, R> decision, long start) {
    while (true) {
      transaction.settle(true);
      Refusal noMarker = null;
      try {
        if (kind == Kind.PROCESS && !transaction.mark()) {
          continue;
        }
      } catch (Refusal noRoom) {
        noMarker = noRoom; // the processor may only read
      }
      boolean isHit = transaction.entry() != null;
      Draft<K, V> draft =
          new Draft<>(transaction.key, stored(transaction, kind), codec, loads.readThrough());
      R result = decision.decide(draft);
      if (noMarker != null && draft.outcome() == Outcome.WRITE) {
        throw noMarker;
      } else if ((noMarker != null && draft.outcome() == Outcome.LOAD)
          || carryOut(transaction, draft)) {
        if (kind != Kind.WRITE) {
          state.counters.countRead(isHit);
        }
        timings.stop(start, draft.outcome());
        return result;
      }
    }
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
    } else if (!lease(transaction, draft)) {
      return false;
    }
    writer.write(draft);
    commitLeased(transaction, draft);
    return true;
  }

  /** A removal can do without a lease, since an absent entry agrees with any store. */
  private boolean lease(KeyTransaction<K> transaction, Draft<K, V> draft) {
    try {
      return transaction.lease();
    } catch (Refusal noRoom) {
      if (draft.outcome() == Outcome.WRITE) {
        throw noRoom;
      }
      return true;
    }
  }

  /** Does one of the {@link Rounds}, and returns the keys that were busy on any node. */
  private List<Target<K>> applyToFreeKeys(
      Call call, List<Target<K>> targets, Decision<K, V, Boolean> decision, Failures failures) {
    long start = timings.start();
    List<Target<K>> busy = new ArrayList<>();
    List<KeyTransaction<K>> held = new ArrayList<>();
    Map<Draft<K, V>, KeyTransaction<K>> leased = new LinkedHashMap<>();
    try {
      for (Target<K> target : targets) {
        boolean isFirst = held.isEmpty();
        Claim<K, Object> claim = state.keyLocks.claims().firmOfMany(call, target.key, isFirst);
        if (claim == null) {
          busy.add(target);
          continue;
        }
        var transaction = new KeyTransaction<K>(state, target.key, target.address, claim);
        held.add(transaction);
        transaction.startFrom(target.found);
        attempt(
            failures,
            () -> {
              if (!prepare(transaction, decision, isFirst, leased)) {
                busy.add(new Target<>(target.key, target.address, null, true));
              }
            });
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

  /** Decides on a key and leases it, or returns false if another node has a lease. */
  private boolean prepare(
      KeyTransaction<K> transaction,
      Decision<K, V, Boolean> decision,
      boolean mayWait,
      Map<Draft<K, V>, KeyTransaction<K>> leased) {
    while (transaction.settle(mayWait)) {
      Draft<K, V> draft =
          new Draft<>(transaction.key, Payload.of(transaction.entry()), codec, null);
      decision.decide(draft);
      checkWeight(draft);
      if (lease(transaction, draft)) {
        leased.put(draft, transaction);
        return true;
      }
    }
    return false;
  }

  /**
   * A lease is lost by lapsing, by a clear, or for want of room. Then nobody knows whose write the
   * writer's store took last, and only an absent entry is sure to agree with it.
   */
  private void commitLeased(KeyTransaction<K> transaction, Draft<K, V> draft) {
    transaction.spendLease();
    for (boolean isDone = ifThereIsRoom(() -> commit(transaction, draft), false);
        !isDone;
        isDone = transaction.remove()) {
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
      case LOAD ->
          ifThereIsRoom(
              () -> transaction.write((Payload) draft.newStored(), Lifetimes.BY_RULES, false),
              true);
      case WRITE -> transaction.write((Payload) draft.newStored(), draft.lifetime(), true);
      case DELETE, STAY_ABSENT -> transaction.remove();
    };
  }

  private static boolean ifThereIsRoom(BooleanSupplier step, boolean otherwise) {
    try {
      return step.getAsBoolean();
    } catch (Refusal noRoom) {
      return otherwise;
    }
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
