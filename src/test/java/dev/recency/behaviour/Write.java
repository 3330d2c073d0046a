package dev.recency.behaviour;

import dev.recency.jcache.LruJCache;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import javax.cache.Cache;
import javax.cache.integration.CompletionListenerFuture;
import javax.cache.processor.EntryProcessor;
import javax.cache.processor.EntryProcessorException;
import javax.cache.processor.EntryProcessorResult;
import javax.cache.processor.MutableEntry;

/** Every way in which a call can change one entry. The first word of a name is the effect. */
enum Write {
  CREATE_BY_PUT,
  CREATE_BY_PUT_WITH_LIFETIME,
  CREATE_BY_GET_AND_PUT,
  CREATE_BY_PUT_ALL,
  CREATE_BY_PUT_IF_ABSENT,
  CREATE_BY_INVOKE,
  CREATE_BY_INVOKE_ALL,
  UPDATE_BY_PUT,
  UPDATE_BY_PUT_WITH_LIFETIME,
  UPDATE_BY_GET_AND_PUT,
  UPDATE_BY_PUT_ALL,
  UPDATE_BY_REPLACE,
  UPDATE_BY_REPLACE_IF_EQUAL,
  UPDATE_BY_GET_AND_REPLACE,
  UPDATE_BY_INVOKE,
  UPDATE_BY_INVOKE_ALL,
  REMOVE_BY_KEY,
  REMOVE_IF_EQUAL,
  REMOVE_BY_GET_AND_REMOVE,
  REMOVE_BY_KEYS,
  REMOVE_EVERYTHING,
  REMOVE_BY_ITERATOR,
  REMOVE_BY_INVOKE,
  REMOVE_BY_INVOKE_ALL,
  LOAD_BY_GET,
  LOAD_BY_GET_ALL,
  LOAD_BY_LOAD_ALL,
  LOAD_BY_LOAD_ALL_REPLACING,
  LOAD_BY_INVOKE,
  LOAD_BY_INVOKE_ALL;

  static final Duration OWN_LIFETIME = Duration.ofMinutes(10);

  boolean needsEntry() {
    return name().startsWith("UPDATE") || removes();
  }

  boolean removes() {
    return name().startsWith("REMOVE");
  }

  boolean loads() {
    return name().startsWith("LOAD");
  }

  /** Returns the event of this write, made with the key {@code a} and the value {@code B}. */
  String event() {
    if (needsEntry()) {
      return removes() ? "REMOVED a=A" : "UPDATED a=A>B";
    }
    return loads() ? "CREATED a=A" : "CREATED a=B";
  }

  /** Returns what that write leaves in the cache. */
  String outcome() {
    if (removes()) {
      return null;
    }
    return loads() ? "A" : "B";
  }

  /**
   * Makes the change and waits for it. Removals and loads ignore the value. A failure is thrown as
   * {@code put} or {@code get} would throw it, without an {@link EntryProcessorException} round it.
   */
  <K, V> void apply(LruJCache<K, V> cache, K key, V value) {
    try {
      call(cache, key, value);
    } catch (EntryProcessorException e) {
      throw Threads.<RuntimeException>rethrow(e.getCause());
    }
  }

  private <K, V> void call(LruJCache<K, V> cache, K key, V value) {
    switch (this) {
      case CREATE_BY_PUT, UPDATE_BY_PUT -> cache.put(key, value);
      case CREATE_BY_PUT_WITH_LIFETIME, UPDATE_BY_PUT_WITH_LIFETIME ->
          cache.put(key, value, OWN_LIFETIME);
      case CREATE_BY_GET_AND_PUT, UPDATE_BY_GET_AND_PUT -> cache.getAndPut(key, value);
      case CREATE_BY_PUT_ALL, UPDATE_BY_PUT_ALL -> cache.putAll(Map.of(key, value));
      case CREATE_BY_PUT_IF_ABSENT -> cache.putIfAbsent(key, value);
      case CREATE_BY_INVOKE, UPDATE_BY_INVOKE -> process(cache, key, e -> e.setValue(value));
      case CREATE_BY_INVOKE_ALL, UPDATE_BY_INVOKE_ALL ->
          processAll(cache, key, e -> e.setValue(value));
      case UPDATE_BY_REPLACE -> cache.replace(key, value);
      case UPDATE_BY_REPLACE_IF_EQUAL -> cache.replace(key, valueOr(cache, key, value), value);
      case UPDATE_BY_GET_AND_REPLACE -> cache.getAndReplace(key, value);
      case REMOVE_BY_KEY -> cache.remove(key);
      case REMOVE_IF_EQUAL -> cache.remove(key, valueOr(cache, key, value));
      case REMOVE_BY_GET_AND_REMOVE -> cache.getAndRemove(key);
      case REMOVE_BY_KEYS -> cache.removeAll(Set.of(key));
      case REMOVE_EVERYTHING -> cache.removeAll();
      case REMOVE_BY_ITERATOR -> removeWhileIterating(cache, key);
      case REMOVE_BY_INVOKE -> process(cache, key, MutableEntry::remove);
      case REMOVE_BY_INVOKE_ALL -> processAll(cache, key, MutableEntry::remove);
      case LOAD_BY_GET -> cache.get(key);
      case LOAD_BY_GET_ALL -> cache.getAll(Set.of(key));
      case LOAD_BY_LOAD_ALL -> loadAll(cache, Set.of(key), false);
      case LOAD_BY_LOAD_ALL_REPLACING -> loadAll(cache, Set.of(key), true);
      case LOAD_BY_INVOKE -> process(cache, key, MutableEntry::getValue);
      case LOAD_BY_INVOKE_ALL -> processAll(cache, key, MutableEntry::getValue);
    }
  }

  /** Runs {@code invoke} with a processor that has no result. */
  static <K, V> void process(Cache<K, V> cache, K key, Consumer<MutableEntry<K, V>> action) {
    cache.invoke(key, processor(action));
  }

  static <K, V> void loadAll(Cache<K, V> cache, Set<K> keys, boolean replace) {
    CompletionListenerFuture done = new CompletionListenerFuture();
    cache.loadAll(keys, replace, done);
    try {
      done.get();
    } catch (ExecutionException e) {
      throw Threads.<RuntimeException>rethrow(e.getCause());
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  private static <K, V> void processAll(
      Cache<K, V> cache, K key, Consumer<MutableEntry<K, V>> action) {
    cache.invokeAll(Set.of(key), processor(action)).values().forEach(EntryProcessorResult::get);
  }

  private static <K, V> EntryProcessor<K, V, Void> processor(Consumer<MutableEntry<K, V>> action) {
    return (entry, arguments) -> {
      action.accept(entry);
      return null;
    };
  }

  private static <K, V> V valueOr(LruJCache<K, V> cache, K key, V fallback) {
    V present = cache.peek(key);
    return present == null ? fallback : present;
  }

  private static <K, V> void removeWhileIterating(Cache<K, V> cache, K key) {
    for (var entries = cache.iterator(); entries.hasNext(); ) {
      if (entries.next().getKey().equals(key)) {
        entries.remove();
      }
    }
  }
}
