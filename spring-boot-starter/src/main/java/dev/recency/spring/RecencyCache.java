package dev.recency.spring;

import dev.recency.jcache.LruJCache;
import dev.recency.jcache.provider.Host;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.cache.support.AbstractValueAdaptingCache;

/** One cache as Spring's annotations use it, with futures and without entry processors. */
final class RecencyCache extends AbstractValueAdaptingCache {
  private final Host.Hosted hosted;
  private final LruJCache<Object, Object> cache;

  RecencyCache(Host.Hosted hosted, boolean allowNullValues) {
    super(allowNullValues);
    this.hosted = hosted;
    this.cache = hosted.cache();
  }

  @Override
  public String getName() {
    return cache.getName();
  }

  @Override
  public javax.cache.Cache<Object, Object> getNativeCache() {
    return cache;
  }

  @Override
  protected @Nullable Object lookup(Object key) {
    return cache.get(key);
  }

  @Override
  public <T> @Nullable T get(Object key, Callable<T> method) {
    try {
      return this.<T>valueOf(hosted.get(key, same -> call(key, method)));
    } catch (Host.Deadlock refused) {
      throw new IllegalStateException(
          "A @Cacheable(sync = true) method would wait for ever for key '%s' of cache '%s': it calls itself with that key, or calls a method that is waiting for it. Break the circle, or leave out sync."
              .formatted(key, getName()));
    }
  }

  @Override
  public @Nullable CompletableFuture<?> retrieve(Object key) {
    Object stored = lookup(key);
    return stored == null
        ? null
        : CompletableFuture.completedFuture(isAllowNullValues() ? toValueWrapper(stored) : stored);
  }

  @Override
  public <T> CompletableFuture<T> retrieve(Object key, Supplier<CompletableFuture<T>> method) {
    return hosted
        .getAsync(key, same -> method.get().thenApply(this::toStoreValue))
        .thenApply(this::valueOf);
  }

  @Override
  public void put(Object key, @Nullable Object value) {
    cache.put(key, toStoreValue(value));
  }

  @Override
  public @Nullable ValueWrapper putIfAbsent(Object key, @Nullable Object value) {
    Object stored = toStoreValue(value);
    while (!cache.putIfAbsent(key, stored)) {
      Object present = cache.peek(key);
      if (present != null) {
        return toValueWrapper(present);
      }
    }
    return null;
  }

  @Override
  public void evict(Object key) {
    cache.remove(key);
  }

  @Override
  public boolean evictIfPresent(Object key) {
    return cache.remove(key);
  }

  @Override
  public void clear() {
    cache.removeAll();
  }

  @Override
  public boolean invalidate() {
    boolean hadEntries = cache.iterator().hasNext();
    cache.removeAll();
    return hadEntries;
  }

  private Object call(Object key, Callable<?> method) {
    Object value;
    try {
      value = method.call();
    } catch (Exception e) {
      throw new ValueRetrievalException(key, method, e);
    }
    return toStoreValue(value);
  }

  /** Spring allows null for any type that a method returns. */
  @SuppressWarnings({"unchecked", "NullAway", "TypeParameterUnusedInFormals"})
  private <T> T valueOf(@Nullable Object stored) {
    return (T) fromStoreValue(stored);
  }
}
