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
  private final Copies<K> copies;
  private final Invalidator<K> invalidator;
  private final ExpirySchedule<K> schedule;
  private final Observer<K, Object> listeners;
  private final Mailbox mailbox;

  RemoteEvents(
      String label,
      WireFormat wire,
      Stamps stamps,
      Copies<K> copies,
      Invalidator<K> invalidator,
      ExpirySchedule<K> schedule,
      Observer<K, Object> listeners,
      Executor executor) {
    this.label = label;
    this.wire = wire;
    this.stamps = stamps;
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
    K key = wire.keyOf(envelope);
    if (key == null) {
      return;
    }
    copies.drop(key);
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

  /** Nodes delete only what holds no entry, so anything else is the engine's own doing. */
  @Override
  public void onGone(Envelope envelope, boolean isExpired) {
    K key = envelope.liveUntil() == 0 ? null : wire.<K>keyOf(envelope);
    if (key != null) {
      copies.drop(key);
      tell(isExpired ? Kind.EXPIRED : Kind.REMOVED, key, envelope, null);
    }
  }

  @Override
  public void onDoubt() {
    invalidator.forgetAll();
  }

  private void tell(Kind kind, K key, @Nullable Envelope left, @Nullable Envelope came) {
    Change<K, Object> change = new Change<>(kind, key, Payload.of(left), Payload.of(came));
    if (listeners.wants(kind) && (change.oldValue() != null || change.newValue() != null)) {
      mailbox.post(() -> deliver(change));
      mailbox.awaitRoom();
    }
  }

  private void deliver(Change<K, Object> change) {
    try {
      listeners.onChange(change);
      listeners.afterChanges();
    } catch (Throwable failure) {
      Log.warn(label + " has a listener that failed on another node's change", failure);
    }
  }
}
