package dev.recency.jcache.sharing;

import static java.util.Objects.requireNonNull;

import dev.recency.jcache.sharing.EngineException.Refusal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.cache.Cache;
import javax.cache.event.CacheEntryEvent;
import javax.cache.event.EventType;
import org.jspecify.annotations.Nullable;

/**
 * One shared cache's calls to the engine and its events from there, for any thread.
 *
 * <p>Beside the entries the engine holds a <i>signal</i>. A new signal tells every node to drop its
 * copies, which is how {@code clear} travels. Nodes also {@link #check} it: if it is gone, the
 * engine has lost its data, and if it has changed unheard, this node has lost its events. After
 * either, or after an outage, the connection attaches anew: it finds or creates the engine's cache,
 * registers a new listener, and drops the copies. The signal also says whether any node has
 * listeners.
 */
final class EngineConnection {
  /** Every entry's address has a colon. */
  private static final String SIGNAL = "signal";

  /** Ends the signal once a node has had listeners. */
  private static final String HEARD = " heard";

  /** Stands for the signal where the engine has none. */
  private static final String NONE = "";

  /** Hears what the engine tells, on the engine's threads. */
  interface Receiver {
    /** An envelope was written. The one before is there if the engine has sent it. */
    void onWritten(Envelope envelope, @Nullable Envelope before);

    /** An envelope has left the engine. */
    void onGone(Envelope envelope, boolean isExpired);

    /** Any entry may have changed unheard. */
    void onDoubt();
  }

  private final Engine engine;
  private final String label;
  private final String name;
  private final Stamps stamps;
  private final Receiver receiver;

  /** Held while attaching, and never waited for by a call. */
  private final ReentrantLock attaching = new ReentrantLock();

  private volatile @Nullable Attachment attachment;
  private volatile boolean isSuspect;
  private volatile boolean isClosed;
  private volatile boolean hasListeners;
  private volatile String heardSignal = NONE;

  /** The signal under which old values were last asked for. The engine loses both together. */
  private volatile @Nullable String askedUnder;

  /** Whether events have come since the last check, and how many are being handled. */
  private volatile boolean hasHeard;

  private final AtomicInteger hearing = new AtomicInteger();

  /** What the last check found, if it had not been heard. Only the upkeep uses it. */
  private @Nullable String unheardSignal;

  private record Attachment(
      Cache<String, String> cache, boolean hasOldValues, EngineListener listener) {}

  EngineConnection(Engine engine, String label, String name, Stamps stamps, Receiver receiver) {
    this.engine = engine;
    this.label = label;
    this.name = name;
    this.stamps = stamps;
    this.receiver = receiver;
  }

  /** Returns whether the engine has failed since the connection last attached. */
  boolean isSuspect() {
    return isSuspect;
  }

  boolean isClosed() {
    return isClosed;
  }

  /** Returns whether any node has had listeners, as far as this one has heard. */
  boolean isListenedTo() {
    return hasListeners || heardSignal.endsWith(HEARD);
  }

  /** Tells the engine and the other nodes that this one has listeners, now or when it next can. */
  void announceListeners() {
    if (!hasListeners) {
      hasListeners = true;
      Attachment current = attachment;
      try {
        if (current != null && !isSuspect) {
          announce(current, guarded(() -> readSignal(current.cache)));
        }
      } catch (EngineException e) {
        Log.debug(label + " will announce its listeners when its engine is back", e);
      }
    }
  }

  @Nullable Envelope read(String address) {
    return readAll(List.of(address)).get(0);
  }

  /** Returns an envelope or null for each address, in order. */
  List<@Nullable Envelope> readAll(List<String> addresses) {
    Map<String, String> texts = call(cache -> cache.getAll(new HashSet<>(addresses)));
    List<@Nullable Envelope> envelopes = new ArrayList<>(addresses.size());
    addresses.forEach(address -> envelopes.add(parse(texts.get(address))));
    return envelopes;
  }

