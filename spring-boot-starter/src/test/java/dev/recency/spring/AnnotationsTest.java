package dev.recency.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import javax.cache.annotation.CacheResult;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.cache.Cache;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.CacheEvict;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.context.ConfigurableApplicationContext;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** What a user of Caffeine expects of the annotations. */
class AnnotationsTest extends Applications {
  record Book(int id) {}

  static class Catalog {
    private final AtomicInteger calls = new AtomicInteger();

    int calls() {
      return calls.get();
    }

    @Cacheable("books")
    public Book book(int id) {
      calls.incrementAndGet();
      return id < 0 ? null : new Book(id);
    }

    @Cacheable(cacheNames = "books", key = "#id", sync = true)
    public Book locked(int id, Callable<Book> body) throws Exception {
      calls.incrementAndGet();
      return body.call();
    }

    @CacheEvict("books")
    public void forget(int id) {}

    @CacheResult(cacheName = "prices")
    public Book priced(int id) {
      return new Book(calls.incrementAndGet());
    }

    @Cacheable(cacheNames = "books", key = "#id")
    public CompletableFuture<Book> future(int id, CompletableFuture<Book> result) {
      calls.incrementAndGet();
      return result;
    }

    @Cacheable(cacheNames = "books", key = "#id", sync = true)
    public CompletableFuture<Book> lockedFuture(int id, CompletableFuture<Book> result) {
      calls.incrementAndGet();
      return result;
    }

    @Cacheable("monos")
    public Mono<Book> mono(int id) {
      return Mono.fromSupplier(() -> book(id));
    }

    @Cacheable(cacheNames = "lockedMonos", sync = true)
    public Mono<Book> lockedMono(int id) {
      return mono(id);
    }

    @Cacheable("fluxes")
    public Flux<Book> flux(int id) {
      return mono(id).flux().concatWithValues(new Book(0));
    }

    @Cacheable(cacheNames = "lockedFluxes", sync = true)
    public Flux<Book> lockedFlux(int id) {
      return flux(id);
    }
  }

  private ConfigurableApplicationContext context;

  private Catalog catalog(String... arguments) {
    context = start(beans -> beans.registerBean(Catalog.class), arguments);
    return context.getBean(Catalog.class);
  }

  @Test
  void aCacheIsMadeOnFirstUseBoundedByReferenceAndCounting() {
    Catalog catalog = catalog();

    assertThat(catalog.book(1)).isSameAs(catalog.book(1));
    assertThat(catalog.book(-1)).isNull();
    assertThat(catalog.book(-1)).isNull();
    assertThat(catalog.priced(1)).isSameAs(catalog.priced(1));

    assertThat(catalog.calls()).isEqualTo(3);
    assertThat(settingsOf(context, "books").getCapacity()).isEqualTo(10_000);
    assertThat(settingsOf(context, "books").isStatisticsEnabled()).isTrue();
    assertThat(warnings).isEmpty();
  }

  @Test
  void aDeclaredCacheHasThoseDefaultsTooAndSettingsOverrideThem() {
    Catalog catalog =
        catalog(
            "--recency.cache.books.capacity=5",
            "--recency.default.statistics=false",
            "--recency.tune.prices.store-by-value=true");

    assertThat(catalog.book(1)).isSameAs(catalog.book(1));
    assertThat(settingsOf(context, "books").isStatisticsEnabled()).isFalse();
    assertThatThrownBy(() -> catalog.priced(1)).hasMessageContaining("not serializable");
  }

