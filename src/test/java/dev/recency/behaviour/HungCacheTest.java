package dev.recency.behaviour;

import static dev.recency.behaviour.Answers.HOUR;
import static dev.recency.behaviour.Threads.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.behaviour.Face.Subject;
import dev.recency.behaviour.Threads.Gate;
import dev.recency.jcache.LruConfiguration;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** However much of one cache's background work hangs, that of other caches goes on. */
class HungCacheTest extends Scenario {
  private static final List<String> KEYS = IntStream.range(0, 150).mapToObj(n -> "k" + n).toList();

  private final Gate gate = threads.gate();

  @Face.Both
  void hungReloadsStopNoOtherCache(Face face) {
    backend.onLoad = key -> gate.pass();
    Subject stuck = face.create(caches, readThrough().setRefreshAfter(HOUR));
    KEYS.forEach(key -> stuck.put(key, "old"));
    clock.advance(HOUR);
    KEYS.forEach(stuck::get);
    checkOtherCaches();
  }

  @Test
  void hungBulkLoadsStopNoOtherCache() {
    backend.onLoad = key -> gate.pass();
    var stuck = holding(readThrough());
    KEYS.forEach(key -> stuck.loadAll(Set.of(key), true, null));
    checkOtherCaches();
  }

  @Face.Both
  void hungListenersOfIdleExpiryStopNoOtherCache(Face face) {
    for (String key : KEYS.subList(0, 70)) {
      var settings = plain().setExpireAfterWrite(HOUR);
      face.create(caches, settings.setRemovalListener((k, v, cause) -> gate.pass()))
          .put(key, "old");
    }
    clock.advance(HOUR);
    checkOtherCaches();
  }

  private void checkOtherCaches() {
    gate.awaitArrival();
    Set<String> done = ConcurrentHashMap.newKeySet();
    Backend healthy = new Backend();
    healthy.onLoad = done::add;
    for (Face face : Face.values()) {
      var loading = plain().setCacheLoaderFactory(() -> healthy).setReadThrough(true);
      Subject refreshing = face.create(caches, loading.setRefreshAfter(HOUR));
      refreshing.put("refresh of " + face, "old");
      clock.advance(HOUR);
      refreshing.get("refresh of " + face);
      var expiring = new LruConfiguration<String, String>();
      face.create(caches, expiring.setRemovalListener((key, value, cause) -> done.add(key)))
          .view()
          .put("idle expiry of " + face, "old", Duration.ofMillis(100));
    }
    holding(plain().setCacheLoaderFactory(() -> healthy)).loadAll(Set.of("loadAll"), true, null);
    listener.onEvent = event -> done.add(event.getKey());
    holding(plain().addCacheEntryListenerConfiguration(listener.asynchronous()), "listener");

    eventually()
        .atMost(Duration.ofSeconds(20))
        .untilAsserted(
            () ->
                assertThat(done)
                    .contains(
                        "refresh of LRU_CACHE",
                        "refresh of JCACHE",
                        "idle expiry of LRU_CACHE",
                        "idle expiry of JCACHE",
                        "loadAll",
                        "listener"));
  }
}
