package dev.recency.jcache.sharing;

import dev.recency.core.Change;
import dev.recency.core.Change.Kind;
import dev.recency.jcache.events.Mailbox;
import dev.recency.jcache.sharing.Envelope.Step;
import dev.recency.jcache.sharing.Wire.Payload;
import org.jspecify.annotations.Nullable;

/**
 * Acts on what other nodes did: drops the copy at once, and then tells the listeners from a thread
 * of ours, so that they may call the cache. A {@link Turn} has told them of this node's own doings.
 */
final class Inbox<K> implements Link.Receiver {
  private final Parts<K> parts;
  private final Mailbox mailbox;

  Inbox(Parts<K> parts) {
    this.parts = parts;
    this.mailbox = new Mailbox(parts.executor);
  }

  @Override
  public void onWritten(Envelope envelope, @Nullable Envelope before) {
    Step step = envelope.step();
    // A touch keeps the stamp, and so does not tell who made it.
    if (step == Step.LOADING || (step != Step.TOUCHED && parts.stamps.isOwn(envelope.stamp()))) {
      return;
    }
    K key = parts.wire.keyOf(envelope);
    if (key == null) {
      return;
    }
    parts.copies.drop(key);
    if (!envelope.isTombstone()) {
      parts.agenda.expectOthers(key, envelope.neededUntil());
    }
    if (step == Step.TOUCHED || step == Step.LEASED) {
      return;
    } else if (step != Step.EXPIRED) {
      parts.revokeFlight(key);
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
    K key = envelope.liveUntil() == 0 ? null : parts.wire.<K>keyOf(envelope);
    if (key != null) {
      parts.copies.drop(key);
      tell(isExpired ? Kind.EXPIRED : Kind.REMOVED, key, envelope, null);
    }
  }

  @Override
  public void onDoubt() {
    parts.forgetAll();
  }

  private void tell(Kind kind, K key, @Nullable Envelope left, @Nullable Envelope came) {
    Change<K, Object> change = new Change<>(kind, key, Payload.of(left), Payload.of(came));
    if (parts.listeners.wants(kind) && (change.oldValue() != null || change.newValue() != null)) {
      mailbox.post(() -> deliver(change));
      mailbox.awaitRoom();
    }
  }

  private void deliver(Change<K, Object> change) {
    try {
      parts.listeners.onChange(change);
      parts.listeners.afterChanges();
    } catch (Throwable failure) {
      Log.warn(parts.label + " has a listener that failed on another node's change", failure);
    }
  }
}