  @Test
  void aListOfNamesIsFixed() {
    Catalog catalog =
        catalog("--spring.cache.cache-names=books", "--recency.cache.prices.capacity=5");

    assertThat(context.getBean(CacheManager.class).getCacheNames())
        .containsExactly("books", "prices");
    assertThat(catalog.book(1)).isSameAs(catalog.book(1));
    assertThatThrownBy(() -> catalog.mono(1))
        .hasMessageContaining("Cannot find cache named 'monos'");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, -1})
  void reactiveResultsAreCachedAndSoAreEmptyOnes(int id) {
    Catalog catalog = catalog();
    for (int round = 0; round < 2; round++) {
      Book book = id < 0 ? null : new Book(id);
      List<Book> all = id < 0 ? List.of(new Book(0)) : List.of(book, new Book(0));
      assertThat(catalog.mono(id).block()).isEqualTo(book);
      assertThat(catalog.lockedMono(id).block()).isEqualTo(book);
      assertThat(catalog.flux(id).collectList().block()).isEqualTo(all);
      assertThat(catalog.lockedFlux(id).collectList().block()).isEqualTo(all);
      assertThat(catalog.future(id, CompletableFuture.completedFuture(book)).join())
          .isEqualTo(book);
    }
    assertThat(catalog.calls()).isEqualTo(5);
  }

  @Test
  void syncFuturesShareOneCallWhichACancellationSpares() {
    Catalog catalog = catalog();
    var result = new CompletableFuture<Book>();
    var first = catalog.lockedFuture(1, result);
    var second = catalog.lockedFuture(1, result);

    first.cancel(true);
    result.complete(new Book(1));

    assertThat(second.join()).isSameAs(catalog.book(1));
    assertThat(catalog.calls()).isEqualTo(1);
  }

  @Test
  void neitherAFailedFutureNorOneThatAnEvictionOvertookIsKept() {
    Catalog catalog = catalog();
    assertThatThrownBy(
            () -> catalog.lockedFuture(1, CompletableFuture.failedFuture(new IOException())).join())
        .hasCauseInstanceOf(IOException.class);
    var result = new CompletableFuture<Book>();
    var overtaken = catalog.lockedFuture(1, result);

    catalog.forget(1);
    result.complete(new Book(99));

    assertThat(overtaken.join()).isEqualTo(new Book(99));
    assertThat(catalog.book(1)).isEqualTo(new Book(1));
  }

  @Test
  void aSyncMethodThrowsItsOwnExceptionAndMayEvictItsOwnKey() throws Exception {
    Catalog catalog = catalog();
    assertThatThrownBy(
            () ->
                catalog.locked(
                    1,
                    () -> {
                      throw new IOException();
                    }))
        .isInstanceOf(IOException.class);
    Book overtaken =
        catalog.locked(
            1,
            () -> {
              catalog.forget(1);
              return new Book(99);
            });

    assertThat(overtaken).isEqualTo(new Book(99));
    assertThat(catalog.locked(1, () -> new Book(1))).isEqualTo(new Book(1));
    assertThat(catalog.locked(1, () -> new Book(2))).isEqualTo(new Book(1));
  }

  @Test
  void aSyncMethodThatCallsItselfIsToldSoInItsOwnTerms() {
    Catalog catalog = catalog();
    assertThatThrownBy(() -> catalog.locked(1, () -> catalog.locked(1, () -> null)))
        .hasMessageContainingAll("@Cacheable(sync = true)", "'books'", "'1'")
        .hasMessageNotContaining("processor")
        .hasNoCause();
  }

  @Test
  void theCacheInterfaceKeepsItsContract() {
    Cache cache = start().getBean(CacheManager.class).getCache("any");

    assertThat(cache.putIfAbsent("k", null)).isNull();
    assertThat(cache.putIfAbsent("k", "v").get()).isNull();
    assertThat(List.of(cache.evictIfPresent("k"), cache.evictIfPresent("k")))
        .containsExactly(true, false);
    cache.put("k", "v");
    assertThat(List.of(cache.invalidate(), cache.invalidate())).containsExactly(true, false);
  }

  @Test
  void aCacheThatIsMadeLaterHasMeters() throws Exception {
    Catalog catalog = catalog("--recency.default.capacity=2");
    Stream.of(1, 1, 2, 3).forEach(catalog::book);
    catalog.locked(4, () -> new Book(4));
    catalog.forget(4);

    assertThat(meter("cache.gets", "result", "hit")).isEqualTo(1);
    assertThat(meter("cache.gets", "result", "miss")).isEqualTo(4);
    assertThat(
            Stream.of("puts", "evictions", "removals", "size").map(name -> meter("cache." + name)))
        .containsExactly(4.0, 2.0, 1.0, 1.0);
  }

  @Test
  void theReportIsServedOnlyOnRequest() {
    assertThat(start().getBeanNamesForType(ReportEndpoint.class)).isEmpty();
    catalog("--management.endpoints.web.exposure.include=recency").book(1);
    assertThat(context.getBean(ReportEndpoint.class).report()).contains("<html", "books");
  }

  private double meter(String name, String... tags) {
    var search = context.getBean(MeterRegistry.class).get(name).tags(tags);
    return search
        .tags("cache", "books", "name", "books", "cache.manager", "cacheManager")
        .meter()
        .measure()
        .iterator()
        .next()
        .getValue();
  }
}
