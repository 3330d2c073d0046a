package dev.recency.behaviour;

import static dev.recency.behaviour.Threads.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.behaviour.Threads.Gate;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import javax.cache.integration.CompletionListenerFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Background work shares a bounded number of threads, and all of it gets done. */
class BoundedThreadsTest extends Scenario {
  private final Gate gate = threads.gate();
  private final AtomicInteger inside = new AtomicInteger();
  private final AtomicInteger most = new AtomicInteger();

  @ParameterizedTest
  @CsvSource({"1, 1000, 64", "10, 100, 138", "300, 2, 256"})
  void aBurstOfLoadAllCalls(int cacheCount, int callsEach, int threadCount) {
    backend.onLoad = key -> hang();
    List<CompletionListenerFuture> loads = new ArrayList<>();
    for (int i = 0; i < cacheCount; i++) {
      var cache = holding(readThrough());
      for (int call = 0; call < callsEach; call++) {
        loads.add(new CompletionListenerFuture());
        cache.loadAll(Set.of("k" + call), false, loads.get(loads.size() - 1));
      }
    }
    eventually().until(() -> inside.get() >= threadCount);
    gate.open();
    loads.forEach(Threads::resultOf);
    assertThat(most).hasValue(threadCount);
  }

  @Test
  void manyAsynchronousListeners() {
    listener.onEvent = event -> hang();
    for (int i = 0; i < 300; i++) {
      caches
          .create(plain().addCacheEntryListenerConfiguration(listener.asynchronous()))
          .put("a", "A");
    }
    eventually().until(() -> inside.get() >= 256);
    gate.open();
    eventually().until(() -> listener.events.size() == 300);
    assertThat(most).hasValue(256);
  }

  private void hang() {
    most.accumulateAndGet(inside.incrementAndGet(), Math::max);
    gate.pass();
    inside.decrementAndGet();
  }
}
