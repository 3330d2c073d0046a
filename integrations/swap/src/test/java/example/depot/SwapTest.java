package example.depot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.micrometer.core.instrument.MeterRegistry;
import jakarta.persistence.EntityManagerFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.Caching;
import org.hibernate.SessionFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;

/** Runs on Ehcache and on Recency. Only the first test knows which. */
@SpringBootTest
class SwapTest {
  /** Of "quotes" and "sessions", less a margin for clocks that count in coarse milliseconds. */
  private static final Duration LIFETIME = Duration.ofMillis(600 - 20);

  @Autowired CacheManager manager;
  @Autowired Dispatch dispatch;
  @Autowired MeterRegistry registry;
  @Autowired EntityManagerFactory database;

  @BeforeEach
  void emptyTheCaches() {
    manager.getCacheNames().forEach(name -> manager.getCache(name).clear());
  }

  @Test
  void theOnlyProviderIsTheOneThatTheBuildChose() {
    assertThat(Caching.getCachingProviders()).containsExactly(manager.getCachingProvider());
    assertThat(manager.getClass().getName()).contains(System.getProperty("expected.provider"));
  }

  @Test
  void theCachesAreThoseOfTheFileAndOfCacheNames() {
    assertThat(manager.getCacheNames())
        .containsExactlyInAnyOrder(
            "routes",
            "depots",
            "parcels",
            "quotes",
            "sessions",
            "labels",
            "invoices",
            "example.depot.Van",
            "default-query-results-region",
            "default-update-timestamps-region");
    assertThat(manager.getCache("small")).isNull();
  }

  @ParameterizedTest(name = "{0} holds {1}, from {2}")
  @CsvSource({
    "depots, 10, its own heap",
    "example.depot.Van, 20, its template",
    "parcels, 7, a system property that overrides its template",
    "labels, 5, the default template",
    "invoices, 20, the template that jsr107:cache gives it"
  })
  void aCacheKeepsItsBound(String name, int bound, String source) {
    Cache<Object, Object> cache = manager.getCache(name);

    IntStream.range(0, 50).forEach(key -> cache.put(key, key));

    assertThat(IntStream.range(0, 50).filter(cache::containsKey)).as(source).hasSize(bound);
  }

  @Test
  void aDeclaredCacheStoresByReference() {
    Route route = dispatch.route("Leeds");
    assertThat(dispatch.route("Leeds")).isSameAs(route);

    dispatch.closeRoad("Leeds");
    assertThat(dispatch.route("Leeds")).isNotSameAs(route);
  }

  @Test
  void aCacheFromCacheNamesStoresByValue() {
    List<String> label = new ArrayList<>(List.of("fragile"));
    manager.getCache("labels").put(1, label);

    label.add("heavy");

    assertThat(manager.getCache("labels").get(1)).isEqualTo(List.of("fragile"));
  }

  @Test
  void declaredTypesAreEnforced() {
    assertThat(manager.getCache("routes", String.class, Route.class)).isNotNull();
    assertThatThrownBy(() -> manager.getCache("routes", Long.class, Route.class))
        .isInstanceOf(ClassCastException.class);
    assertThatThrownBy(() -> manager.getCache("routes").put("Leeds", "not a route"))
        .isInstanceOf(ClassCastException.class);
  }

  @Test
  void anUpdateRestartsTheTimeToLive() {
    assertThat(lifeAfter("quotes", cache -> cache.put(1, "updated"))).isGreaterThan(LIFETIME);
  }

  @Test
  void readsDoNotExtendTheTimeToLive() {
    Cache<Object, Object> quotes = manager.getCache("quotes");
    long start = System.nanoTime();
    quotes.put(1, "created");

    await().until(() -> quotes.get(1) == null);

    assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThan(LIFETIME);
  }

  @Test
  void aReadRestartsTheTimeToIdle() {
    Consumer<Cache<Object, Object>> read =
        cache -> {
          // Only a stalled machine misses here.
          if (cache.get(1) == null) {
            cache.put(1, "created again");
          }
        };

    assertThat(lifeAfter("sessions", read)).isGreaterThan(LIFETIME);
  }

  @Test
  void actuatorShowsHitsAndEvictions() {
    double hits = count("cache.gets", "result", "hit");
    double evictions = count("cache.evictions");

    IntStream.range(0, 25).forEach(town -> dispatch.route("Town " + town));
    assertThat(count("cache.evictions") - evictions).isEqualTo(5);

    manager.getCache("routes").clear();
    List.of("York", "York", "York").forEach(dispatch::route);
    assertThat(count("cache.gets", "result", "hit") - hits).isEqualTo(2);
  }

  @Test
  void hibernateServesEntitiesAndQueriesFromTheCacheUntilTheyChange() {
    dispatch.send(1, "York");
    dispatch.vansIn("York");

    long before = statements();
    assertThat(dispatch.townOf(1)).isEqualTo("York");
    assertThat(dispatch.vansIn("York")).containsExactly(1L);
    assertThat(statements()).isEqualTo(before);

    dispatch.send(1, "Hull");
    assertThat(dispatch.townOf(1)).isEqualTo("Hull");
    assertThat(dispatch.vansIn("York")).isEmpty();
  }

  /**
   * How long an entry lasts after being touched part of the way through its life. Ehcache's file
   * has no clock to inject, so this is real time; a slow machine can only lengthen the result.
   */
  private Duration lifeAfter(String name, Consumer<Cache<Object, Object>> touch) {
    Cache<Object, Object> cache = manager.getCache(name);
    cache.put(1, "created");
    await().pollDelay(LIFETIME.dividedBy(2)).until(() -> true);

    long start = System.nanoTime();
    touch.accept(cache);
    await().pollInterval(Duration.ofMillis(20)).until(() -> !cache.containsKey(1));
    return Duration.ofNanos(System.nanoTime() - start);
  }

  private double count(String meter, String... tags) {
    return registry.get(meter).tag("cache", "routes").tags(tags).functionCounter().count();
  }

  private long statements() {
    return database.unwrap(SessionFactory.class).getStatistics().getPrepareStatementCount();
  }
}