  /** Writes an envelope if the engine holds the expected one, or none where that is null. */
  boolean swap(String address, @Nullable Envelope expected, Envelope next) {
    return change(
        cache ->
            expected == null
                ? cache.putIfAbsent(address, next.text())
                : cache.replace(address, expected.text(), next.text()));
  }

  boolean delete(String address, Envelope expected) {
    return change(cache -> cache.remove(address, expected.text()));
  }

  /** Walks lazily over the addresses and their envelopes' texts. An engine may repeat some. */
  Stream<Map.Entry<String, String>> scan() {
    Iterator<Cache.Entry<String, String>> entries = call(Client::entries);
    Supplier<Cache.@Nullable Entry<String, String>> next =
        () -> {
          Cache.Entry<String, String> entry = null;
          // JSR-107 lets an iterator give null for an entry that has left meanwhile.
          while ((entry == null || entry.getValue() == null) && entries.hasNext()) {
            entry = entries.next();
          }
          return entry == null || entry.getValue() == null ? null : entry;
        };
    return Stream.generate(() -> this.<Cache.@Nullable Entry<String, String>>guarded(next))
        .takeWhile(Objects::nonNull)
        .filter(entry -> !entry.getKey().equals(SIGNAL))
        .map(entry -> Map.entry(entry.getKey(), entry.getValue()));
  }

  /** Empties the engine's cache, and signals that. */
  void clear() {
    call(
        cache -> {
          cache.clear();
          return true;
        });
    signal();
  }

  /** Has every other node drop its copies. */
  void signal() {
    try {
      String signal = newSignal();
      change(
          cache -> {
            cache.put(SIGNAL, signal);
            return true;
          });
    } catch (Refusal noRoom) {
      change(cache -> cache.remove(SIGNAL)); // a missing signal says the same
    }
  }

  /** Looks whether the engine still has its data, and this node its events. */
  void check() {
    String signal = call(EngineConnection::readSignal);
    boolean isHearing = hasHeard || hearing.get() > 0;
    hasHeard = false;
    if (signal.equals(heardSignal)) {
      unheardSignal = null;
      if (signal.equals(NONE)) {
        receiver.onDoubt(); // while the engine has no room for a signal, a clear leaves no trace
      }
      announce(requireNonNull(attachment), signal);
    } else if (!signal.equals(unheardSignal)) {
      unheardSignal = signal; // a clear may be half done, or its event still on the way
      receiver.onDoubt();
    } else if (isHearing) {
      heardSignal = signal; // the events only lag, and attaching anew would lose them
      receiver.onDoubt();
    } else {
      isSuspect = true;
      attach();
    }
  }

  /** Attaches to the engine, unless another thread is doing so. */
  void attach() {
    if (isClosed || !attaching.tryLock()) {
      return;
    }
    try {
      Engine.Opened opened = engine.open(label, name);
      Cache<String, String> cache = opened.cache();
      // This fails while the engine is down, before the old listener and the copies are given up.
      String signal = guarded(() -> readSignal(cache));
      if (!signal.equals(NONE)) {
        Envelope.checkVersion(label, signal);
      }
      detach();
      boolean hasOldValues = !opened.chargesForOldValues();
      var fresh =
          new Attachment(cache, hasOldValues, new EngineListener(hasOldValues, this::onEvent));
      attachment = fresh;
      guarded(
          () -> {
            cache.registerCacheEntryListener(fresh.listener);
            return true;
          });
      askedUnder = null;
      announce(fresh, guarded(() -> readSignal(cache)));
      heardSignal = guarded(() -> readSignal(cache)); // from which the listener hears everything
      isSuspect = false;
      receiver.onDoubt();
    } finally {
      attaching.unlock();
      if (isClosed) {
        detach();
      }
    }
  }

  /** Stops listening. The engine's cache stays open, since closing some stops it for everybody. */
  void close() {
    isClosed = true;
    detach();
  }

