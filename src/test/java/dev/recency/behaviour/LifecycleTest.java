package dev.recency.behaviour;

import static dev.recency.behaviour.Backend.at;
import static dev.recency.behaviour.Write.process;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.recency.behaviour.Threads.Gate;
import dev.recency.jcache.LruConfiguration;
import java.io.Closeable;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import javax.cache.Cache;
import javax.cache.CacheException;
import javax.cache.CacheManager;
import javax.cache.expiry.ExpiryPolicy;
import javax.cache.spi.CachingProvider;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Creating and closing caches, managers and the provider. */
@Tag("slow")
class LifecycleTest extends Scenario {
  /** Every way to close a cache. */
  enum Closing {
    CACHE,
    DESTROY,
    MANAGER,
    PROVIDER,
    PROVIDER_BY_LOADER,
    PROVIDER_BY_URI;

    void apply(Cache<?, ?> cache) {
      CacheManager manager = cache.getCacheManager();
      CachingProvider provider = manager.getCachingProvider();
      switch (this) {
        case CACHE -> cache.close();
        case DESTROY -> manager.destroyCache(cache.getName());
        case MANAGER -> manager.close();
        case PROVIDER -> provider.close();
        case PROVIDER_BY_LOADER -> provider.close(manager.getClassLoader());
        case PROVIDER_BY_URI -> provider.close(manager.getURI(), manager.getClassLoader());
      }
    }
  }

