package dev.recency.jcache.provider;

import static dev.recency.jcache.operations.Operations.Kind.PROCESS;
import static dev.recency.jcache.operations.Operations.Kind.READ_AND_WRITE;
import static dev.recency.jcache.operations.Operations.Kind.WRITE;
import static java.util.Objects.requireNonNull;

import dev.recency.core.time.Lifetimes;
import dev.recency.jcache.LruJCache;
import dev.recency.jcache.operations.Draft;
import dev.recency.jcache.operations.Operations;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.cache.processor.EntryProcessor;
import javax.cache.processor.EntryProcessorException;
import javax.cache.processor.EntryProcessorResult;
import org.jspecify.annotations.Nullable;

/**
 * The methods that work on entries by key. Each checks its arguments and states its decision about
 * one entry; the {@link Operations} do the rest.
 */
abstract class KeyedOperations<K, V> implements LruJCache<K, V> {
  /** Returns the pipeline, or throws {@link IllegalStateException} if the cache is closed. */
  abstract Operations<K, V> pipeline();

  @Override
  public final @Nullable V get(K key) {
    return pipeline().get(requireNonNull(key, "key"));
  }

  @Override
  public final Map<K, V> getAll(Set<? extends K> keys) {
    return pipeline().getAll(checked(keys));
  }

  @Override
  public final boolean containsKey(K key) {
    return pipeline().containsKey(requireNonNull(key, "key"));
  }

  @Override
  public final @Nullable V peek(K key) {
    return pipeline().peek(requireNonNull(key, "key"));
  }

  @Override
  public final void put(K key, V value) {
    pipelineFor(key, value).put(key, value);
  }

  @Override
  public final @Nullable V put(K key, V value, Duration lifetime) {
    return pipelineFor(key, value).put(key, value, Lifetimes.nanos(lifetime, "lifetime"));
  }

  @Override
  public final @Nullable V getAndPut(K key, V value) {
    return pipelineFor(key, value)
        .apply(key, READ_AND_WRITE, entry -> entry.put(value) ? entry.oldValue() : null);
  }

  @Override
  public final void putAll(Map<? extends K, ? extends V> map) {
    Operations<K, V> pipeline = pipeline();
    Map<K, V> copy = new LinkedHashMap<>(requireNonNull(map, "map"));
    copy.forEach(pipeline::checkEntry);
    pipeline.applyAll(copy.keySet(), entry -> entry.put(requireNonNull(copy.get(entry.getKey()))));
  }

  @Override
  public final boolean putIfAbsent(K key, V value) {
    return pipelineFor(key, value).test(key, entry -> !entry.exists() && entry.put(value));
  }

  @Override
  public final boolean remove(K key) {
    return Boolean.TRUE.equals(pipeline().apply(requireNonNull(key, "key"), WRITE, Draft::delete));
  }

  @Override
  public final boolean remove(K key, V oldValue) {
    Operations<K, V> pipeline = pipeline();
    requireNonNull(key, "key");
    requireNonNull(oldValue, "oldValue");
    return pipeline.test(key, entry -> entry.matches(oldValue) && entry.delete());
  }

  @Override
  public final @Nullable V getAndRemove(K key) {
    return pipeline()
        .apply(
            requireNonNull(key, "key"),
            READ_AND_WRITE,
            entry -> entry.delete() ? entry.oldValue() : null);
  }

  @Override
  public final boolean replace(K key, V oldValue, V newValue) {
    Operations<K, V> pipeline = pipelineFor(key, newValue);
    requireNonNull(oldValue, "oldValue");
    return pipeline.test(key, entry -> entry.matches(oldValue) && entry.put(newValue));
  }

  @Override
  public final boolean replace(K key, V value) {
    return pipelineFor(key, value).test(key, entry -> entry.exists() && entry.put(value));
  }

  @Override
  public final @Nullable V getAndReplace(K key, V value) {
    return pipelineFor(key, value)
        .apply(
            key,
            READ_AND_WRITE,
            entry -> entry.exists() && entry.put(value) ? entry.oldValue() : null);
  }

  @Override
  public final void removeAll(Set<? extends K> keys) {
    pipeline().applyAll(KeyedOperations.<K>checked(keys), Draft::delete);
  }

  @Override
  public void removeAll() {
    pipeline().removeAll();
  }

  @Override
  public void clear() {
    pipeline().clear();
  }

  @Override
  public final <T extends @Nullable Object> @Nullable T invoke(
      K key, EntryProcessor<K, V, T> processor, @Nullable Object @Nullable ... arguments) {
    Operations<K, V> pipeline = pipeline();
    requireNonNull(key, "key");
    requireNonNull(processor, "entryProcessor");
    return pipeline.apply(
        key,
        PROCESS,
        entry -> {
          try {
            T result = processor.process(entry, arguments);
            entry.endProcessing();
            return result;
          } catch (Exception e) {
            throw asProcessorException(e);
          }
        });
  }

  @Override
  public final <T extends @Nullable Object> Map<K, EntryProcessorResult<T>> invokeAll(
      Set<? extends K> keys,
      EntryProcessor<K, V, T> processor,
      @Nullable Object @Nullable ... arguments) {
    pipeline();
    List<K> all = checked(keys);
    requireNonNull(processor, "entryProcessor");
    Map<K, EntryProcessorResult<T>> results = new LinkedHashMap<>();
    for (K key : all) {
      try {
        T result = invoke(key, processor, arguments);
        if (result != null) {
          results.put(key, () -> result);
        }
      } catch (RuntimeException e) {
        EntryProcessorException failure = asProcessorException(e);
        results.put(
            key,
            () -> {
              throw failure;
            });
      }
    }
    return results;
  }

  @Override
  public final Iterator<Entry<K, V>> iterator() {
    return pipeline().iterator(this::pipeline);
  }

  /** Returns a copy of the keys, so that a null among them fails before anything is done. */
  static <K> List<K> checked(Set<? extends K> keys) {
    List<K> copy = new ArrayList<>(requireNonNull(keys, "keys"));
    copy.forEach(key -> requireNonNull(key, "keys must not contain null"));
    return copy;
  }

  private Operations<K, V> pipelineFor(K key, V value) {
    Operations<K, V> pipeline = pipeline();
    pipeline.checkEntry(key, value);
    return pipeline;
  }

  /** Spring unwraps one cause, so an exception of this type is never wrapped again. */
  private static EntryProcessorException asProcessorException(Exception e) {
    return e instanceof EntryProcessorException same ? same : new EntryProcessorException(e);
  }
}