  /** Makes sure of a signal, and asks for what this node's listeners need. */
  private void announce(Attachment current, String signal) {
    Cache<String, String> cache = current.cache;
    mendSignal(cache, signal);
    if (hasListeners && !current.hasOldValues && !signal.equals(askedUnder)) {
      // One request puts old values into the events of all, and it outlasts its listener.
      var request = new EngineListener(true, event -> {});
      ifThereIsRoom(
          cache,
          same -> {
            cache.registerCacheEntryListener(request);
            askedUnder = signal;
            return true;
          });
      retire(cache, request);
    }
  }

  private void mendSignal(Cache<String, String> cache, String found) {
    if (found.equals(NONE)) {
      ifThereIsRoom(cache, same -> cache.putIfAbsent(SIGNAL, newSignal()));
    } else if (hasListeners && !found.endsWith(HEARD)) {
      ifThereIsRoom(cache, same -> cache.replace(SIGNAL, found, newSignal()));
    }
  }

  private String newSignal() {
    return Envelope.VERSION + stamps.after(null) + (isListenedTo() ? HEARD : "");
  }

  private void detach() {
    Attachment old = attachment;
    if (old != null && !old.listener.isRetired()) {
      retire(old.cache, old.listener);
    }
  }

  private void retire(Cache<String, String> cache, EngineListener listener) {
    listener.retire();
    try {
      cache.deregisterCacheEntryListener(listener);
    } catch (RuntimeException e) {
      Log.debug(label + " could not take its listener off the engine", e);
    }
  }

  private void onEvent(CacheEntryEvent<?, ?> event) {
    hasHeard = true;
    hearing.incrementAndGet();
    try {
      EventType type = event.getEventType();
      boolean isWrite = type == EventType.CREATED || type == EventType.UPDATED;
      String text = (String) event.getValue();
      if (text == null) {
        receiver.onDoubt();
      } else if (SIGNAL.equals(event.getKey())) {
        heardSignal = isWrite ? text : NONE;
        if (!isWrite || !stamps.isOwn(text.substring(Envelope.VERSION.length()))) {
          receiver.onDoubt();
        }
      } else if (isWrite) {
        Object before = event.isOldValueAvailable() ? event.getOldValue() : null;
        receiver.onWritten(Envelope.parse(label, text), parse((String) before));
      } else {
        receiver.onGone(Envelope.parse(label, text), type == EventType.EXPIRED);
      }
    } catch (RuntimeException e) {
      Log.debug(label + " cannot read an event, and drops its copies", e);
      receiver.onDoubt();
    } finally {
      hearing.decrementAndGet();
    }
  }

  private @Nullable Envelope parse(@Nullable String text) {
    return text == null ? null : Envelope.parse(label, text);
  }

  private static String readSignal(Cache<String, String> cache) {
    return cache.getAll(Set.of(SIGNAL)).getOrDefault(SIGNAL, NONE);
  }

  private Cache<String, String> attached() {
    if (isSuspect) {
      attach();
    }
    return requireNonNull(attachment).cache;
  }

  private <T> T call(Function<Cache<String, String>, T> operation) {
    Cache<String, String> cache = attached();
    return guarded(() -> operation.apply(cache));
  }

  private boolean change(Predicate<Cache<String, String>> write) {
    return change(attached(), write);
  }

  /** JSR-107 has no word for "full", so a read tells a refusal from an outage. */
  private boolean change(Cache<String, String> cache, Predicate<Cache<String, String>> write) {
    try {
      return write.test(cache);
    } catch (Exception e) {
      guarded(() -> readSignal(cache));
      throw engine.refusal(label, e);
    }
  }

  private void ifThereIsRoom(Cache<String, String> cache, Predicate<Cache<String, String>> write) {
    try {
      change(cache, write);
    } catch (Refusal e) {
      Log.debug(label + " goes on without a write that its engine refused", e);
    }
  }

  private <T extends @Nullable Object> T guarded(Supplier<T> operation) {
    try {
      return operation.get();
    } catch (Exception e) { // some engines throw checked ones past the compiler
      isSuspect = true;
      throw engine.failure(label, e);
    }
  }
}