  @ParameterizedTest
  @EnumSource(Closing.class)
  void closingAgainAndAgainClosesEachResourceOnceAndEmitsNothing(Closing closing) {
    ClosingPolicy policy = new ClosingPolicy(() -> {});
    Listener<String, String> added = new Listener<>();
    var cache = holding(withDepartures(wired()).setExpiryPolicyFactory(() -> policy), "a");
    cache.registerCacheEntryListener(added.asynchronous());
    threads.race(3, number -> closing.apply(cache));
    closing.apply(cache);
    assertThat(cache.isClosed()).isTrue();
    assertThat(backend.calls).as("loader and writer are one object").containsExactly("close");
    assertThat(policy.closings).hasValue(1);
    assertThat(List.of(listener, added)).allMatch(each -> each.isClosed && each.events.isEmpty());
    assertThat(departures).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(Closing.class)
  void closingWaitsForNoUserCode(Closing closing) {
    var cache = holding(wired(), "processed");
    List<Gate> gates = Stream.generate(threads::gate).limit(4).toList();
    backend.onLoad = key -> gates.get(0).pass();
    backend.onWrite = at("written", gates.get(1)::pass);
    listener.onEvent = event -> gates.get(2).pass();
    var load = threads.call(() -> cache.get("loaded"));
    threads.run(() -> cache.put("written", "W"));
    threads.run(() -> cache.put("heard", "H"));
    threads.run(() -> process(cache, "processed", entry -> gates.get(3).pass()));
    gates.forEach(Gate::awaitArrival);
    closing.apply(cache);
    threads.finish();
    assertThat(load.result()).isEqualTo("LOADED");
    assertThat(listener.events).containsExactly("CREATED heard=H");
  }

  @Each.Change
  void aLoaderAWriterOrAListenerMayCloseTheManager(Write write) {
    var inBackend = readyFor(write, wired());
    var inListener = readyFor(write, wired());
    backend.onLoad = key -> inBackend.close();
    backend.onWrite = backend.onLoad;
    write.apply(inBackend, "a", "B");
    assertThat(inBackend.isClosed()).isTrue();
    listener.onEvent = event -> caches.manager().close();
    write.apply(inListener, "a", "B");
    assertThat(inListener.isClosed()).isTrue();
  }

  @Test
  void aResourceThatFailsOrClosesTheManagerAsItClosesStopsNoOther() {
    Runnable misbehave =
        () -> {
          caches.manager().close();
          throw new AssertionError("cannot close");
        };
    var cache = holding(wired().setExpiryPolicyFactory(() -> new ClosingPolicy(misbehave)));
    cache.close();
    assertThat(backend.calls).containsExactly("close");
    assertThat(log.warnings("could not close")).hasSize(1);
  }

  @Test
  void aManagerIgnoresACacheThatFailsToCloseAndItsResourcesAreStillClosed() {
    AtomicBoolean isStopped = new AtomicBoolean();
    LongSupplier stoppable =
        () -> {
          if (isStopped.get()) {
            throw new IllegalStateException("the clock has been shut down");
          }
          return 0;
        };
    var cache = holding(wired().setClock(stoppable).setExpireAfterWrite(Duration.ofDays(1)), "a");
    isStopped.set(true);
    caches.manager().close();
    assertThat(backend.calls).containsExactly("close");
    assertThat(listener.isClosed).isTrue();
    assertThat(log.warnings(cache.getName() + "' failed to close")).hasSize(1);
  }

  @Each.Change
  void aClosedCacheRefusesEveryChangeByName(Write write) {
    var cache = readyFor(write, wired());
    cache.close();
    assertThatThrownBy(() -> write.apply(cache, "a", "B"))
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContainingAll(cache.getName(), "closed");
  }

  @Test
  void aClosedCacheRefusesTheLruOperationsToo() {
    var cache = holding(plain(), "a");
    cache.close();
    List<ThrowingCallable> calls =
        List.of(
            cache::size,
            cache::weight,
            cache::capacity,
            cache::stats,
            cache::keys,
            cache::entries,
            cache::eldest,
            cache::pollEldest,
            () -> cache.resize(1));
    calls.forEach(call -> assertThatThrownBy(call).isInstanceOf(IllegalStateException.class));
  }

  @Test
  void aClosedCacheOrManagerIsNeverHandedOutAgain() {
    CacheManager manager = caches.manager();
    caches.create("name", plain()).close();
    assertThat((Object) manager.getCache("name")).isNull();
    assertThat(manager.getCacheNames()).isEmpty();
    var next = caches.create("name", plain());
    assertThat((Object) manager.getCache("name")).isSameAs(next);
    manager.close();
    try (var fresh =
        manager.getCachingProvider().getCacheManager(manager.getURI(), manager.getClassLoader())) {
      assertThat(fresh.isClosed()).isFalse();
      manager.close();
      assertThat(
              manager
                  .getCachingProvider()
                  .getCacheManager(manager.getURI(), manager.getClassLoader()))
          .isSameAs(fresh);
    }
  }

  @Test
  void aCacheThatIsBeingBuiltIsUnseenHoldsUpNoOtherAndIsBuiltOnce() {
    Gate gate = threads.gate();
    var first = threads.call(() -> caches.create("slow", blockedAt(gate)));
    gate.awaitArrival();
    var second = threads.call(() -> caches.create("slow", plain())).waiting();
    assertThat((Object) caches.manager().getCache("slow")).isNull();
    caches.create("other", plain());
    assertThat(caches.manager().getCacheNames()).containsExactly("other");
    gate.open();
    assertThatThrownBy(second::result)
        .isInstanceOf(CacheException.class)
        .hasMessageContaining("slow");
    assertThat((Object) caches.manager().getCache("slow")).isSameAs(first.result());
  }

  @Test
  void aCacheThatIsBeingBuiltAsItsManagerClosesIsClosedToo() {
    Gate gate = threads.gate();
    var creation = threads.call(() -> caches.create("slow", blockedAt(gate)));
    gate.awaitArrival();
    caches.manager().close();
    gate.open();
    assertThatThrownBy(creation::result).isInstanceOf(IllegalStateException.class);
    assertThat(backend.calls).containsExactly("close");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void aCreationThatFailsAtAnyFactoryClosesWhatItMadeAndLeavesTheNameFree(int failing) {
    AtomicInteger calls = new AtomicInteger();
    BooleanSupplier fails = () -> calls.incrementAndGet() == failing;
    ClosingPolicy policy = new ClosingPolicy(() -> {});
    Backend writer = new Backend();
    var settings =
        plain()
            .setExpiryPolicyFactory(() -> fails.getAsBoolean() ? null : policy)
            .setCacheLoaderFactory(() -> fails.getAsBoolean() ? null : backend)
            .setCacheWriterFactory(() -> fails.getAsBoolean() ? null : writer)
            .setWriteThrough(true)
            .addCacheEntryListenerConfiguration(
                listener
                    .synchronous()
                    .setCacheEntryListenerFactory(() -> fails.getAsBoolean() ? null : listener));
    assertThatThrownBy(() -> caches.create("name", settings))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContainingAll("'name'", "factory");
    int closed =
        policy.closings.get()
            + backend.calls.size()
            + writer.calls.size()
            + (listener.isClosed ? 1 : 0);
    assertThat(closed).isEqualTo(failing - 1);
    assertThat(caches.create("name", plain()).isClosed()).isFalse();
  }

  @Test
  void aFactoryThatCreatesItsOwnCacheFailsRatherThanHangs() {
    var recursive =
        plain()
            .setCacheLoaderFactory(
                () -> {
                  caches.create("name", plain());
                  return backend;
                });
    assertThatThrownBy(() -> caches.create("name", recursive))
        .isInstanceOf(CacheException.class)
        .hasMessageContaining("factory");
  }

  private LruConfiguration<String, String> blockedAt(Gate gate) {
    return plain()
        .setCacheLoaderFactory(
            () -> {
              gate.pass();
              return backend;
            });
  }

  private static final class ClosingPolicy implements ExpiryPolicy, Closeable {
    final AtomicInteger closings = new AtomicInteger();
    private final Runnable onClose;

    ClosingPolicy(Runnable onClose) {
      this.onClose = onClose;
    }

    @Override
    public javax.cache.expiry.Duration getExpiryForCreation() {
      return javax.cache.expiry.Duration.ONE_DAY;
    }

    @Override
    public javax.cache.expiry.Duration getExpiryForAccess() {
      return null;
    }

    @Override
    public javax.cache.expiry.Duration getExpiryForUpdate() {
      return null;
    }

    @Override
    public void close() {
      closings.incrementAndGet();
      onClose.run();
    }
  }
}
