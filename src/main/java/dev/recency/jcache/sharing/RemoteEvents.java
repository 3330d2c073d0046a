package dev.recency.jcache.sharing;

import dev.recency.core.keys.Change;
import dev.recency.core.keys.Change.Kind;
import dev.recency.core.keys.Observer;
import dev.recency.jcache.events.Mailbox;
import dev.recency.jcache.sharing.Envelope.Step;
import dev.recency.jcache.sharing.WireFormat.Payload;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Acts on what other nodes did: drops the copy at once, and then tells the listeners from a thread
 * of ours, so that they may call the cache. A {@link KeyTransaction} has told them of this node's
 * own doings.
 */
final class RemoteEvents<K> implements EngineConnection.Receiver {
  private final String label;
  private final WireFormat wire;
  private final Stamps stamps;
  private final Clocks clocks;
  private final Copies<K> copies;
  private final Invalidator<K> invalidator;
  private final ExpirySchedule<K> schedule;
  private final Observer<K, Object> listeners;
  private final Mailbox mailbox;

  RemoteEvents(
      String label,
      WireFormat wire,
      Stamps stamps,
      Clocks clocks,
      Copies<K> copies,
      Invalidator<K> invalidator,
      ExpirySchedule<K> schedule,
      Observer<K, Object> listeners,
      Executor executor) {
    this.label = label;
    this.wire = wire;
    this.stamps = stamps;
    this.clocks = clocks;
    this.copies = copies;
    this.invalidator = invalidator;
    this.schedule = schedule;
    this.listeners = listeners;
    this.mailbox = new Mailbox(executor);
  }

  @Override
  public void onWritten(Envelope envelope, @Nullable Envelope before) {
    Step step = envelope.step();
    // A touch keeps the stamp, and so does not tell who made it.
    if (step == Step.LOADING || (step != Step.TOUCHED && stamps.isOwn(envelope.stamp()))) {
      return;
    }
    K key = dropCopy(envelope);
    if (key == null) {
      return;
    }
    if (!envelope.isTombstone()) {
      schedule.expectOthers(key, envelope.neededUntil());
    }
    if (step == Step.TOUCHED || step == Step.LEASED) {
      return;
    } else if (step != Step.EXPIRED) {
      invalidator.revokeLoad(key);
    }
    if (envelope.isTombstone()) {
      tell(step == Step.EXPIRED ? Kind.EXPIRED : Kind.REMOVED, key, envelope, null);
    } else {
      boolean isUpdate = step == Step.UPDATED;
      tell(isUpdate ? Kind.REPLACED : Kind.CREATED, key, isUpdate ? before : null, envelope);
    }
  }

  /** An entry goes without a tombstone if the engine is full, or by the engine's own doing. */
  @Override
  public void onGone(Envelope envelope, boolean isExpired) {
    K key = envelope.liveUntil() == 0 ? null : dropCopy(envelope);
    if (key != null) {
      boolean isDue = isExpired || !envelope.isLive(clocks.wall());
      tell(isDue ? Kind.EXPIRED : Kind.REMOVED, key, envelope, null);
    }
  }

  @Override
  public void onDoubt() {
    invalidator.forgetAll();
  }

  /** Another release's key may be unreadable, and yet have the address of one of this node's. */
  private @Nullable K dropCopy(Envelope envelope) {
    K key = wire.keyOf(envelope);
    if (key == null) {
      onDoubt();
    } else {
      copies.drop(key);
    }
    return key;
  }

  private void tell(Kind kind, K key, @Nullable Envelope left, @Nullable Envelope came) {
    if (!listeners.wantsNothing()) {
      mailbox.post(() -> deliver(kind, key, left, came));
      mailbox.awaitRoom();
    }
  }

  /** To this node's listeners, as to its readers, a value that it cannot read is none. */
  private void deliver(Kind kind, K key, @Nullable Envelope left, @Nullable Envelope came) {
    try {
      Payload before = wire.readable(left);
      Payload after = wire.readable(came);
      Kind seen = kind;
      if (came != null && after == null) {
        seen = Kind.REMOVED;
      } else if (came != null && left != null && before == null) {
        seen = Kind.CREATED;
      }
      if (listeners.wants(seen) && (before != null || after != null)) {
        listeners.onChange(new Change<>(seen, key, before, after));
        listeners.afterChanges();
      }
    } catch (Throwable failure) {
      Log.warn(label + " has a listener that failed on another node's change", failure);
    }
  }
}
